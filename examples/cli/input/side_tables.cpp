#include "input/side_tables.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/lists.hpp"
#include "input/sheet.hpp"

#include <tinprov/scopes.hpp>

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

namespace cli {
namespace {

void warn_of_unmatched(std::string_view where, const std::vector<std::string>& names, const Dataset& data,
                       Notes& notes) {
    if (names.empty()) return;
    const std::string more = names.size() == 1 ? "is" : fmt::format("and {} more are", names.size() - 1);
    notes.warn(fmt::format("{}: {} {} nowhere in {}", where, quote(names.front()), more, data.title()));
}

/// Gives `use` each name of the first column, while the sheet is on its row. A vertex has one value in `column`.
/// A first line that names no vertex is of no use, and is probably a header.
void for_each_name(Sheet& sheet, std::size_t column, const Dataset& data, std::invocable<NameId> auto use) {
    Notes& notes = sheet.file().notes();
    Lexicon listed;
    std::vector<std::pair<std::string, std::size_t>> values_and_lines;
    std::vector<std::string> unmatched;
    if (sheet.has_header()) sheet.advance();
    for (; !sheet.at_end(); sheet.advance()) {
        sheet.check_row();
        const std::string_view name = sheet.is_on_first() ? sheet[0] : sheet.read_name(0, "a vertex");
        if (const NameId id = listed.intern(name); id < values_and_lines.size()) {
            if (const auto& [value, line] = values_and_lines[id]; value != sheet[column])
                sheet.fail(column, fmt::format("is given to vertex {}, which has {} on {}; a vertex cannot have two",
                                               quote(name), quote(value), sheet.place(line)));
            continue;
        }
        values_and_lines.emplace_back(sheet[column], sheet.line());
        if (const std::optional<NameId> id = data.names().find(name))
            use(*id);
        else if (sheet.is_on_first())
            notes.note(fmt::format("taking line {} of {} as a header, as {} is no vertex", sheet.line(), sheet.name(),
                                   quote(name)));
        else
            unmatched.emplace_back(name);
    }
    warn_of_unmatched(sheet.name(), unmatched, data, notes);
}

/// Has taken the header if that is `vertex` and `second`, or the format always has one.
Sheet open_table(const std::string& path, const std::string& second, Notes& notes) {
    Sheet sheet(path, {}, {as_position(second).value_or(2), {"vertex", second}}, notes);
    if (sheet.format().first_record() == FirstRecord::header) sheet.take_header();
    return sheet;
}

void expect_two_columns(const Sheet& sheet, std::string_view advice) {
    if (sheet.width() != 2)
        sheet.file().fail(fmt::format("has {}, not 2; {}", counted(sheet.width(), "column", "columns"), advice));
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

Groups read_groups(const std::string& path, const std::string& column, const Dataset& data, Notes& notes) {
    Sheet sheet = open_table(path, column.empty() ? "group" : column, notes);
    if (column.empty()) expect_two_columns(sheet, "write vertex,group, or choose the group with --group-column");
    if (!column.empty() && !as_position(column) && !sheet.has_header()) sheet.take_header();
    const std::size_t group = column.empty() ? 1 : sheet.column("--group-column", column);

    Groups groups{std::vector(data.names().size(), tinprov::Grouped::none), {}};
    Lexicon names;
    for_each_name(sheet, group, data, [&](NameId name) {
        if (!sheet[group].empty()) groups.group_of[name] = names.intern(sheet.read_name(group, "a group"));
    });
    for (NameId id = 0; id < names.size(); ++id) groups.names.emplace_back(names.name(id));
    return groups;
}

std::vector<double> read_priorities(const std::string& path, const Dataset& data, Notes& notes) {
    Sheet sheet = open_table(path, "priority", notes);
    expect_two_columns(sheet, "write vertex,priority");
    std::vector<double> priorities(data.names().size());
    for_each_name(sheet, 1, data, [&](NameId name) { priorities[name] = sheet.read(1, parse_priority); });
    return priorities;
}

std::vector<NameId> known_names(std::string_view option, const std::vector<std::string>& values, const Dataset& data,
                                Notes& notes) {
    std::vector<NameId> known;
    std::vector<std::string> unmatched;
    for (const std::string& name : expand_lists(values, notes)) {
        if (const std::optional<NameId> id = data.names().find(trimmed(name)))
            known.push_back(*id);
        else
            unmatched.push_back(name);
    }
    warn_of_unmatched(option, unmatched, data, notes);
    return known;
}

} // namespace cli
