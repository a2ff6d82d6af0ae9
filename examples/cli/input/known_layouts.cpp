#include "input/known_layouts.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

namespace cli {
namespace {

/// Headings are keys as `heading_key` makes them, and lists have spaces or bars between their items.
struct KnownLayout {
    std::string_view name;
    std::string_view headings; ///< A table that has all these is of this layout.
    /// Each is `heading=value`, in any letter case, and holds only where the table has that heading. A value that ends
    /// in * is a beginning.
    std::string_view failed;
    std::string_view call_type = {}; ///< The heading of the column that names the kind of call.
};

// The first that fits holds. In Etherscan's exports, "Error(1)" and "Error in Internal Txn" mark a transaction that
// succeeded although a call inside it failed.
constexpr std::array known_layouts{
    KnownLayout{"Etherscan's API", "timestamp from to value iserror", "iserror=1|txreceiptstatus=0", "type"},
    KnownLayout{"Etherscan's export of internal transactions", "blockno txto status errcode", "status=1", "type"},
    KnownLayout{"Etherscan's export", "blockno from to status",
                "status=Error(0)|status=Error in Main Txn*|status=Fail*", "type"},
    KnownLayout{"ethereum-etl's traces", "fromaddress toaddress tracetype calltype", "status=0|error=*", "calltype"},
    KnownLayout{"ethereum-etl's transactions", "fromaddress toaddress receiptstatus", "receiptstatus=0"}};

// A callcode, like a delegate call, runs the other contract's code in the caller's account.
constexpr std::array idle_calls{std::pair("delegatecall", Idleness::delegate_call),
                                std::pair("callcode", Idleness::delegate_call),
                                std::pair("staticcall", Idleness::static_call)};

std::optional<std::size_t> column_with_key(const TableReader& table, std::string_view key) {
    for (std::size_t column = 0; column < table.width() && table.has_header() && !key.empty(); ++column)
        if (heading_key(table.heading(column)) == key) return column;
    return std::nullopt;
}

/// A dataframe writes a column of whole numbers that has gaps as 0.0 and 1.0.
bool has_value(std::string_view field, std::string_view value) {
    if (value.ends_with('*')) {
        value.remove_suffix(1);
        return !field.empty() && equal_but_for_case(field.substr(0, value.size()), value);
    }
    if (field.ends_with(".0")) field.remove_suffix(2);
    return equal_but_for_case(field, value);
}

} // namespace

IdleRows::IdleRows(const TableReader& table, std::vector<std::size_t>& needed) {
    const auto is_heading = [&](std::string_view key) { return column_with_key(table, key).has_value(); };
    for (const KnownLayout& layout : known_layouts) {
        if (!std::ranges::all_of(items_of(layout.headings, ' '), is_heading)) continue;
        const auto add = [&](std::string_view key, std::string_view value, Idleness idleness) {
            if (const std::optional<std::size_t> column = column_with_key(table, key))
                signs_.push_back({needed.emplace_back(*column), value, idleness});
        };
        for (const std::string_view sign : items_of(layout.failed, '|'))
            add(sign.substr(0, sign.find('=')), sign.substr(sign.find('=') + 1), Idleness::failed);
        for (const auto& [type, idleness] : idle_calls) add(layout.call_type, type, idleness);
        layout_ = layout.name;
        return;
    }
}

bool IdleRows::counts(const TableReader& table) {
    const auto sign =
        std::ranges::find_if(signs_, [&](const Sign& each) { return has_value(table[each.column], each.value); });
    if (sign != signs_.end()) ++counts_.at(static_cast<std::size_t>(sign->idleness));
    return sign != signs_.end();
}

void IdleRows::report(const TableReader& table) const {
    constexpr std::array<std::string_view, 3> nouns{"failed transaction", "delegate call", "static call"};
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < nouns.size(); ++i)
        if (counts_.at(i) > 0) parts.push_back(counted(counts_.at(i), nouns.at(i), fmt::format("{}s", nouns.at(i))));
    if (parts.empty()) return;
    table.file().notes().note(
        fmt::format("{} has the columns of {}; leaving out {}, which moved nothing (--keep-failed counts such rows)",
                    table.name(), layout_, fmt::join(parts, ", ")));
}

} // namespace cli
