#pragma once

#include "input/decimal_marks.hpp"
#include "input/table_reader.hpp"
#include "input/values/numeral.hpp"

#include <cstddef>
#include <optional>
#include <string>

namespace cli {

/// Reads a table's column of amounts.
class AmountReader {
public:
    struct Where {
        std::size_t column;
        /// With this, a row's amount is in whichever of the two columns is not zero, and in their headings' unit.
        std::optional<std::size_t> out = {};
        std::optional<std::size_t> decimals = {}; ///< It says how far to the left each amount's point belongs.
        std::optional<std::size_t> factor = {};   ///< The amount is the product of the two columns.
        bool is_signed = false;
    };

    AmountReader(const TableReader& table, Where where, DecimalMarks& marks)
        : table_(&table), column_(where.column), where_(where), marks_(&marks) {}

    /// This row's, without its sign, and valid until the next call. Throws `BadRow` or `InputError`.
    [[nodiscard]] Numeral read();

    // Of what `read` gave.
    [[nodiscard]] bool is_negative() const { return is_negative_; }
    [[nodiscard]] std::size_t column() const { return column_; }

    /// Adds what `read` gave.
    void add(const Numeral& amount) { marks_->add(amount, column_, shift_); }

private:
    void choose_column(std::size_t in, std::size_t out);
    void read_shift(const Decimal& amount, std::size_t column);
    Numeral multiplied(const Numeral& count, std::size_t column);
    Numeral parse(std::string_view text, std::size_t column);

    const TableReader* table_;
    std::size_t column_; // Of this row's amount.
    int shift_ = 0;      // Of its point.
    bool is_negative_ = false;
    Where where_;
    DecimalMarks* marks_;
    std::string digits_;
    std::string product_;
};

} // namespace cli
