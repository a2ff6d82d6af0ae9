#pragma once

#include <tinprov/detail/mixtures/cells.hpp>
#include <tinprov/detail/mixtures/columns.hpp>
#include <tinprov/detail/mixtures/label_or.hpp>
#include <tinprov/detail/mixtures/row_pool.hpp>
#include <tinprov/kernels.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace tinprov::detail {

/// The paper's dense vectors, as the weights of `Mixtures`.
///
/// A row is whole cache lines of doubles, and has one owner. The first two are its total and its number of lines, and
/// the others a weight for each column, up to the last that has reached it.
class Rows {
    static constexpr std::size_t line_width = cache_line / sizeof(double);
    static constexpr std::size_t head = 2;

    struct alignas(cache_line) Line {
        std::array<double, line_width> numbers;
    };

public:
    struct Handle : LabelOr<Line> {
        using LabelOr::LabelOr;

        [[nodiscard]] static const void* shared_as() { return nullptr; }
        [[nodiscard]] double total() const { return mixture()->numbers[0]; }
        void set_total(double total) const { mixture()->numbers[0] = total; }
        [[nodiscard]] std::size_t size() const { return (block(*this).size() * line_width) - head; }
        [[nodiscard]] double at(Column column) const { return column < size() ? weights(*this)[column] : 0; }
        void for_each(std::invocable<Column, double> auto visit) const { for_each_weight(weights(*this), visit); }
    };

    explicit Rows(Kernels kernels) : pool_(kernels) {}

    [[nodiscard]] Rows emptied() const { return Rows(pool_.kernels()); }
    [[nodiscard]] std::size_t bytes() const { return pool_.bytes(); }
    [[nodiscard]] std::size_t growth(std::size_t /*size*/, std::size_t columns) const {
        return pool_.growth(2 * lines_for(columns + (columns / 8)));
    }

    [[nodiscard]] Handle make(std::span<const Cell> cells, double total) {
        const Handle made = row_of({}, lines_for(std::size_t{cells.back().tag} + 1));
        made.set_total(total);
        for (const Cell& cell : cells) weights(made)[cell.tag] = cell.quantity();
        return made;
    }

    [[nodiscard]] Handle copy_of(Handle original) { return row_of(with_head(original), block(original).size()); }
    [[nodiscard]] Handle share(Handle original) { return copy_of(original); }
    void release(Handle row) { pool_.release_row(block(row)); }

    void add(Handle& into, Column column, double weight) {
        if (column >= into.size()) [[unlikely]]
            widen(into, std::size_t{column} + 1);
        pool_.add(numbers(into), head + column, weight);
    }

    /// The kernel is fastest on whole lines, so it adds the heads too.
    void add(Handle& into, Handle from, double factor) {
        if (from.size() > into.size()) [[unlikely]]
            widen(into, from.size());
        const double lines = length(into);
        pool_.add(numbers(into), with_head(from), factor);
        length(into) = lines;
    }

    [[gnu::noinline]] void scale(Handle row, double factor) {
        const double lines = length(row);
        pool_.scale(with_head(row), factor);
        length(row) = lines;
    }

    void on_threads(std::size_t threads, std::invocable auto work) { pool_.on_threads(threads, head, work); }

    void prefetch_weights(Handle handle, std::size_t lines) const {
        const Line* const first = address_or(handle.is_mixed(), handle.mixture(), this);
        for (std::size_t line = 0; line < std::min(most_lines_, lines); ++line) prefetch(first, line);
    }

private:
    static std::size_t lines_for(std::size_t columns) { return (head + columns + line_width - 1) / line_width; }

    static double* numbers(Handle row) { return std::bit_cast<double*>(row.mixture()); }
    static double& length(Handle row) { return row.mixture()->numbers[1]; }
    static std::span<Line> block(Handle row) { return {row.mixture(), static_cast<std::uint32_t>(length(row))}; }
    static std::span<double> weights(Handle row) { return {numbers(row) + head, row.size()}; }
    static std::span<double> with_head(Handle row) { return {numbers(row), head + row.size()}; }

    /// `start` is the head and the weights of another row, or empty.
    [[gnu::noinline]] Handle row_of(std::span<const double> start, std::size_t lines) {
        most_lines_ = std::max(most_lines_, lines);
        const std::span<Line> fresh = pool_.allocate(lines);
        std::ranges::fill(fresh.subspan(start.size() / line_width), Line{});
        const Handle row(fresh.data());
        if (!start.empty()) {
            pool_.copy(numbers(row), start);
            row.set_total(start.front());
        }
        length(row) = static_cast<std::uint32_t>(fresh.size());
        return row;
    }

    [[gnu::noinline]] void widen(Handle& row, std::size_t columns) {
        release(std::exchange(row, row_of(with_head(row), lines_for(columns))));
    }

    RowPool<Line, 8> pool_;
    std::size_t most_lines_ = 1;
};

} // namespace tinprov::detail
