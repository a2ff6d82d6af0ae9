#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/pool.hpp>
#include <tinprov/detail/mixtures/cells.hpp>
#include <tinprov/detail/mixtures/columns.hpp>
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
/// A row is whole cache lines of weights and nothing else, and has one owner. All that a move must know to start on it
/// is in the handle, which lies beside the balance.
class Rows {
    struct alignas(cache_line) Line {
        static constexpr std::size_t width = cache_line / sizeof(double);
        std::array<double, width> weights;
    };

public:
    class Handle {
    public:
        Handle() = default;
        explicit Handle(Label label) : first_(nullptr), total_(0), lines_(0), label_(label) {}

        [[nodiscard]] bool is_mixed() const { return lines_ != 0; }
        [[nodiscard]] Label label() const { return label_; }
        [[nodiscard]] static const void* shared_as() { return nullptr; }

        [[nodiscard]] double total() const { return total_; }
        void set_total(double total) { total_ = total; }
        [[nodiscard]] std::size_t size() const { return lines_ * Line::width; }
        [[nodiscard]] double at(Column column) const { return column < size() ? row()[column] : 0; }
        void for_each(std::invocable<Column, double> auto visit) const { for_each_weight(row(), visit); }

        friend bool operator==(const Handle&, const Handle&) = default;

    private:
        friend Rows;

        Handle(std::span<Line> block, double total)
            : first_(block.data()), total_(total), lines_(static_cast<std::uint32_t>(block.size())), label_(0) {}

        [[nodiscard]] std::span<Line> block() const { return {first_, lines_}; }
        [[nodiscard]] std::span<double> row() const { return {std::bit_cast<double*>(first_), size()}; }

        Line* first_;
        double total_;
        std::uint32_t lines_;
        Label label_;
    };

    explicit Rows(Kernels kernels) : kernels_(kernels) {}

    [[nodiscard]] Rows emptied() const { return Rows(kernels_); }
    [[nodiscard]] std::size_t bytes() const { return pool_.bytes(); }
    [[nodiscard]] std::size_t growth(std::size_t /*size*/, std::size_t columns) const {
        return pool_.growth(2 * lines_for(columns + (columns / 8)));
    }

    [[nodiscard]] Handle make(std::span<const Cell> cells, double total) {
        const Handle made = row_of({}, lines_for(std::size_t{cells.back().tag} + 1), total);
        for (const Cell& cell : cells) made.row()[cell.tag] = cell.quantity();
        return made;
    }

    [[nodiscard]] Handle copy_of(const Handle& original) {
        return row_of(original.block(), original.lines_, original.total_);
    }
    [[nodiscard]] Handle share(const Handle& original) { return copy_of(original); }
    void release(const Handle& handle) { pool_.release(handle.block()); }

    void add(Handle& into, Column column, double weight) {
        if (column >= into.size()) [[unlikely]]
            widen(into, lines_for(std::size_t{column} + 1));
        into.row()[column] += weight;
    }

    void add(Handle& into, const Handle& from, double factor) {
        if (from.lines_ > into.lines_) [[unlikely]]
            widen(into, from.lines_);
        Access::add_scaled(kernels_, into.row().data(), from.row().data(), factor, from.size());
    }

    static void scale(Handle& handle, double factor) {
        for (double& weight : handle.row()) weight *= factor;
    }

    void prefetch_weights(const Handle& handle, std::size_t lines) const {
        const Line* const first = address_or(handle.is_mixed(), handle.first_, this);
        for (std::size_t line = 0; line < std::min(least_lines_, lines); ++line) prefetch(first, line);
    }

private:
    /// Up to this many lines, a new row is as wide as any other, and so need not move when more origins reach it.
    static constexpr std::size_t narrow = 8;

    static std::size_t lines_for(std::size_t columns) { return (columns + Line::width - 1) / Line::width; }

    Handle row_of(std::span<const Line> start, std::size_t lines, double total) {
        least_lines_ = std::max(least_lines_, std::min(lines, narrow));
        const std::span<Line> block = pool_.allocate(std::max(lines, least_lines_));
        for (std::size_t i = 0; i < block.size(); ++i) block[i] = i < start.size() ? start[i] : Line{};
        return {block, total};
    }

    [[gnu::noinline]] void widen(Handle& handle, std::size_t lines) {
        release(std::exchange(handle, row_of(handle.block(), lines, handle.total_)));
    }

    Kernels kernels_;
    Pool<Line, 8> pool_;
    std::size_t least_lines_ = 1;
};

} // namespace tinprov::detail
