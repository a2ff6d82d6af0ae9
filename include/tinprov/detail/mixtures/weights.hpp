#pragma once

#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/memory/pool.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/mixtures/columns.hpp>
#include <tinprov/detail/sorted_runs.hpp>
#include <tinprov/kernels.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tinprov::detail {

enum class Layout : std::uint8_t {
    rows,     ///< The paper's dense vectors.
    lists,    ///< Its sparse ones.
    adaptive, ///< Lists, until one is full enough that a row is faster and not much larger.
};

/// A weight for each column: a row of all of them, or a list of those that are not zero.
struct Vector {
    Run run;
    bool is_row;
};

/// The elements of many `Vector`s, and the paper's vector sum on them.
///
/// A row is as wide as its last column needs, and starts on a cache line. Columns past its end are zero, so a new
/// origin widens only the rows that it reaches.
class Weights {
public:
    using Cell = Entry<double>;

    Weights(Layout layout, Kernels kernels) : layout_(layout), kernels_(kernels) {}

    [[nodiscard]] std::size_t bytes() const { return lists_.bytes() + rows_.bytes() + bytes_of(cells_); }

    /// The most that `bytes()` can rise by in sums of vectors with `size` elements in all, among `columns` columns.
    [[nodiscard]] std::size_t growth(std::size_t size, std::size_t columns) const {
        if (layout_ == Layout::rows) return rows_.growth(2 * columns);
        if (layout_ == Layout::lists) return lists_.growth(2 * size);
        return lists_.growth(3 * size) + rows_.growth(2 * std::min(columns, emptiest_row * size));
    }

    [[nodiscard]] Vector copy_of(const Vector& vector) {
        if (!vector.is_row) return {lists_.copy_of(list(vector)), false};
        const Vector copy{{rows_.allocate(vector.run.size), vector.run.size, 0, 0}, true};
        std::ranges::copy(row(vector), row(copy).begin());
        return copy;
    }

    void release(Vector& vector) {
        if (vector.is_row)
            rows_.release(vector.run.first, vector.run.size);
        else
            lists_.release(vector.run);
        vector = {};
    }

    void add(Vector& into, Column column, double weight) {
        if (column >= into.run.size || !into.is_row) fit(into, std::size_t{column} + 1, 1);
        if (into.is_row) {
            row(into)[column] += weight;
        } else {
            const Cell cell = Cell::of(column, weight);
            merge(into, {&cell, 1}, 1);
        }
    }

    /// into += factor * from, for two different vectors, of which only `into` may be empty.
    void add(Vector& into, const Vector& from, double factor) {
        if (width(from) > into.run.size || !into.is_row) fit(into, width(from), from.run.size);
        if (into.is_row && from.is_row) {
            kernels_.add_scaled(row(into).data(), row(from).data(), factor, from.run.size);
        } else if (into.is_row) {
            const std::span<double> sum = row(into);
            for (const Cell& cell : list(from)) sum[cell.tag] += factor * cell.quantity();
        } else {
            merge(into, from.is_row ? cells_of(from) : list(from), factor);
        }
    }

    void scale(const Vector& vector, double factor) {
        if (vector.is_row)
            for (double& weight : row(vector)) weight *= factor;
        else
            for (Cell& cell : lists_[vector.run]) cell.set(cell.quantity() * factor);
    }

    /// Removes the cells of a list for which `goes` holds.
    void erase_if(Vector& vector, std::predicate<const Cell&> auto goes) {
        const std::span<Cell> cells = lists_[vector.run];
        lists_.drop(vector.run, End::back, std::ranges::remove_if(cells, goes).size());
    }

    [[nodiscard]] double at(const Vector& vector, Column column) const {
        if (vector.is_row) return column < vector.run.size ? row(vector)[column] : 0;
        const std::size_t index = count_below(list(vector), column);
        return index < vector.run.size && list(vector)[index].tag == column ? list(vector)[index].quantity() : 0;
    }

