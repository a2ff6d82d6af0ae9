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
#include <variant>

namespace tinprov::detail {

enum class Layout : std::uint8_t {
    rows,     ///< The paper's dense vectors.
    lists,    ///< Its sparse ones.
    adaptive, ///< Lists, until one is full enough that a row is faster and not much larger.
};

using Cell = Entry<double>;
using List = Run<Cell>;
using Row = Run<double>;

/// A weight for each column: a list of those that are not zero, or a row of all.
using Vector = std::variant<List, Row>;

/// The elements of many `Vector`s, and the paper's vector sum on them.
///
/// A row is as wide as its last column needs, and starts on a cache line. Columns past its end are zero, so a new
/// origin widens only the rows that it reaches.
class Weights {
public:
    Weights(Layout layout, Kernels kernels) : layout_(layout), kernels_(kernels) {}

    /// With the same settings, and no vectors.
    [[nodiscard]] Weights emptied() const { return {layout_, kernels_}; }

    [[nodiscard]] std::size_t bytes() const { return lists_.bytes() + rows_.bytes() + bytes_of(cells_); }

    /// The most that `bytes()` can rise by in sums of vectors with `size` elements in all, among `columns` columns.
    [[nodiscard]] std::size_t growth(std::size_t size, std::size_t columns) const {
        if (layout_ == Layout::rows) return rows_.growth(2 * columns);
        if (layout_ == Layout::lists) return lists_.growth(2 * size);
        return lists_.growth(3 * size) + rows_.growth(2 * std::min(columns, emptiest_row * size));
    }

    /// The number of elements stored.
    [[nodiscard]] static std::size_t size(const Vector& vector) {
        return std::visit([](const auto& run) { return std::size_t{run.size}; }, vector);
    }

    /// `vector` may belong to other weights.
    [[nodiscard]] Vector copy_of(const Vector& vector) {
        if (const auto* list = std::get_if<List>(&vector)) return lists_.copy_of(list->all());
        const Row& row = std::get<Row>(vector);
        const Row copy = new_row(row.size);
        std::copy_n(row.first, row.size, copy.first);
        return copy;
    }

    /// From cells in order of column, of which there is at least one.
    [[nodiscard]] Vector vector_of(std::span<const Cell> cells) {
        Vector vector = lists_.copy_of(cells);
        fit(vector, width(vector), cells.size());
        return vector;
    }

    void release(Vector& vector) {
        if (auto* list = std::get_if<List>(&vector))
            lists_.release(*list);
        else
            rows_.release(std::get<Row>(vector).all());
        vector = {};
    }

    void add(Vector& into, Column column, double weight) {
        if (const auto* row = std::get_if<Row>(&into); row != nullptr && column < row->size)
            row->first[column] += weight;
        else
            add_elsewhere(into, column, weight);
    }

    /// into += factor * from, for two different vectors.
    void add(Vector& into, const Vector& from, double factor) {
        const auto* const sum = std::get_if<Row>(&into);
        const auto* const row = std::get_if<Row>(&from);
        if (sum != nullptr && row != nullptr && row->size <= sum->size)
            Access::add_scaled(kernels_, sum->first, row->first, factor, row->size);
        else
            add_unlike(into, from, factor);
    }

    [[gnu::noinline]] static void scale(const Vector& vector, double factor) {
        if (const auto* list = std::get_if<List>(&vector))
            for (Cell& cell : list->all()) cell.set(cell.quantity() * factor);
        else
            for (double& weight : std::get<Row>(vector).all()) weight *= factor;
    }

    /// Removes the cells whose flag is 0 and not 1, and returns their weight. The loop has no branch to mispredict.
    double keep(List& list, std::span<const std::uint8_t> flags) {
        const std::span<Cell> cells = list.all();
        double lost = 0;
        std::size_t kept = 0;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            lost += cells[i].quantity() * (1 - flags[i]);
            cells[kept] = cells[i];
            kept += flags[i];
        }
        lists_.drop(list, End::back, list.size - kept);
        return lost;
    }

    [[nodiscard]] static double at(const Vector& vector, Column column) {
        if (const auto* row = std::get_if<Row>(&vector)) return column < row->size ? row->first[column] : 0;
        const std::span<const Cell> cells = std::get<List>(vector).all();
        const std::size_t index = count_below(cells, column);
        return index < cells.size() && cells[index].tag == column ? cells[index].quantity() : 0;
    }

