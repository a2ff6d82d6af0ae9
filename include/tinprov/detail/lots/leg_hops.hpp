#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/detail/memory/search.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/scaling.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// What `Paths` does not know of the hops that transactions make: their two legs, and how a conversion has scaled them.
template <Number Quantity>
class LegHops {
public:
    static constexpr std::uint32_t no_leg = std::numeric_limits<std::uint32_t>::max();

    struct Hop {
        std::uint32_t id;
        std::uint32_t input; ///< No leg, if a mark on the output has renamed what it gave.
        std::uint32_t output;
        std::uint32_t conversion; ///< Its number from 1, or 0 if there was none.
    };

    void begin_transaction() { converts_ = false; }

    void convert(const Quantity& paid, const Quantity& got) {
        conversions_.push_back({paid, got});
        converts_ = true;
    }

    /// `id` is the hop's number in `Paths`, and is higher than any before.
    void add(std::uint32_t id, std::uint32_t input, std::uint32_t output) {
        hops_.push_back({id, input, output, converts_ ? static_cast<std::uint32_t>(conversions_.size()) : 0});
    }

    [[nodiscard]] std::optional<Hop> find(std::uint32_t id) const {
        const std::size_t index = count_early(hops_.size(), [&](std::size_t i) { return hops_[i].id < id; });
        return index < hops_.size() && hops_[index].id == id ? std::optional(hops_[index]) : std::nullopt;
    }

    /// What a quantity that has made this hop was before it. An exact one is rounded down.
    [[nodiscard]] Quantity before(std::uint32_t id, const Quantity& quantity) const {
        if constexpr (std::constructible_from<Quantity, int>) {
            if (const std::optional<Hop> hop = conversions_.empty() ? std::nullopt : find(id);
                hop && hop->conversion > 0) {
                const auto& [paid, got] = conversions_[hop->conversion - 1];
                return Scaling<Quantity>(got, paid, static_cast<Quantity>(1))(quantity);
            }
        }
        return quantity;
    }

    [[nodiscard]] std::size_t bytes() const { return bytes_of(hops_) + bytes_of(conversions_); }

    void save(auto& out) const {
        out.write(conversions_.size());
        for (const auto& [paid, got] : conversions_) out.write(paid, got);
        out.write(hops_.size());
        for (std::size_t i = 0; i < hops_.size(); ++i) {
            const Hop hop = hops_[i];
            out.write(hop.id, hop.input + 1U, hop.output, hop.conversion);
        }
    }

    void load(auto& in) {
        if (in.version() < 2) return;
        const auto amount = [&] { return in.template positive_quantity<Quantity>(); };
        for (std::size_t count = in.count(); count > 0; --count) conversions_.push_back({amount(), amount()});
        const auto number = [&] { return in.template read<std::uint32_t>(); };
        std::uint32_t last = 0;
        for (std::size_t count = in.count(); count > 0; --count) {
            const Hop hop{number(), number() - 1U, number(), in.below(conversions_.size() + 1)};
            in.verify(std::exchange(last, hop.id) < hop.id && (hop.input == no_leg || hop.input < hop.output));
            hops_.push_back(hop);
        }
    }

private:
    struct Conversion {
        Quantity paid;
        Quantity got;
    };

    Journal<Hop> hops_;
    std::vector<Conversion> conversions_;
    bool converts_ = false; // Whether the current transaction is a conversion.
};

} // namespace tinprov::detail
