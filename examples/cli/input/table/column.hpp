#pragma once

#include <tinprov/detail/memory/table.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace cli {

/// One value a row. The library's own array grows without being copied, so a table never exists twice.
template <class T>
using Column = tinprov::detail::PagedTable<T>;

using RowIndex = std::uint32_t;

/// Row i becomes what row `order[i]` was. A column may be empty, which stands for zeros.
template <class T>
void reorder(Column<T>& column, std::span<const RowIndex> order) {
    if (column.size() == 0) return;
    Column<T> ordered;
    ordered.resize(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) ordered[i] = column[order[i]];
    column = std::move(ordered);
}

} // namespace cli
