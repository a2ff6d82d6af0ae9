// Sums of lists of cells, each in order of column and with no column twice.
#pragma once

#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/memory/search.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tinprov::detail {

using Cell = Entry<double>;

/// Visits the columns of a row whose weight is not zero.
void for_each_weight(std::span<const double> row, std::invocable<std::uint32_t, double> auto visit) {
    for (std::uint32_t column = 0; column < row.size(); ++column)
        if (row[column] > 0) visit(column, row[column]);
}

/// `holds ? weight : 0`, of which compilers would make a branch.
[[nodiscard]] inline double only_if(bool holds, double weight) {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(weight) & -static_cast<std::uint64_t>(holds));
}

/// Adds `factor` times a few cells, for which there must be room past `held` and in `scratch`, and returns how many are
/// new. It searches for each, and moves only what lies past the first that is new.
[[nodiscard]] inline std::size_t add_in_place(std::span<Cell> held, std::span<const Cell> cells, double factor,
                                              Cell* scratch) {
    std::size_t count = 0;
    for (const Cell& cell : cells) {
        const std::size_t index = count_below(held, cell.tag);
        if (index < held.size() && held[index].tag == cell.tag)
            held[index].add(factor * cell.quantity());
        else
            scratch[count++] = Cell::of(cell.tag, factor * cell.quantity());
    }
    for (std::size_t left = count; left > 0; --left) {
        Cell* const end = held.data() + held.size();
        held = held.first(count_below(held, scratch[left - 1].tag));
        *(std::copy_backward(held.data() + held.size(), end, end + left) - 1) = scratch[left - 1];
    }
    return count;
}

/// Writes held + factor * cells, and returns the end of that.
///
/// Short lists of like length interleave at random, and get a loop with no branch. Others have long stretches, which
/// branches follow faster.
[[nodiscard]] inline Cell* sum_of_lists(std::span<const Cell> held, std::span<const Cell> cells, double factor,
                                        Cell* out) {
    auto next = held.begin();
    auto arriving = cells.begin();
    if (held.size() < std::min<std::size_t>(4 * cells.size(), 256) && cells.size() < 4 * held.size()) {
        while (next != held.end() && arriving != cells.end()) {
            const bool is_held = next->tag <= arriving->tag;
            const bool arrives = arriving->tag <= next->tag;
            *out++ = Cell::of(std::min(next->tag, arriving->tag),
                              only_if(is_held, next->quantity()) + (factor * only_if(arrives, arriving->quantity())));
            next += static_cast<std::ptrdiff_t>(is_held);
            arriving += static_cast<std::ptrdiff_t>(arrives);
        }
    }
    for (; arriving != cells.end(); ++arriving, ++out) {
        while (next != held.end() && next->tag < arriving->tag) *out++ = *next++;
        const double before = next != held.end() && next->tag == arriving->tag ? next++->quantity() : 0;
        *out = Cell::of(arriving->tag, before + (factor * arriving->quantity()));
    }
    return std::copy(next, held.end(), out);
}

} // namespace tinprov::detail
