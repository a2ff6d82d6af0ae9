#pragma once

#include "base/decimal.hpp"
#include "base/uint128.hpp"
#include "base/wide.hpp"
#include "input/table/column.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {

/// The amount in units of 10^-scale, if that is a whole number that is sure to fit.
[[nodiscard]] std::optional<Uint128> short_units(const Decimal& amount, int scale);

/// A column of exact amounts, as whole numbers of the finest unit that any has. It is as many 64-bit words wide as the
/// largest needs.
class Amounts {
public:
    [[nodiscard]] std::size_t size() const { return words_.front().size(); }

    /// The unit is 10^-scale.
    [[nodiscard]] int scale() const { return scale_; }

    /// Makes the unit at least this fine.
    void refine(int scale);

    /// Keeps the unit.
    void clear() { words_ = Words(1); }

    /// `amount` has passed `check_amount`.
    void push_back(const Decimal& amount);
    void set(std::size_t row, const Decimal& amount);

    // In the column's unit.
    void push_back_units(Uint128 units) {
        if (words_.size() == 1 && units >> 64U != 0) widen();
        for (auto& word : words_) word.push_back(static_cast<std::uint64_t>(std::exchange(units, units >> 64U)));
    }
    void set_units(std::size_t row, Wide units);

    [[nodiscard]] bool is_zero(std::size_t row) const {
        return std::ranges::all_of(words_, [row](const auto& word) { return word[row] == 0; });
    }

    /// `Quantity` can hold it.
    template <class Quantity>
    [[nodiscard]] Quantity units(std::size_t row) const {
        if constexpr (sizeof(Quantity) <= sizeof(std::uint64_t)) {
            return static_cast<Quantity>(words_.front()[row]);
        } else {
            Quantity units = words_.back()[row];
            for (std::size_t i = words_.size() - 1; i-- > 0;) units = (units << 64U) + words_[i][row];
            return units;
        }
    }

    /// The least significant first.
    [[nodiscard]] std::span<const Column<std::uint64_t>> words() const { return words_; }

    void copy_row(std::size_t from, std::size_t to) {
        for (auto& word : words_) word.copy_row(from, to);
    }

    void append_copy(std::size_t row) {
        for (auto& word : words_) word.append_copy(row);
    }

    void reorder(std::span<const RowIndex> order) {
        for (auto& word : words_) word.reorder(order);
    }

    void discard(RowRange range) {
        for (auto& word : words_) word.discard(range);
    }

    static auto parts(auto& self) { return std::tie(self.words_, self.scale_); }

private:
    using Words = std::vector<Column<std::uint64_t>>;

    void widen();
    void multiply_and_add(std::size_t row, std::uint64_t factor, std::uint64_t addend);
    void append_zeros(std::size_t row, int count);

    Words words_ = Words(1);
    int scale_ = 0;
};

} // namespace cli
