#pragma once

#include "input/table/amounts.hpp"
#include "input/table_reader.hpp"
#include "input/values/numeral.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Whether semicolons, euros or dotted dates in this row show a country that may write a thousand as 1.000.
[[nodiscard]] bool looks_continental(const TableReader& table, const Numeral& amount);

/// Decides what commas and points mean, over all the amounts in some columns of a table.
class DecimalMarks {
public:
    DecimalMarks(const TableReader& table, std::optional<DecimalMark> given, Amounts& amounts)
        : table_(&table), amounts_(&amounts), mark_(given) {}

    /// Reads an amount as the marks so far show, and learns from it. Throws `BadValue` or `Contradiction`.
    void interpret(Numeral& amount, std::string_view text);

    /// For an amount that cannot wait for later rows: 1.234 is taken to have a decimal point, and 1,234 is an error.
    /// Between semicolons, both are errors.
    void decide_now(const Numeral& amount, std::size_t column);

    /// Adds an amount of this row, with its point moved `shift` places to the left. One that is still doubtful has its
    /// value from `settle` on.
    void add(const Numeral& amount, std::size_t column, int shift) {
        amount.is_doubtful ? add_doubt(amount, column, shift) : amounts_->push_back(shifted(amount.value, shift));
    }

    /// Whether some amounts wait for a row that shows the decimal mark.
    [[nodiscard]] bool has_doubts() const { return !doubts_.empty() && !mark_; }

    /// Once an option or an amount has shown it.
    [[nodiscard]] std::optional<DecimalMark> mark() const { return mark_; }

    [[nodiscard]] std::size_t bytes() const { return doubts_.capacity() * sizeof(Doubt); }

    /// Gives the doubtful amounts their values. Throws `InputError` if nothing shows or suggests them.
    void settle();
    void finish();

    [[nodiscard]] static Decimal shifted(Decimal amount, int places) {
        if (!amount.is_zero()) amount.exponent -= places;
        return amount;
    }

private:
    /// An amount such as 1,234 or 1.234, whose separator may mark decimals or thousands.
    struct Doubt {
        RowIndex row;
        std::uint32_t digits : 24;
        std::uint32_t shift : 7;
        std::uint32_t has_comma : 1;
    };

    struct Evidence {
        std::size_t line;
        std::string text;
        std::size_t column = 0;
    };

    void add_doubt(const Numeral& amount, std::size_t column, int shift);
    [[nodiscard]] DecimalMark presumed_mark() const;

    const TableReader* table_;
    Amounts* amounts_;
    std::optional<DecimalMark> mark_;
    std::optional<Evidence> settled_by_; // None if an option gave the mark.
    std::vector<Doubt> doubts_;
    std::optional<Evidence> first_doubt_; // One with a comma, if there is any.
    bool is_continental_ = false;
};

} // namespace cli
