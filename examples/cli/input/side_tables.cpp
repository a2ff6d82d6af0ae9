#include "input/side_tables.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/byte_source.hpp"
#include "input/sheet.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstdlib>

namespace cli {
namespace {

void warn_of_unmatched(std::string_view where, const std::vector<std::string>& names, const Network& network) {
    if (names.empty()) return;
    const std::string more = names.size() == 1 ? "is" : fmt::format("and {} more are", names.size() - 1);
    Notes::warn(fmt::format("{}: {} {} nowhere in {}", where, quote(names.front()), more, network.file()));
}

/// Gives `use` each vertex of the first column, while the sheet is on its row. A vertex has one value in `column`.
/// A first line that names no vertex is of no use, and is probably a header.
void for_each_vertex(Sheet& sheet, std::size_t column, const Network& network, const Notes& notes,
                     std::invocable<VertexId> auto use) {
    tinprov::Names<> listed;
    std::vector<std::pair<std::string, std::size_t>> values_and_lines;
    std::vector<std::string> unmatched;
    for (; !sheet.at_end(); sheet.advance()) {
        if (sheet[0].empty() && !sheet.is_on_first()) sheet.fail(0, "is empty, where a vertex's name belongs");
        if (const VertexId id = listed.intern(sheet[0]); id < values_and_lines.size()) {
            if (const auto& [value, line] = values_and_lines[id]; value != sheet[column])
                sheet.fail(column,
                           fmt::format("is given to vertex {}, which has {} on line {}; a vertex cannot have two",
                                       quote(sheet[0]), quote(value), line));
            continue;
        }
        values_and_lines.emplace_back(sheet[column], sheet.line());
        if (const std::optional<VertexId> v = network.find(sheet[0]))
            use(*v);
        else if (sheet.is_on_first())
            notes.note(fmt::format("taking line {} of {} as a header, as {} is no vertex", sheet.line(), sheet.name(),
                                   quote(sheet[0])));
        else
            unmatched.emplace_back(sheet[0]);
    }
    warn_of_unmatched(sheet.name(), unmatched, network);
}

bool is_plain_header(const Sheet& sheet, std::string_view second) {
    return sheet.width() == 2 && lower_case(sheet[0]) == "vertex" && lower_case(sheet[1]) == second;
}

void expect_two_columns(const Sheet& sheet, std::string_view advice) {
    if (sheet.width() != 2)
        throw InputError(
            fmt::format("{} has {}, not 2; {}", sheet.name(), counted(sheet.width(), "column", "columns"), advice));
}

double parse_priority(std::string_view text) {
    const double priority = parse_decimal(text) ? std::strtod(std::string(text).c_str(), nullptr) : HUGE_VAL;
    if (!std::isfinite(priority)) throw BadValue("is not a priority; write a number, higher for what matters more");
    return priority;
}

std::vector<std::string> read_lines(const std::string& path) {
    ByteSource source(path);
    std::string text;
    std::array<char, 4096> buffer{};
    while (const std::size_t count = source.read(buffer)) text.append(buffer.data(), count);

    std::vector<std::string> lines;
    for (std::string_view rest = without_byte_order_mark(text); !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
        if (!trimmed(line).empty()) lines.emplace_back(line);
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    }
    if (lines.empty()) throw InputError(fmt::format("{} is empty", source.name()));
    return lines;
}

} // namespace

Groups read_groups(const std::string& path, const std::string& column, const Network& network, const Notes& notes) {
    Sheet sheet(path);
    if (column.empty()) expect_two_columns(sheet, "write vertex,group, or choose the group with --group-column");
    const std::size_t group = column.empty() ? 1 : sheet.column("--group-column", column);
    if ((!column.empty() && !as_position(column)) || is_plain_header(sheet, "group")) sheet.skip_header();

    Groups groups{{std::vector(network.vertices(), tinprov::Grouped::none)}, {}};
    tinprov::Names<> names;
    for_each_vertex(sheet, group, network, notes, [&](VertexId v) {
        if (!is_utf8(sheet[group])) sheet.fail(group, "is not UTF-8; convert the file with iconv");
        if (!sheet[group].empty()) groups.scope.group_of[v] = names.intern(sheet[group]);
    });
    for (VertexId id = 0; id < names.size(); ++id) groups.names.push_back(names.name(id));
    return groups;
}

std::vector<double> read_priorities(const std::string& path, const Network& network, const Notes& notes) {
    Sheet sheet(path);
    expect_two_columns(sheet, "write vertex,priority");
    if (is_plain_header(sheet, "priority")) sheet.skip_header();
    std::vector<double> priorities(network.vertices());
    for_each_vertex(sheet, 1, network, notes, [&](VertexId v) { priorities[v] = sheet.read(1, parse_priority); });
    return priorities;
}

std::vector<std::string> expand_lists(const std::vector<std::string>& values) {
    std::vector<std::string> expanded;
    for (const std::string& value : values) {
        if (value.starts_with('@') && !value.starts_with("@@"))
            std::ranges::move(read_lines(value.substr(1)), std::back_inserter(expanded));
        else
            expanded.push_back(value.substr(value.starts_with('@') ? 1 : 0));
    }
    return expanded;
}

std::vector<VertexId> known_vertices(std::string_view where, const std::vector<std::string>& names,
                                     const Network& network) {
    std::vector<VertexId> vertices;
    std::vector<std::string> unmatched;
    for (const std::string& name : names) {
        if (const std::optional<VertexId> v = network.find(name))
            vertices.push_back(*v);
        else
            unmatched.push_back(name);
    }
    warn_of_unmatched(where, unmatched, network);
    return vertices;
}

} // namespace cli