    /// Visits the columns whose weight is not zero, in order.
    void for_each(const Vector& vector, std::invocable<Column, double> auto visit) const {
        for (std::uint32_t i = 0; i < vector.run.size; ++i) {
            const Cell cell = vector.is_row ? Cell::of(i, row(vector)[i]) : list(vector)[i];
            if (cell.quantity() > 0) visit(cell.tag, cell.quantity());
        }
    }

    [[nodiscard]] std::span<const Cell> list(const Vector& vector) const { return lists_[vector.run]; }

    void prefetch_start(const Vector& vector) const {
        const void* const start = vector.is_row ? static_cast<const void*>(row(vector).data()) : list(vector).data();
        const std::size_t bytes = vector.run.size * (vector.is_row ? sizeof(double) : sizeof(Cell));
        for (std::size_t at = 0; at < std::min(bytes, 6 * cache_line); at += cache_line)
            prefetch(static_cast<const std::byte*>(start) + at);
    }

private:
    using Rows = Pool<double, cache_line / sizeof(double)>;

    /// A list becomes a row when one cell in this many would be used, and a widening row a list below half that.
    static constexpr std::size_t fullest_list = 4;
    static constexpr std::size_t emptiest_row = 2 * fullest_list;

    [[nodiscard]] std::span<double> row(const Vector& vector) { return {rows_[vector.run.first], vector.run.size}; }
    [[nodiscard]] std::span<const double> row(const Vector& vector) const {
        return {rows_[vector.run.first], vector.run.size};
    }

    [[nodiscard]] std::size_t width(const Vector& vector) const {
        return vector.is_row || vector.run.empty() ? vector.run.size : std::size_t{list(vector).back().tag} + 1;
    }

    /// Valid until the next call.
    std::span<const Cell> cells_of(const Vector& vector) {
        if (vector.run.size > cells_.size()) grow(cells_, vector.run.size);
        std::size_t count = 0;
        for_each(vector, [&](Column column, double weight) { cells_[count++] = Cell::of(column, weight); });
        return {cells_.data(), count};
    }

    /// Readies a list, or a row that is too narrow, to take `count` elements below column `end`.
    void fit(Vector& vector, std::size_t end, std::size_t count) {
        if (layout_ == Layout::lists) return;
        end = std::max(end, width(vector));
        if (layout_ == Layout::adaptive && !vector.is_row) {
            const std::size_t used = std::max<std::size_t>(count, vector.run.size);
            if (used * fullest_list < std::max<std::size_t>(end, 16)) return;
        }
        change_form(vector, end, count);
    }

    [[gnu::noinline]] void change_form(Vector& vector, std::size_t end, std::size_t count) {
        Vector changed{};
        if (layout_ == Layout::adaptive && vector.is_row && count * emptiest_row < end) {
            const std::span<const Cell> cells = cells_of(vector);
            if ((cells.size() + count) * emptiest_row < end) {
                changed.run = lists_.copy_of(cells);
                release(vector);
                vector = changed;
                return;
            }
        }
        const std::size_t size = Rows::block_size(end);
        changed = {{rows_.allocate(size), static_cast<std::uint32_t>(size), 0, 0}, true};
        const std::span<double> cells = row(changed);
        std::ranges::fill(cells, 0.0);
        if (vector.is_row)
            std::ranges::copy(row(vector), cells.begin());
        else
            for (const Cell& cell : list(vector)) cells[cell.tag] = cell.quantity();
        release(vector);
        vector = changed;
    }

    void merge(Vector& into, std::span<const Cell> cells, double factor) {
        if (cells.empty()) return;
        const auto scaled = [factor](const Cell& cell) { return Cell::of(cell.tag, factor * cell.quantity()); };
        lists_.merge(into.run, lists_.overlap(into.run, cells), cells, scaled, [](const Cell& /*joined*/) {});
    }

    Layout layout_;
    Kernels kernels_;
    SortedRuns<Cell> lists_;
    Rows rows_;
    Table<Cell> cells_; // Scratch.
};

} // namespace tinprov::detail
