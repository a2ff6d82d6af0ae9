#include "input/row_digest.hpp"

#include "base/hashing.hpp"

#include <algorithm>

namespace cli {
namespace {

/// Etherscan's "confirmations" and "CurrentValue @ $2500/Eth" differ from one download of a row to the next.
bool changes_with_download(const std::string& key) { return key == "confirmations" || key.starts_with("currentvalue"); }

} // namespace

RowDigest::RowDigest(const TableReader& table, const Columns& columns) {
    std::vector of_interaction{columns.time, columns.time_of_day};
    if (columns.form == Form::transfers && !columns.converts()) // Any other row has only a part of its line.
        of_interaction.insert(of_interaction.end(), {columns.source, columns.destination, columns.quantity,
                                                     columns.quantity_out, columns.asset});
    for (std::size_t column = 0; column < table.width(); ++column) {
        const std::string key = table.has_header() ? heading_key(table.heading(column)) : std::to_string(column);
        if (std::ranges::count(of_interaction, column) == 0 && !changes_with_download(key))
            columns_.emplace_back(column, mixed(0, key));
    }
    std::ranges::stable_sort(columns_, {}, [](const auto& column) { return column.second; });
}

std::uint64_t RowDigest::of(std::span<const std::string_view> fields) const {
    std::uint64_t digest = 0;
    for (const auto& [column, heading] : columns_)
        if (!field_at(fields, column).empty()) digest = mixed(digest + heading, fields[column]);
    return digest;
}

} // namespace cli
