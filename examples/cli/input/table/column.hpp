#pragma once

#include <tinprov/detail/memory/table.hpp>

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace cli {

/// One value a row. The library's own array grows without being copied, so a table never exists twice.
template <class T>
using Column = tinprov::detail::PagedTable<T>;

using tinprov::detail::prefetch;

using RowIndex = std::uint32_t;

struct RowRange {
    std::size_t first;
    std::size_t end;
};

/// Frees the huge pages that lie wholly within a range. What they held is lost.
template <class T>
void discard(Column<T>& column, RowRange range) {
    if (column.size() == 0) return;
    void* first = column.data() + range.first;
    std::size_t bytes = (range.end - range.first) * sizeof(T);
    constexpr std::size_t page = tinprov::detail::huge_page;
    if (std::align(page, page, first, bytes) != nullptr) madvise(first, bytes / page * page, MADV_DONTNEED);
}

/// For a column that may be empty.
template <class T>
void copy_row(Column<T>& column, std::size_t from, std::size_t to) {
    if (column.size() > 0) column[to] = column[from];
}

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
