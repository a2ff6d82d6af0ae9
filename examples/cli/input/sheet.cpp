#include "input/sheet.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cli {

std::optional<std::size_t> as_position(std::string_view column) {
    if (column.empty() || column.size() > 9 || !std::ranges::all_of(column, is_digit)) return std::nullopt;
    return std::stoul(std::string(column));
}

Sheet::Sheet(const std::string& path)
    : reader_(read_csv(path)), row_(reader_->next()), first_(row_.fields.begin(), row_.fields.end()),
      first_line_(row_.line) {
    if (at_end()) throw InputError(fmt::format("{} is empty", name()));
}

std::vector<std::size_t> Sheet::columns_where(std::predicate<const std::string&> auto matches) const {
    std::vector<std::size_t> columns;
    for (std::size_t i = 0; i < width(); ++i)
        if (matches(first_[i])) columns.push_back(i);
    return columns;
}

std::size_t Sheet::column(std::string_view option, std::string_view given) const {
    if (const auto position = as_position(given)) {
        const bool exists = *position >= 1 && *position <= width();
        return only(std::vector(exists ? 1 : 0, *position - 1), option, fmt::format("there is no column {}", given));
    }
    auto matches = columns_where([&](const std::string& heading) { return heading == given; });
    if (matches.empty())
        matches = columns_where([&](const std::string& heading) { return lower_case(heading) == lower_case(given); });
    return only(matches, option, fmt::format("no column is named {}", quote(given)));
}

std::size_t Sheet::usual_column(std::string_view option, std::initializer_list<std::string_view> names) const {
    const auto is_usual = [&](const std::string& heading) {
        return std::ranges::count(names, lower_case(heading)) > 0;
    };
    return only(columns_where(is_usual), option, fmt::format("no column is named {}", fmt::join(names, " or ")));
}

std::size_t Sheet::only(const std::vector<std::size_t>& matches, std::string_view option,
                        std::string_view missing) const {
    if (matches.size() == 1) return matches.front();
    constexpr std::size_t most_listed = 40;
    std::vector<std::string> choices;
    for (const std::size_t i : matches.empty() ? columns_where([](const std::string&) { return true; }) : matches)
        if (choices.size() < most_listed) choices.push_back(fmt::format("{} {}", i + 1, quote(first_[i])));
    throw InputError(fmt::format("{}, line {}: {}; give {} the name or the position of one of these: {}{}", name(),
                                 first_line_, matches.empty() ? missing : "more than one column fits", option,
                                 fmt::join(choices, ", "),
                                 width() == 1 ? " (columns must be separated by commas, from the first line on)" : ""));
}

void Sheet::skip_header() {
    has_header_ = true;
    advance();
}

void Sheet::advance() {
    row_ = reader_->next();
    if (at_end() || row_.fields.size() == width()) return;
    const std::string counts = fmt::format("the row has {}, but line {} has {}",
                                           counted(row_.fields.size(), "column", "columns"), first_line_, width());
    if (row_.fields.size() < width()) fail(row_.fields.size() - 1, fmt::format("comes last: {}", counts));
    fail(width(), fmt::format("is one too many: {}; put quotes around a value that holds a comma", counts));
}

void Sheet::fail(std::size_t column, std::string_view problem) const {
    const std::string heading =
        has_header_ && column < width() ? fmt::format(" ({})", printable(first_[column].substr(0, 100))) : "";
    throw InputError(fmt::format("{}, line {}, column {}{}: {} {}", name(), line(), column + 1, heading,
                                 quote((*this)[column]), problem));
}

} // namespace cli
