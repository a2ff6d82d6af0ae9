// The columns of a table whose rows each have a source and a destination.
#pragma once

#include "input/columns.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace cli {

/// How well a table's headings name the columns of transfers.
enum class TransferLikeness : std::uint8_t {
    none,
    some,  ///< They can be read so, but one end has a name such as Account.
    clear, ///< Both ends have usual names.
};

/// The usual headings, as `heading_key` makes them.
[[nodiscard]] std::vector<std::string> transfer_keys();

[[nodiscard]] TransferLikeness likeness_to_transfers(const TableReader& table, const ColumnChoices& choices);

/// Says in a note what it chose. Throws `InputError`.
[[nodiscard]] Columns find_transfer_columns(const TableReader& table, const ColumnChoices& choices);

} // namespace cli
