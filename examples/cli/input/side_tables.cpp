#include "input/side_tables.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "base/wide.hpp"
#include "input/amount_reader.hpp"
#include "input/bytes/tables.hpp"
#include "input/table/lexicon.hpp"
#include "input/table_reader.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

namespace cli {
namespace {

/// The table has taken its header if that is `vertex` and `second`, or the format always has one.
void with_table(const std::string& path, const std::string& second, const SideReading& side,
                const std::function<void(TableReader&)>& use) {
    for_each_table(path, *side.notes, side.handling(), [&](File& file, Buffer bytes) {
        TableReader table(std::move(bytes), file, {}, {as_position(second).value_or(2), {"vertex", second}});
        if (table.format().first_record() == FirstRecord::header) table.take_header();
        use(table);
    });
}

/// A first line with no digit where a number belongs is a header too.
void take_header_of_numbers(TableReader& table, std::string_view noun) {
    if (table.has_header() || table.width() < 2 || std::ranges::any_of(table[1], is_digit)) return;
    table.file().notes().note(fmt::format("taking line {} of {} as a header, as {} is no {}", table.line(),
                                          table.name(), quote(table[1]), noun));
    table.take_header();
}

void expect_columns(const TableReader& table, std::size_t most, std::string_view advice) {
    if (table.width() < 2 || table.width() > most)
        table.file().fail(fmt::format("has {}, not 2{}; {}", counted(table.width(), "column", "columns"),
                                      most > 2 ? " or 3" : "", advice));
}

/// Gives `use` each name of the first column, while the table is on its row.
void for_each_row(TableReader& table, std::invocable<std::string_view> auto use) {
    if (table.has_header()) table.advance();
    for (; !table.at_end(); table.advance()) {
        table.check_row();
        if (!table.is_on_first() || !table[0].empty()) use(table.read_name(0, "a vertex"));
    }
}

/// The same, where a vertex has one value in `column`.
void for_each_name(TableReader& table, std::size_t column, std::invocable<std::string_view> auto use) {
    Lexicon listed;
    std::vector<std::pair<std::string, std::size_t>> values_and_lines;
    for_each_row(table, [&](std::string_view name) {
        if (const NameId id = listed.intern(name); id == values_and_lines.size()) {
            values_and_lines.emplace_back(table[column], table.line());
            use(name);
        } else if (const auto& [value, line] = values_and_lines[id]; value != table[column]) {
            table.fail(column, fmt::format("is given to vertex {}, which has {} on {}; a vertex cannot have two",
                                           quote(name), quote(value), table.place(line)));
        }
    });
}

double parse_priority(std::string_view text) {
    std::string digits;
    const std::optional<Decimal> number = scan_bare_number(text, digits);
    const std::string plain =
        number ? fmt::format("{}0{}{}e{}", number->negative ? "-" : "", number->high, number->low, number->exponent)
               : "nan";
    const double priority = std::strtod(plain.c_str(), nullptr);
    if (!std::isfinite(priority)) throw BadValue("is not a priority; write a number, higher for what matters more");
    return priority;
}

} // namespace

void read_names(Listing<std::string>& listing, const NameColumn& column, const SideReading& side) {
    const std::string& chosen = column.chosen;
    with_table(listing.path, chosen.empty() ? std::string(column.noun) : chosen, side, [&](TableReader& table) {
        if (chosen.empty())
            expect_columns(table, 2,
                           fmt::format("write vertex,{0}, or choose the {0} with {1}", column.noun, column.option));
        if (!chosen.empty() && !as_position(chosen) && !table.has_header()) table.take_header();
        const std::size_t index = chosen.empty() ? 1 : table.column(column.option, chosen);
        for_each_name(table, index, [&](std::string_view name) {
            side.memory->take_entry(name.size() + table[index].size());
            if (table[index].empty()) return;
            if (table.is_on_first() && listing.rows.empty()) listing.doubtful_line = table.line();
            listing.rows.emplace_back(name, table.read_name(index, fmt::format("a {}", column.noun)));
        });
    });
}

void read_priorities(Listing<double>& listing, const SideReading& side) {
    with_table(listing.path, "priority", side, [&](TableReader& table) {
        take_header_of_numbers(table, "priority");
        expect_columns(table, 2, "write vertex,priority");
        for_each_name(table, 1, [&](std::string_view name) {
            side.memory->take_entry(name.size());
            listing.rows.emplace_back(name, table.read(1, parse_priority));
        });
    });
}

void read_openings(Listing<Opening>& listing, std::optional<DecimalMark> mark, const SideReading& side) {
    Amounts amounts;
    with_table(listing.path, "quantity", side, [&](TableReader& table) {
        take_header_of_numbers(table, "quantity");
        expect_columns(table, 3, "write vertex,quantity, and then the asset if there are several");
        DecimalMarks marks(table, mark, amounts);
        AmountReader reader(table, {.column = 1}, marks);
        for_each_row(table, [&](std::string_view name) {
            if (table[1].starts_with('-'))
                table.fail(1, "is negative; only a statement's running balance can start an account in debt");
            const Numeral amount = reader.read();
            const std::string_view asset = table.width() == 3 ? table.read_name(2, "an asset") : amount.unit;
            if (!amount.unit.empty() && !is_currency(amount.unit)) table.fail(1, "has a unit; write the bare number");
            side.memory->take_entry(name.size() + asset.size());
            listing.rows.emplace_back(name, Opening{"", asset});
            reader.add(amount);
        });
        marks.finish();
    });
    for (std::size_t i = 0; i < listing.rows.size(); ++i)
        listing.rows[i].second.first = decimal_text(amounts.units<Wide>(i).str(), -amounts.scale());
}

} // namespace cli
