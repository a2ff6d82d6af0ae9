#pragma once

#include <tinprov/bad_checkpoint.hpp>
#include <tinprov/codec.hpp>
#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>

#include <cstddef>
#include <cstdint>

namespace tinprov::detail {

/// What the `load` of each part of a tracker reads from: values that are checked, and quantities in the new unit.
class Loader : public Decoder {
public:
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): it does initialise its base.
    Loader(Decoder decoder, std::uint32_t version, unsigned more_decimals)
        : Decoder(decoder), version_(version), more_decimals_(more_decimals) {}

    /// Of the format. Version 2 adds what transactions leave behind.
    [[nodiscard]] std::uint32_t version() const { return version_; }

    static void verify(bool holds) { detail::verify(holds); }

    [[nodiscard]] std::size_t count() { return read<std::size_t>(); }

    [[nodiscard]] std::uint32_t below(std::size_t limit) {
        const auto number = read<std::uint32_t>();
        verify(number < limit);
        return number;
    }

    /// From here on, named labels have ids below this.
    void limit_ids(std::size_t ids) { ids_ = ids; }

    [[nodiscard]] Label label() { return checked(read<Label>()); }

    [[nodiscard]] Label checked(Label label) const {
        verify(label < mark_label(mark_limit) && (label < named_label(0) || is_mark(label) || id_of(label) < ids_));
        return label;
    }

    template <Number Quantity>
    [[nodiscard]] Quantity quantity() {
        return rescaled(read<Quantity>());
    }

    template <Number Quantity>
    [[nodiscard]] Quantity positive_quantity() {
        const auto amount = quantity<Quantity>();
        verify(amount > Quantity{});
        return amount;
    }

    /// Applies `more_decimals`. A `Number` cannot multiply, so 10x is computed by additions, as 2 (4x + x).
    template <Number Quantity>
    [[nodiscard]] Quantity rescaled(Quantity amount) const {
        verify(is_amount(amount));
        const auto sum = [](const Quantity& a, const Quantity& b) {
            verify_fit(!sum_overflows(a, b));
            return static_cast<Quantity>(a + b);
        };
        for (unsigned i = 0; i < more_decimals_; ++i) {
            const Quantity twice = sum(amount, amount);
            const Quantity five_times = sum(sum(twice, twice), amount);
            amount = sum(five_times, five_times);
        }
        return amount;
    }

private:
    std::uint32_t version_;
    unsigned more_decimals_;
    std::size_t ids_ = 0;
};

} // namespace tinprov::detail
