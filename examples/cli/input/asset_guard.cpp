#include "input/asset_guard.hpp"

#include "base/text.hpp"
#include "input/values/numeral.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

std::string here(const TableReader& table) { return fmt::format("{} of {}", table.place(table.line()), table.name()); }

/// The column in which two assets show, unless that is one of several currencies and may be another amount's.
std::string column_to_advise(const TableReader& table, const Columns& columns, std::size_t column) {
    if (std::ranges::count(columns.doubtful_currencies, column) == 0) return std::to_string(column + 1);
    std::vector<std::string> names;
    names.reserve(columns.doubtful_currencies.size());
    for (const std::size_t currency : columns.doubtful_currencies) names.push_back(table.column_name(currency));
    return fmt::format("whichever of {} has the currency of {},", fmt::join(names, " and "),
                       table.column_name(columns.quantity.value_or(0)));
}

} // namespace

void AssetGuard::check(const TableReader& table, const Columns& columns, NameId asset, std::string_view unit) {
    if (asset >= units_.size()) units_.resize(std::size_t{asset} + 1);
    Units& units = units_[asset];
    // A statement or a journal may name its currency on only some rows.
    if (!columns.likely_assets.empty() && (columns.form == Form::transfers || !table[columns.likely_assets[0]].empty()))
        check_columns(table, columns);
    if (unit.empty() ? units.bare_place.empty() : unit != units.written.value) check_unit(table, columns, units, unit);
    if (columns.contract) check_contract(table, *columns.contract, columns.asset.value_or(0), units.contract);
}

std::string_view AssetGuard::unit() const {
    if (!units_.empty() && !units_.front().written.value.empty()) return units_.front().written.value;
    for (const auto& [key, first] : first_in_column_)
        if (is_currency(first.value)) return first.value;
    return {};
}

/// Anyone can give a token the symbol of another, and send it so as to lead a trail astray.
void AssetGuard::check_contract(const TableReader& table, std::size_t column, std::size_t symbol, Sighting& first) {
    if (first.place.empty()) first = {std::string(table[column]), here(table)};
    if (is_same_name(table[column], first.value) || std::exchange(has_warned_of_contracts_, true)) return;
    table.file().notes().warn(fmt::format(
        "two tokens are both called {}, and are added up: {} on {} and {} on {}; give --asset {} to track each "
        "contract in {} apart",
        quote(table[symbol]), quote(first.value), first.place, quote(table[column]), here(table), column + 1,
        table.column_name(column)));
}

/// An empty value is an asset too: it often stands for a chain's own coin. Files may give the column different
/// headings, so a row must share at least one value with the earlier rows.
void AssetGuard::check_columns(const TableReader& table, const Columns& columns) {
    const auto fail = [&](std::size_t column, const Sighting& first) {
        table.fail(column,
                   fmt::format("is another asset than {} on {}; give --asset {} to track each apart, --where to "
                               "keep one, or --asset none to add them up",
                               quote(first.value), first.place, column_to_advise(table, columns, column)));
    };
    const auto is_known = [&](std::size_t column) {
        return std::ranges::any_of(first_in_column_,
                                   [&](const auto& seen) { return is_same_name(table[column], seen.second.value); });
    };
    const std::size_t some = columns.likely_assets.front();
    if (!first_in_column_.empty() && std::ranges::none_of(columns.likely_assets, is_known))
        fail(some, first_in_column_.begin()->second);
    for (const std::size_t column : columns.likely_assets) {
        const auto [seen, is_new] = first_in_column_.try_emplace(heading_key(table.heading(column)));
        if (is_new) seen->second = {std::string(table[column]), here(table)};
        if (!is_same_name(table[column], seen->second.value)) fail(column, seen->second);
    }
}

/// A currency may be left out on some rows. Any other unit may be a multiple, as in 1.2 M beside 500.
void AssetGuard::check_unit(const TableReader& table, const Columns& columns, Units& units, std::string_view unit) {
    const bool is_in = columns.in && !table[*columns.in].empty();
    const std::size_t column = columns.quantity.value_or((is_in ? columns.in : columns.out).value_or(0));
    const std::string advice =
        fmt::format("write all in one unit, or give --asset {} to track each unit apart", column + 1);
    if (unit.empty()) {
        units.bare_place = here(table);
    } else if (units.written.value.empty()) {
        units.written = {std::string(unit), here(table)};
        if (!columns.asset) table.file().notes().note(fmt::format("amounts are in {}", quote(unit)));
    } else {
        table.fail(column, fmt::format("is in {}, but {} is in {}; {}", quote(unit), units.written.place,
                                       quote(units.written.value), advice));
    }
    if (!units.bare_place.empty() && !units.written.value.empty() && !is_currency(units.written.value))
        table.fail(column,
                   fmt::format("cannot be added to the others: {} is in {}, and {} has no unit; write all in one unit",
                               units.written.place, quote(units.written.value), units.bare_place));
}

} // namespace cli
