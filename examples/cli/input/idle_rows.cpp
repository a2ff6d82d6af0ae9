#include "input/idle_rows.hpp"

#include "base/text.hpp"
#include "input/headings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

namespace cli {
namespace {

// A callcode, like a delegate call, runs the other contract's code in the caller's account.
constexpr std::array idle_calls{std::pair("delegatecall", Idleness::delegate_call),
                                std::pair("callcode", Idleness::delegate_call),
                                std::pair("staticcall", Idleness::static_call)};

/// A dataframe writes a column of whole numbers that has gaps as 0.0 and 1.0.
bool has_value(std::string_view field, std::string_view value) {
    if (value.empty()) return field.empty();
    if (value.ends_with('*')) {
        value.remove_suffix(1);
        return !field.empty() && equal_but_for_case(field.substr(0, value.size()), value);
    }
    if (field.ends_with(".0")) field.remove_suffix(2);
    return equal_but_for_case(field, value);
}

} // namespace

IdleRows::IdleRows(const TableReader& table, const Columns& columns, std::vector<std::size_t>& needed) {
    const Headings headings(table);
    const auto add = [&](std::string_view key, std::string_view value, Idleness idleness) {
        if (const std::optional<std::size_t> column = headings.find(key))
            signs_.push_back({needed.emplace_back(*column), value, idleness});
    };
    const auto add_all = [&](std::string_view signs, Idleness idleness) {
        for (const std::string_view sign : items_of(signs, '|'))
            add(sign.substr(0, sign.find('=')), sign.substr(sign.find('=') + 1), idleness);
    };
    if (columns.form == Form::statement) {
        add_all(usual_statement().failed, Idleness::failed);
        if (columns.layout == nullptr || columns.layout->pending.empty())
            add_all(usual_statement().pending, Idleness::pending);
    }
    if (columns.layout == nullptr) return;
    add_all(columns.layout->failed, Idleness::failed);
    if (columns.time) add_all(columns.layout->pending, Idleness::pending);
    add_all(columns.layout->others, Idleness::other);
    for (const auto& [type, idleness] : idle_calls) add(columns.layout->call_type, type, idleness);
    layout_ = columns.layout->name;
}

bool IdleRows::counts(const TableReader& table) {
    const auto sign =
        std::ranges::find_if(signs_, [&](const Sign& each) { return has_value(table[each.column], each.value); });
    if (sign == signs_.end()) return false;
    if (std::exchange(last_line_, table.line()) != table.line()) ++counts_.at(static_cast<std::size_t>(sign->idleness));
    return true;
}

void IdleRows::report(const TableReader& table) const {
    constexpr std::array<std::string_view, 5> nouns{"failed transaction", "delegate call", "static call",
                                                    "pending transaction", "other record"};
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < nouns.size(); ++i)
        if (counts_.at(i) > 0) parts.push_back(counted(counts_.at(i), nouns.at(i), fmt::format("{}s", nouns.at(i))));
    if (parts.empty()) return;
    table.file().notes().note(
        fmt::format("{} has the columns of {}; leaving out {}, which moved nothing (--keep-failed counts such rows)",
                    table.name(), layout_, fmt::join(parts, ", ")));
}

} // namespace cli
