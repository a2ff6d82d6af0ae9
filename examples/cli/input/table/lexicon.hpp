#pragma once

#include "input/table/column.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <tuple>
#include <utility>

namespace cli {

using NameId = std::uint32_t;

/// A name that is ready to be looked up.
struct HashedName {
    const char* data = nullptr;
    std::uint32_t size = 0;
    std::uint32_t hash = 0;

    [[nodiscard]] std::string_view text() const { return {data, size}; }
};

/// Numbers names from 0, in order of first sight. A 0x address is one name in any letter case, and keeps its first
/// spelling.
///
/// Unlike `tinprov::Names`, it is made for tens of millions: a name is two loads away, and a batch overlaps them.
class Lexicon {
public:
    Lexicon();

    NameId intern(std::string_view name) { return intern(name, hash_of(name)); }
    void intern(std::span<const HashedName> names, std::span<NameId> ids);

    [[nodiscard]] static HashedName hashed(std::string_view name) {
        return {name.data(), static_cast<std::uint32_t>(name.size()), hash_of(name)};
    }

    [[nodiscard]] std::optional<NameId> find(std::string_view name) const;

    /// Valid until a name is added.
    [[nodiscard]] std::string_view name(NameId id) const { return text_at(places_[id]); }
    [[nodiscard]] std::size_t size() const { return places_.size(); }

    /// Those in use.
    [[nodiscard]] std::size_t bytes() const {
        return (slots_.size() * sizeof(Slot)) + (entries_.size() * sizeof(Head)) + (places_.size() * sizeof(Place));
    }

    /// The first two names that differ only in letter case, if any.
    [[nodiscard]] std::optional<std::pair<NameId, NameId>> case_twins() const { return case_twins_; }

    static auto parts(auto& self) { return std::tie(self.slots_, self.entries_, self.places_, self.case_twins_); }

private:
    /// An index into `entries_`, where a name is a `Head` and then its text. 0 is no place.
    using Place = std::uint32_t;

    struct Head {
        NameId id;
        std::uint32_t length;
    };

    /// Found by linear probing, in a table that is at most half full.
    struct Slot {
        std::uint32_t hash;
        Place place;
    };

    /// The same for any letter case. Index files have these hashes, so they never change.
    [[nodiscard]] static std::uint32_t hash_of(std::string_view name);

    /// The entries that so much text takes.
    [[nodiscard]] static std::size_t heads_for(std::size_t bytes) { return (bytes + sizeof(Head) - 1) / sizeof(Head); }

    NameId intern(std::string_view name, std::uint32_t hash);
    NameId add(std::string_view name, std::uint32_t hash);
    void grow();

    /// The first slot from the hash's own that is vacant, or has that hash and a place that `matches`.
    [[nodiscard]] std::size_t probe(std::uint32_t hash, std::predicate<Place> auto matches) const;
    [[nodiscard]] std::string_view text_at(Place place) const;

    Column<Slot> slots_;
    Column<Head> entries_;
    Column<Place> places_; // By id.
    std::optional<std::pair<NameId, NameId>> case_twins_;
};

} // namespace cli
