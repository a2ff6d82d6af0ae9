#pragma once

#include "input/sheet.hpp"
#include "input/table/amounts.hpp"
#include "input/values/numeral.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cli {

/// Reads a sheet's column of amounts, and decides over all of it what commas and points mean.
class AmountReader {
public:
    /// With an `out` column, a row's amount is in whichever of the two is not zero, and in their headings' unit.
    AmountReader(const Sheet& sheet, std::size_t column, std::optional<DecimalMark> given, Amounts& amounts,
                 std::optional<std::size_t> out = {});

    /// This row's, valid until the next call. Throws `BadRow` or `InputError`.
    [[nodiscard]] Numeral read();

    /// Adds what `read` gave. One that is still doubtful has its value from `settle` on.
    void add(const Numeral& amount);

    /// Whether some amounts wait for a row that shows the decimal mark.
    [[nodiscard]] bool has_doubts() const { return !doubts_.empty() && !mark_; }

    /// Gives the doubtful amounts their values. Throws `InputError` if nothing shows or suggests them.
    void settle();
    void finish();

private:
    /// 1,234 or 1.234.
    struct Doubt {
        RowIndex row;
        std::uint32_t digits : 31;
        std::uint32_t has_comma : 1;
    };

    struct Evidence {
        std::size_t line;
        std::string text;
    };

    void choose_column(std::size_t in, std::size_t out);
    Numeral parse(std::string_view text);
    [[nodiscard]] DecimalMark presumed_mark() const;

    const Sheet* sheet_;
    std::size_t column_; // Of this row's amount.
    std::size_t in_;
    std::optional<std::size_t> out_;
    Amounts* amounts_;
    std::optional<DecimalMark> mark_;
    std::optional<Evidence> settled_by_; // None if an option gave the mark.
    std::vector<Doubt> doubts_;
    std::optional<Evidence> first_doubt_; // One with a comma, if there is any.
    bool is_continental_ = false;
    std::string digits_;
};

} // namespace cli
