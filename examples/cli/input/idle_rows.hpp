#pragma once

#include "input/columns.hpp"
#include "input/table_reader.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace cli {

/// Why a row moved nothing, though it shows an amount.
enum class Idleness : std::uint8_t { failed, delegate_call, static_call, pending, other };

/// Finds the rows of a known layout or a statement that moved nothing. In any other table it finds none.
class IdleRows {
public:
    IdleRows() = default;

    /// Adds the columns that it reads to `needed`.
    IdleRows(const TableReader& table, const Columns& columns, std::vector<std::size_t>& needed);

    [[nodiscard]] bool may_find_any() const { return !signs_.empty(); }

    /// Counts this row and returns true if it moved nothing.
    [[nodiscard]] bool counts(const TableReader& table);

    /// Says in a note how many there were.
    void report(const TableReader& table) const;

private:
    /// A row is idle if the column has this value.
    struct Sign {
        std::size_t column;
        std::string_view value;
        Idleness idleness;
    };

    std::string_view layout_ = "a statement";
    std::vector<Sign> signs_;
    std::array<std::size_t, 5> counts_{}; // By `Idleness`.
    std::size_t last_line_ = 0;           // Of those counted. One line may have all the legs of a transaction.
};

} // namespace cli
