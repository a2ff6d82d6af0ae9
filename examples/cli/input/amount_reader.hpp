#pragma once

#include "input/table/amounts.hpp"
#include "input/table_reader.hpp"
#include "input/values/numeral.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cli {

/// Reads a table's column of amounts, and decides over all of it what commas and points mean.
class AmountReader {
public:
    struct Where {
        std::size_t column;
        /// With this, a row's amount is in whichever of the two columns is not zero, and in their headings' unit.
        std::optional<std::size_t> out = {};
        std::optional<std::size_t> decimals = {}; ///< It says how far to the left each amount's point belongs.
        std::optional<std::size_t> factor = {};   ///< The amount is the product of the two columns.
    };

    AmountReader(const TableReader& table, Where where, std::optional<DecimalMark> given, Amounts& amounts);

    /// This row's, valid until the next call. Throws `BadRow` or `InputError`.
    [[nodiscard]] Numeral read();

    /// Adds what `read` gave. One that is still doubtful has its value from `settle` on.
    void add(const Numeral& amount);

    /// Whether some amounts wait for a row that shows the decimal mark.
    [[nodiscard]] bool has_doubts() const { return !doubts_.empty() && !mark_; }

    [[nodiscard]] bool has_decimal_commas() const { return mark_ == DecimalMark::comma; }

    [[nodiscard]] std::size_t bytes() const { return doubts_.capacity() * sizeof(Doubt); }

    /// Gives the doubtful amounts their values. Throws `InputError` if nothing shows or suggests them.
    void settle();
    void finish();

private:
    /// 1,234 or 1.234.
    struct Doubt {
        RowIndex row;
        std::uint32_t digits : 24;
        std::uint32_t shift : 7;
        std::uint32_t has_comma : 1;
    };

    struct Evidence {
        std::size_t line;
        std::string text;
    };

    void choose_column(std::size_t in, std::size_t out);
    void read_shift(const Decimal& amount, std::size_t column);
    Numeral multiplied(const Numeral& count, std::size_t column);
    Numeral parse(std::string_view text, std::size_t column);
    [[nodiscard]] DecimalMark presumed_mark() const;

    const TableReader* table_;
    std::size_t column_; // Of this row's amount.
    int shift_ = 0;      // Of its point.
    Where where_;
    Amounts* amounts_;
    std::optional<DecimalMark> mark_;
    std::optional<Evidence> settled_by_; // None if an option gave the mark.
    std::vector<Doubt> doubts_;
    std::optional<Evidence> first_doubt_; // One with a comma, if there is any.
    bool is_continental_ = false;
    std::string digits_;
    std::string product_;
};

} // namespace cli
