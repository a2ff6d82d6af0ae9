#pragma once

#include "input/columns.hpp"
#include "input/table_reader.hpp"

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// Hashes what a row has beside its interaction, such as a transaction's id. The order of the columns makes no
/// difference, nor does an empty one, so a row has one digest in every format.
class RowDigest {
public:
    RowDigest() = default;
    RowDigest(const TableReader& table, const Columns& columns);

    /// 0 if the row has nothing else.
    [[nodiscard]] std::uint64_t of(std::span<const std::string_view> fields) const;

private:
    std::vector<std::pair<std::size_t, std::uint64_t>> columns_; // Each with the hash of its heading.
};

} // namespace cli
