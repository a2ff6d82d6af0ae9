#pragma once

#include "input/columns.hpp"
#include "input/formats/records.hpp"
#include "input/options.hpp"
#include "input/table/rows.hpp"
#include "input/table_reader.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace cli {

/// What an index file keeps of its input's lines, so that --mark and --where can test them as they would the files:
/// the fields that have a role, and those of --show. A field that a line's row gives back exactly takes no room.
///
/// Lines are numbered from 1, through all files. While rows are read for an index, a row that would take its line's
/// mark has that number as its tag. Tags and places are kept only from the first file that could have more than one row
/// for a line, such as one with fees.
class KeptLines {
public:
    /// Where a field's text comes from. A time or a quantity comes from the row only if it is written as a plain
    /// integer.
    enum class Field : std::uint8_t {
        text = 0,
        source = 1,
        destination = 2,
        asset = 3,
        shown = 4,
        time = 5,
        quantity = 6
    };

    /// What is kept of one input file.
    struct Table {
        std::vector<std::string> headings;
        bool has_header = false;
        char delimiter = 0;
        Columns columns;
        std::vector<std::pair<std::size_t, Field>> kept; ///< By column.
        InputOptions options;                            ///< Those by which a test reads numbers and dates.
        std::size_t first_row = 0;
        std::size_t first_byte = 0;
        std::size_t lines = 0;

        [[nodiscard]] bool keeps(std::size_t column) const;

        static auto members(auto& self) {
            return std::tie(self.headings, self.has_header, self.delimiter, self.columns, self.kept,
                            self.options.time_units, self.options.date_order, self.options.utc_offset,
                            self.options.decimal_mark, self.first_row, self.first_byte, self.lines);
        }
    };

    /// For each file, whose rows start at `first_row`.
    void turn_to(const TableReader& table, const Columns& columns, const InputOptions& own, bool has_time_unit,
                 std::size_t first_row);

    /// For each line that makes rows. `moves` is false if its quantity may not be the one that is written.
    void add(std::span<const std::string_view> fields, std::size_t line, bool moves);

    /// At the end of each file, so that a test reads its fields as its rows were read.
    void settle(std::optional<DateOrder> order, std::optional<DecimalMark> mark);

    [[nodiscard]] const std::vector<Table>& tables() const { return tables_; }
    [[nodiscard]] std::size_t bytes() const { return bytes_.size(); }

    /// Each fills its column if that is empty, when `rows` must be as read, and one for each line.
    static void fill_tags(Rows& rows);
    void fill_places(Rows& rows) const;

    /// The headings, and then each line. It fills only the fields that it is told will be used. `rows` are as read.
    [[nodiscard]] std::unique_ptr<RecordReader> records(const Table& table, const Rows& rows) const;

    static auto parts(auto& self) { return std::tie(self.tables_, self.bytes_); }

private:
    void add_number(std::size_t number);

    std::vector<Table> tables_;

    // For each line: how far it is below the last, and for each field of `text`, `time` or `quantity` its length plus
    // one and its text, or 0 if the row has it. Numbers take 7 bits a byte.
    Column<char> bytes_;
    std::size_t last_line_ = 0;
};

} // namespace cli
