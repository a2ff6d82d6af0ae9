#pragma once

#include "base/interface.hpp"
#include "input/table_reader.hpp"

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace cli {

/// Makes rows of the line that a table is on. Its members throw `BadRow` or `InputError`.
class LineReader : public Interface {
public:
    /// Whether the line only comments on the others. It may then have any width.
    [[nodiscard]] virtual bool is_remark() { return false; }

    /// Fills in what a leg leaves to the lines above it. It comes before any test, and so for every line.
    virtual void complete() {}

    /// Returns false if the line has nothing to add.
    [[nodiscard]] virtual bool read() = 0;

    /// The same for a line that moved nothing, though it shows an amount.
    [[nodiscard]] virtual bool read_idle() { return false; }

    /// Says how the lines were read.
    virtual void finish() {}
};

/// Some fields of the table's line as one text, which may point into `room`. Empty if all are.
[[nodiscard]] inline std::string_view joined(const TableReader& table, std::span<const std::size_t> columns,
                                             char separator, std::string& room) {
    if (columns.size() == 1) return table[columns.front()];
    room.clear();
    for (const std::size_t column : columns) room.append(table[column]).push_back(separator);
    if (room.size() == columns.size()) return {};
    room.pop_back();
    return room;
}

} // namespace cli
