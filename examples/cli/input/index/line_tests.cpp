#include "input/index/line_tests.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/annotator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace cli {
namespace {

constexpr std::uint32_t dropped_line = ~std::uint32_t{0};

void expect_kept(const KeptLines::Table& kept, const TableReader& table, std::span<const std::size_t> columns) {
    for (const std::size_t column : columns)
        if (!kept.keeps(column))
            throw InputError(
                fmt::format("a test needs {} of {}, which the index does not keep; make the index again with --show {}",
                            table.column_name(column), table.name(),
                            kept.has_header ? shell_word(table.heading(column)) : std::to_string(column + 1)));
}

/// By line: its mark's number, 0, or `dropped_line`.
std::vector<std::uint32_t> judge_lines(const KeptLines& lines, const RunInputs& tests, const Rows& rows,
                                       const Reading& reading, Notes& notes) {
    std::vector<std::uint32_t> verdicts;
    Directory no_labels;
    Annotator annotator(tests, no_labels, notes);
    for (std::size_t i = 0; const KeptLines::Table& kept : lines.tables()) {
        const Reading::OfFile& read = reading.files.at(i++);
        File file(read.name, notes);
        if (!read.has_lines) file.count_rows();
        TableReader table(lines.records(kept, rows), file);
        if (kept.has_header) table.take_header();
        InputOptions own = kept.options;
        own.where = tests.where;
        std::vector<std::size_t> needed;
        annotator.turn_to(table, kept.columns, own, needed);
        expect_kept(kept, table, needed);
        table.format().will_use(needed, false);
        for (table.advance(); !table.at_end(); table.advance())
            verdicts.push_back(annotator.keeps(table) ? annotator.mark(table) : dropped_line);
    }
    annotator.finish();
    return verdicts;
}

/// A file runs newest first if it did before the tests, or if its remaining rows do.
std::vector<RowRange> newest_first_among(std::span<const RowIndex> kept, const KeptLines& lines, const Times& times,
                                         const Reading& before, Notes& notes) {
    const auto kept_before = [&](std::size_t row) {
        return static_cast<std::size_t>(std::ranges::lower_bound(kept, row) - kept.begin());
    };
    std::vector<RowRange> ranges;
    const std::vector<KeptLines::Table>& tables = lines.tables();
    for (std::size_t i = 0; i < tables.size(); ++i) {
        const RowRange range{kept_before(tables[i].first_row),
                             i + 1 < tables.size() ? kept_before(tables[i + 1].first_row) : kept.size()};
        const bool did = std::ranges::count(before.newest_first, tables[i].first_row, &RowRange::first) > 0;
        if (range.end - range.first < 2 || (!did && !runs_newest_first(times, range))) continue;
        ranges.push_back(range);
        if (!did)
            notes.note(
                fmt::format("the rows of {} that --where keeps run newest first, so they are read from the bottom up",
                            before.files.at(i).name));
    }
    return ranges;
}

} // namespace

void test_lines(const KeptLines& lines, const RunInputs& tests, Rows& rows, Reading& reading, Notes& notes) {
    const bool has_tests = !tests.marks.empty() || !tests.where.empty();
    const std::vector verdicts =
        has_tests ? judge_lines(lines, tests, rows, reading, notes) : std::vector<std::uint32_t>();
    std::vector<RowIndex> kept;
    bool is_dropped = false; // A fee goes with the row before it.
    for (RowIndex row = 0; std::uint32_t& tag : std::span(rows.tags.data(), rows.tags.size())) {
        if (tag != Rows::fee_tag && tag != 0) {
            tag = has_tests ? verdicts.at(tag - 1) : 0;
            is_dropped = tag == dropped_line;
        }
        if (!is_dropped && !tests.where.empty()) kept.push_back(row);
        ++row;
    }
    if (!tests.where.empty()) {
        const auto dropped = static_cast<std::size_t>(std::ranges::count(verdicts, dropped_line));
        reading.rows -= dropped;
        reading.filtered += dropped;
        rows.reorder(kept);
        reading.newest_first = newest_first_among(kept, lines, rows.times, reading, notes);
    }
    join_pages(reading, rows.times);
}

} // namespace cli
