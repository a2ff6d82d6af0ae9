#pragma once

#include <tinprov/detail/mixtures/cells.hpp>
#include <tinprov/detail/mixtures/columns.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tinprov::detail {

/// A weight for each column: a *list* of the cells that are not zero, in order, or a *row* of all up to some column.
///
/// This heads a block, which is an array of such heads, and the elements fill the rest. So one load leads from a vertex
/// to all that it holds. A list is never empty.
struct alignas(32) Mixture {
    double total; ///< Of the weights.
    std::uint32_t owners;
    std::uint32_t size;   ///< Elements.
    std::uint32_t length; ///< Of the block.
    bool is_row;
    std::uint8_t start; ///< Of the elements in the block: 1, or 2 if that puts a long row on a cache line.

    /// The length of a block with room for `count` elements.
    template <class Element>
    [[nodiscard]] static std::size_t length_for(std::size_t count) {
        return 1 + (((count * sizeof(Element)) + sizeof(Mixture) - 1) / sizeof(Mixture));
    }

    template <class Element>
    [[nodiscard]] bool has_room(std::size_t count) const {
        return count * sizeof(Element) <= (length - std::size_t{start}) * sizeof(Mixture);
    }

    // NOLINTBEGIN(cppcoreguidelines-pro-type-reinterpret-cast): the elements are made by assignment, as they are
    // trivial.
    [[nodiscard]] std::span<Cell> list() { return {reinterpret_cast<Cell*>(this + 1), size}; }
    [[nodiscard]] std::span<double> row() { return {reinterpret_cast<double*>(this + start), size}; }
    [[nodiscard]] std::span<const Cell> list() const { return {reinterpret_cast<const Cell*>(this + 1), size}; }
    [[nodiscard]] std::span<const double> row() const { return {reinterpret_cast<const double*>(this + start), size}; }
    // NOLINTEND(cppcoreguidelines-pro-type-reinterpret-cast)

    /// Columns from here up are zero.
    [[nodiscard]] std::size_t width() const { return is_row ? size : std::size_t{list().back().tag} + 1; }

    [[nodiscard]] double at(Column column) const {
        if (is_row) return column < size ? row()[column] : 0;
        const std::size_t index = count_below(list(), column);
        return index < size && list()[index].tag == column ? list()[index].quantity() : 0;
    }

    /// Visits the columns whose weight is not zero, in order.
    void for_each(std::invocable<Column, double> auto visit) const {
        if (is_row) return for_each_weight(row(), visit);
        for (const Cell& cell : list())
            if (cell.quantity() > 0) visit(cell.tag, cell.quantity());
    }
};

} // namespace tinprov::detail
