#pragma once

#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov {
namespace detail {

/// Strings are looked up as views, so that a known name costs no allocation.
template <class Name>
using NameView = std::conditional_t<std::same_as<Name, std::string>, std::string_view, Name>;

} // namespace detail

/// Numbers strings or wide ids from 0, in order of first sight, and maps them back.
template <std::equality_comparable Name = std::string, class Hash = std::hash<detail::NameView<Name>>>
class Names {
public:
    /// The id of `name`, which is the next one if the name is new.
    VertexId intern(const detail::NameView<Name>& name) {
        if (2 * names_.size() >= slots_.size()) grow();
        const std::uint32_t hash = hash_of(name);
        Slot& slot = slots_[probe(name, hash)];
        if (slot.id == vacant) {
            names_.emplace_back(name);
            slot = {hash, static_cast<VertexId>(names_.size() - 1)};
        }
        return slot.id;
    }

    [[nodiscard]] std::optional<VertexId> find(const detail::NameView<Name>& name) const {
        if (slots_.empty()) return std::nullopt;
        const VertexId id = slots_[probe(name, hash_of(name))].id;
        return id == vacant ? std::nullopt : std::optional(id);
    }

    /// Throws `std::out_of_range` for an id that was never handed out.
    [[nodiscard]] const Name& name(detail::AnyId id) const { return names_.at(id); }

    [[nodiscard]] std::size_t size() const noexcept { return names_.size(); }

private:
    static constexpr VertexId vacant = ~VertexId{0};

    /// An index into `names_` by linear probing, at most half full. Each name is stored once, which no standard map
    /// offers together with lookup by id.
    struct Slot {
        std::uint32_t hash = 0;
        VertexId id = vacant;
    };

    /// Multiplying spreads hashes that differ only in their high bits, as `std::hash` of an integer may.
    static std::uint32_t hash_of(const detail::NameView<Name>& name) {
        const std::uint64_t hash = Hash{}(name);
        return static_cast<std::uint32_t>(((hash ^ (hash >> 32U)) * 0x9E3779B97F4A7C15U) >> 32U);
    }

    /// The slot that holds `name`, or the vacant one where it belongs.
    [[nodiscard]] std::size_t probe(const detail::NameView<Name>& name, std::uint32_t hash) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t at = hash & mask;
        while (slots_[at].id != vacant && (slots_[at].hash != hash || names_[slots_[at].id] != name))
            at = (at + 1) & mask;
        return at;
    }

    void grow() {
        if (names_.size() > vacant / 2) throw std::length_error("Names cannot hold more than 2^31 names");
        const auto old = std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(16, 2 * slots_.size())));
        for (const Slot& slot : old)
            if (slot.id != vacant) slots_[probe(names_[slot.id], slot.hash)] = slot;
    }

    std::vector<Name> names_;
    std::vector<Slot> slots_;
};

} // namespace tinprov
