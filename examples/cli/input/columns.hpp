// Which column holds what.
#pragma once

#include "input/options.hpp"
#include "input/table_reader.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct Columns {
    std::size_t source = 0;
    std::size_t destination = 0;
    std::optional<std::size_t> time;
    std::optional<std::size_t> time_of_day; ///< Where `time` has only the date.
    std::optional<std::size_t> quantity;
    std::optional<std::size_t> quantity_out; ///< Where `quantity` has only what comes in to one account.
    std::optional<std::size_t> asset;
    std::optional<std::size_t> fee;
    std::optional<std::size_t> fee_factor; ///< Where `fee` has only a count, such as of gas, and this its price.
    std::optional<std::size_t> decimals;
    std::vector<std::size_t> shown;
    std::vector<std::size_t> tie_breaks;
    std::vector<std::size_t> likely_assets;       ///< With no --asset, those that must each hold only one.
    std::vector<std::size_t> doubtful_currencies; ///< Among those: several, of which only one may be the amount's.
    std::optional<std::size_t> contract;          ///< Where `asset` has only a token's symbol or name.
    std::optional<std::size_t> symbol;            ///< Where `asset` has contracts, which a chain's own coin lacks.

    /// Those that are read.
    [[nodiscard]] std::vector<std::size_t> all() const;

    /// The one column that serves as the "source", "destination", "time", "quantity", "asset" or "fee".
    [[nodiscard]] std::optional<std::size_t> with_role(std::string_view role) const;
};

/// Whether the table's headings are those of trips by taxi or by bicycle.
[[nodiscard]] bool has_trips(const Columns& columns, const TableReader& table);

[[nodiscard]] Expectation expectation_of(const ColumnChoices& choices);

/// Decides whether the table's first record is a header, finds the columns, and says what it chose. It never chooses
/// between equal candidates, but throws `InputError`.
[[nodiscard]] Columns find_columns(TableReader& table, const ColumnChoices& choices, std::optional<bool> header);

/// "source "From", destination "To", ...".
[[nodiscard]] std::string describe(const Columns& columns, const TableReader& table);

} // namespace cli