    /// Visits the columns whose weight is not zero, in order.
    static void for_each(const Vector& vector, std::invocable<Column, double> auto visit) {
        if (const auto* list = std::get_if<List>(&vector)) {
            for (const Cell& cell : list->all())
                if (cell.quantity() > 0) visit(cell.tag, cell.quantity());
        } else {
            for (Column column = 0; const double weight : std::get<Row>(vector).all())
                if (++column; weight > 0) visit(column - 1, weight);
        }
    }

    static void prefetch_start(const Vector& vector) {
        const auto* const start = std::visit([](const auto& run) { return std::as_bytes(run.all()).data(); }, vector);
        for (std::size_t line = 0; line < 5; ++line) prefetch(start, line * cache_line);
    }

private:
    /// A list becomes a row when one cell in this many would be used, and a widening row a list below half that.
    static constexpr std::size_t fullest_list = 2;
    static constexpr std::size_t emptiest_row = 2 * fullest_list;

    static std::size_t width(const Vector& vector) {
        const auto* const list = std::get_if<List>(&vector);
        return list == nullptr || list->empty() ? size(vector) : std::size_t{list->all().back().tag} + 1;
    }

    Row new_row(std::size_t width) {
        const std::span<double> block = rows_.allocate(width);
        return {block.data(), static_cast<std::uint32_t>(block.size()), 0, 0};
    }

    /// Valid until the next call.
    std::span<const Cell> cells_of(const Vector& vector) {
        if (const auto* list = std::get_if<List>(&vector)) return list->all();
        if (size(vector) > cells_.size()) grow(cells_, size(vector));
        std::size_t count = 0;
        Cell* const cells = cells_.data();
        for (Column column = 0; const double weight : std::get<Row>(vector).all()) {
            cells[count] = Cell::of(column++, weight);
            count += static_cast<std::size_t>(weight > 0);
        }
        return {cells_.data(), count};
    }

    [[gnu::noinline, gnu::flatten]] void add_elsewhere(Vector& into, Column column, double weight) {
        fit(into, std::size_t{column} + 1, 1);
        if (auto* list = std::get_if<List>(&into))
            lists_.add(*list, Cell::of(column, weight));
        else
            std::get<Row>(into).first[column] += weight;
    }

    [[gnu::noinline]] void add_unlike(Vector& into, const Vector& from, double factor) {
        fit(into, width(from), size(from));
        if (auto* list = std::get_if<List>(&into)) {
            const std::span<const Cell> cells = cells_of(from);
            const auto scaled = [factor](const Cell& cell) { return Cell::of(cell.tag, factor * cell.quantity()); };
            if (!cells.empty())
                lists_.merge(*list, SortedRuns<Cell>::overlap(*list, cells), cells, scaled, [](const Cell&) {});
        } else if (const auto* row = std::get_if<Row>(&from)) {
            Access::add_scaled(kernels_, std::get<Row>(into).first, row->first, factor, row->size);
        } else {
            double* const sum = std::get<Row>(into).first;
            for (const Cell& cell : std::get<List>(from).all()) sum[cell.tag] += factor * cell.quantity();
        }
    }

    /// Readies a vector to take `count` elements below column `end`.
    void fit(Vector& vector, std::size_t end, std::size_t count) {
        if (layout_ == Layout::lists) return;
        if (const auto* list = std::get_if<List>(&vector)) {
            const std::size_t room = std::max<std::size_t>(count, list->size) * fullest_list;
            if (layout_ == Layout::rows || (room >= std::max<std::size_t>(end, 16) && room >= width(vector)))
                make_row(vector, std::max(end, width(vector)));
        } else if (end > size(vector)) {
            widen(vector, end, count);
        }
    }

    [[gnu::noinline]] void widen(Vector& row, std::size_t end, std::size_t count) {
        if (layout_ == Layout::adaptive && count * emptiest_row < end) {
            if (const std::span<const Cell> cells = cells_of(row); (cells.size() + count) * emptiest_row < end) {
                release(row);
                row = lists_.copy_of(cells);
                return;
            }
        }
        make_row(row, end);
    }

    [[gnu::noinline]] void make_row(Vector& vector, std::size_t width) {
        const Row row = new_row(width);
        if (const auto* list = std::get_if<List>(&vector)) {
            std::fill_n(row.first, row.size, 0.0);
            for (const Cell& cell : list->all()) row.first[cell.tag] = cell.quantity();
        } else {
            std::fill(std::copy_n(std::get<Row>(vector).first, size(vector), row.first), row.first + row.size, 0.0);
        }
        release(vector);
        vector = row;
    }

    Layout layout_;
    Kernels kernels_;
    SortedRuns<Cell> lists_;
    Pool<double, cache_line / sizeof(double)> rows_;
    Table<Cell> cells_; // Scratch.
};

} // namespace tinprov::detail
