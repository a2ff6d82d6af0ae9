#pragma once

#include "input/columns.hpp"
#include "input/table_reader.hpp"

#include <cstddef>
#include <string>
#include <string_view>

namespace cli {

/// Finds the lines of a statement or a journal that sum up the others, or comment on them.
class TotalLines {
public:
    TotalLines(const TableReader& table, const Columns& columns) : table_(&table), columns_(&columns) {}

    /// Whether the table's line is plainly a total or a remark: by a word such as Total where it has no date or has
    /// both a debit and a credit, or as a closing balance with an amount.
    [[nodiscard]] bool leaves_out();

    /// Warns of a line that counts, if its counterparty is such a word. Total is also a company.
    void doubt(std::string_view counterparty);

    void report() const;

private:
    [[nodiscard]] std::string_view find_word() const;
    [[nodiscard]] bool has_amount(std::optional<std::size_t> column) const;

    const TableReader* table_;
    const Columns* columns_;
    std::size_t count_ = 0;
    std::string first_;
    bool has_warned_ = false;
};

} // namespace cli
