#include "input/asset_guard.hpp"

#include "base/text.hpp"
#include "input/values/numeral.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

std::string here(const Sheet& sheet) { return fmt::format("{} of {}", sheet.place(sheet.line()), sheet.name()); }

} // namespace

void AssetGuard::check(const Sheet& sheet, const Columns& columns, NameId asset, std::string_view unit) {
    if (asset >= units_.size()) units_.resize(std::size_t{asset} + 1);
    Units& units = units_[asset];
    if (unit.empty() ? units.bare_place.empty() : unit != units.written.value) check_unit(sheet, columns, units, unit);
    if (!columns.likely_assets.empty()) check_columns(sheet, columns);
}

/// An empty value is an asset too, as a chain's own coin often is. Files may call the column differently, and then
/// must agree in some value.
void AssetGuard::check_columns(const Sheet& sheet, const Columns& columns) {
    const auto fail = [&](std::size_t column, const Sighting& first) {
        sheet.fail(column,
                   fmt::format("is another asset than {} on {}; give --asset {} to track each apart, --where to "
                               "keep one, or --asset none to add them up",
                               quote(first.value), first.place, column + 1));
    };
    const auto is_known = [&](std::size_t column) {
        return std::ranges::any_of(first_in_column_,
                                   [&](const auto& seen) { return is_same_name(sheet[column], seen.second.value); });
    };
    const std::size_t some = columns.likely_assets.front();
    if (!first_in_column_.empty() && std::ranges::none_of(columns.likely_assets, is_known))
        fail(some, first_in_column_.begin()->second);
    for (const std::size_t column : columns.likely_assets) {
        const auto [seen, is_new] = first_in_column_.try_emplace(heading_key(sheet.heading(column)));
        if (is_new) seen->second = {std::string(sheet[column]), here(sheet)};
        if (!is_same_name(sheet[column], seen->second.value)) fail(column, seen->second);
    }
}

/// A currency may be left out on some rows. Any other unit may be a multiple, as in 1.2 M beside 500.
void AssetGuard::check_unit(const Sheet& sheet, const Columns& columns, Units& units, std::string_view unit) {
    const std::size_t column = columns.quantity.value_or(0);
    const std::string advice =
        fmt::format("write all in one unit, or give --asset {} to track each unit apart", column + 1);
    if (unit.empty()) {
        units.bare_place = here(sheet);
    } else if (units.written.value.empty()) {
        units.written = {std::string(unit), here(sheet)};
        if (!columns.asset) sheet.file().notes().note(fmt::format("amounts are in {}", quote(unit)));
    } else {
        sheet.fail(column, fmt::format("is in {}, but {} is in {}; {}", quote(unit), units.written.place,
                                       quote(units.written.value), advice));
    }
    if (!units.bare_place.empty() && !units.written.value.empty() && !is_currency(units.written.value))
        sheet.fail(column,
                   fmt::format("cannot be added to the others: {} is in {}, and {} has no unit; write all in one unit",
                               units.written.place, quote(units.written.value), units.bare_place));
}

} // namespace cli
