#pragma once

#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/mixtures/cells.hpp>
#include <tinprov/detail/mixtures/columns.hpp>
#include <tinprov/detail/mixtures/label_or.hpp>
#include <tinprov/detail/mixtures/mixture.hpp>
#include <tinprov/detail/mixtures/row_pool.hpp>
#include <tinprov/kernels.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace tinprov::detail {

enum class Layout : std::uint8_t {
    lists,    ///< Always.
    adaptive, ///< Lists, until one is so full that a row, which is faster, is no larger.
};

/// The paper's sparse vectors, as the weights of `Mixtures`. Vertices share a `Mixture` until one of them changes it.
///
/// Within, a change returns the caller's new mixture, which is the same if that had one owner and enough room.
class Lists {
public:
    struct Handle : LabelOr<Mixture> {
        using LabelOr::LabelOr;

        [[nodiscard]] const void* shared_as() const { return mixture()->owners > 1 ? mixture() : nullptr; }
        [[nodiscard]] double total() const { return mixture()->total; }
        void set_total(double total) const { mixture()->total = total; }
        [[nodiscard]] std::size_t size() const { return mixture()->size; }
        [[nodiscard]] double at(Column column) const { return mixture()->at(column); }
        void for_each(std::invocable<Column, double> auto visit) const { mixture()->for_each(visit); }

        /// Under `Layout::lists`.
        [[nodiscard]] std::span<const Cell> cells() const { return mixture()->list(); }
    };

    Lists(Layout layout, Kernels kernels) : layout_(layout), pool_(kernels) {}

    [[nodiscard]] Lists emptied() const { return {layout_, pool_.kernels()}; }
    [[nodiscard]] std::size_t bytes() const { return pool_.bytes() + bytes_of(merged_) + bytes_of(unpacked_); }

    [[nodiscard]] std::size_t growth(std::size_t size, std::size_t columns) const {
        const std::size_t width = layout_ == Layout::lists ? 0 : std::min(columns, emptiest_row * size);
        return pool_.growth(Mixture::length_for<Cell>(2 * size) + Mixture::length_for<double>(2 * width)) +
               (4 * size * sizeof(Cell));
    }

    [[nodiscard]] Handle make(std::span<const Cell> cells, double total) {
        const std::size_t width = std::size_t{cells.back().tag} + 1;
        Mixture* const made = is_better_as_row(cells.size(), width) ? row_of(cells, width) : list_of(cells, 1);
        made->total = total;
        return Handle{made};
    }

    [[nodiscard]] Handle copy_of(Handle original) { return Handle{copy_of(*original.mixture())}; }

    [[nodiscard]] static Handle share(Handle original) {
        ++original.mixture()->owners;
        return original;
    }

    void release(Handle handle) { release(handle.mixture()); }

    void add(Handle& into, Column column, double weight) {
        if (is_own_row(*into.mixture(), std::size_t{column} + 1))
            pool_.add(into.mixture()->row().data(), column, weight);
        else
            into = Handle(add_elsewhere(into.mixture(), Cell::of(column, weight)));
    }

    void add(Handle& into, Handle from, double factor) {
        const Mixture& added = *from.mixture();
        if (added.is_row && is_own_row(*into.mixture(), added.size))
            pool_.add(into.mixture()->row().data(), added.row(), factor);
        else
            into = Handle(add_unlike(into.mixture(), added, factor));
    }

    [[gnu::noinline]] void scale(Handle& handle, double factor) {
        if (handle.mixture()->owners > 1) release(std::exchange(handle, copy_of(handle)));
        if (Mixture& own = *handle.mixture(); own.is_row)
            pool_.scale(own.row(), factor);
        else
            for (Cell& cell : own.list()) cell.set(cell.quantity() * factor);
    }

    /// Only rows are shared out. Lists are merged by the calling thread.
    void on_threads(std::size_t threads, std::invocable auto work) { pool_.on_threads(threads, 0, work); }

    /// Releases all at once.
    void clear() { pool_.clear(); }

    void prefetch_weights(Handle handle, std::size_t lines) const {
        const Mixture* const first = address_or(handle.is_mixed(), handle.mixture(), this);
        for (std::size_t line = 0; line < lines; ++line) prefetch(first, line * cache_line / sizeof(Mixture));
    }

    /// Keeps the cells of a list whose index `stays`, and gives the weight of the others to column `heir`, which must
    /// not stay. The result has room for `room` cells, and the loop no branch to mispredict.
    void keep(Handle& list, std::predicate<std::size_t> auto stays, Column heir, std::size_t room) {
        const std::span<const Cell> cells = list.cells();
        Mixture* const rest = allocate<Cell>(room);
        Cell* const kept = rest->list().data();
        double lost = 0;
        std::size_t count = 0;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const bool is_kept = stays(i);
            lost += only_if(!is_kept, cells[i].quantity());
            kept[count] = cells[i];
            count += static_cast<std::size_t>(is_kept);
        }
        rest->size = static_cast<std::uint32_t>(count);
        list = Handle(add_to_list(replace(list.mixture(), rest), Cell::of(heir, lost)));
    }

private:
    /// A row that widens becomes a list again if it would use under one cell in this many.
    static constexpr std::size_t emptiest_row = 3;

    static bool is_own_row(const Mixture& mixture, std::size_t width) {
        return mixture.is_row && mixture.owners == 1 && width <= mixture.size;
    }

    [[nodiscard]] bool is_better_as_row(std::size_t cells, std::size_t width) const {
        return layout_ == Layout::adaptive && cells * sizeof(Cell) >= std::max<std::size_t>(width, 12) * sizeof(double);
    }

    /// With one owner and no elements.
    template <class Element>
    Mixture* allocate(std::size_t room) {
        constexpr bool is_row = std::same_as<Element, double>;
        const bool is_long_row = is_row && room > 64; // A vector that straddles two cache lines costs twice.
        const std::span<Mixture> block = pool_.allocate(Mixture::length_for<Element>(room) + (is_long_row ? 1 : 0));
        const bool skips = is_long_row && std::bit_cast<std::uintptr_t>(block.data()) % cache_line == 0;
        block[0] = {
            0, 1, 0, static_cast<std::uint32_t>(block.size()), is_row, static_cast<std::uint8_t>(skips ? 2 : 1)};
        return block.data();
    }

    void release(Mixture* mixture) {
        if (--mixture->owners > 0) return;
        if (mixture->is_row)
            pool_.release_row({mixture, mixture->length});
        else
            pool_.release({mixture, mixture->length});
    }

    Mixture* copy_of(const Mixture& original) {
        Mixture* const copy = original.is_row ? row_of(original.row(), original.size) : list_of(original.list(), 0);
        copy->total = original.total;
        return copy;
    }

    Mixture* replace(Mixture* old, Mixture* successor) {
        successor->total = old->total;
        release(old);
        return successor;
    }

    Mixture* list_of(std::span<const Cell> cells, std::size_t spare) {
        Mixture* const made = allocate<Cell>(cells.size() + spare);
        made->size = static_cast<std::uint32_t>(cells.size());
        std::ranges::copy(cells, made->list().data());
        return made;
    }

    /// A row ends on a whole vector register, so that the kernel has no scalar tail.
    static void pad(Mixture& row, std::size_t width) {
        const std::size_t old = std::exchange(row.size, static_cast<std::uint32_t>((width + 3) / 4 * 4));
        std::ranges::fill(row.row().subspan(old), 0.0);
    }

    Mixture* row_of(std::span<const double> weights, std::size_t width) {
        Mixture* const made = allocate<double>(width);
        made->size = static_cast<std::uint32_t>(weights.size());
        pool_.copy(made->row().data(), weights);
        pad(*made, width);
        return made;
    }

    Mixture* row_of(std::span<const Cell> cells, std::size_t width) {
        Mixture* const made = allocate<double>(width);
        pad(*made, width);
        for (const Cell& cell : cells) made->row()[cell.tag] = cell.quantity();
        return made;
    }

    static Cell* scratch(Table<Cell>& table, std::size_t count) {
        if (count > table.size()) grow(table, 2 * count);
        return table.data();
    }

    /// Valid until the next call.
    std::span<const Cell> cells_of(const Mixture& mixture) {
        if (!mixture.is_row) return mixture.list();
        pool_.settle();
        Cell* const cells = scratch(unpacked_, mixture.size);
        cells[0] = {}; // Should every weight have underflowed, a list still has a cell.
        std::size_t count = 0;
        for (Column column = 0; const double weight : mixture.row()) {
            cells[count] = Cell::of(column++, weight);
            count += static_cast<std::size_t>(weight > 0);
        }
        return {cells, std::max<std::size_t>(count, 1)};
    }

    /// Gives `mixture` the better layout for taking `count` elements below column `end`. A row is then the caller's
    /// own, and wide enough.
    Mixture* fit(Mixture* mixture, std::size_t end, std::size_t count) {
        const std::size_t width = std::max(end, mixture->width());
        if (mixture->is_row) return is_own_row(*mixture, end) ? mixture : refit_row(mixture, width, count);
        if (!is_better_as_row(std::max<std::size_t>(count, mixture->size), width)) return mixture;
        return replace(mixture, row_of(mixture->list(), width));
    }

    Mixture* refit_row(Mixture* row, std::size_t width, std::size_t count) {
        if (row->owners == 1 && row->has_room<double>(width)) {
            pad(*row, width);
            return row;
        }
        if (width > row->size + (row->size / 8) && count * emptiest_row < width)
            if (const std::span<const Cell> cells = cells_of(*row); (cells.size() + count) * emptiest_row < width)
                return replace(row, list_of(cells, count));
        return replace(row, row_of(row->row(), width));
    }

    /// Makes a list the caller's own, with room for `more` cells.
    Mixture* make_room(Mixture* list, std::size_t more) {
        if (list->owners == 1 && list->has_room<Cell>(list->size + more)) [[likely]]
            return list;
        return move_to_larger(list, more);
    }

    /// One that was shared is likely to be shared again before it grows much.
    [[gnu::noinline]] Mixture* move_to_larger(Mixture* list, std::size_t more) {
        const std::size_t size = list->size;
        return replace(list, list_of(list->list(), more + (list->owners > 1 ? 0 : std::min(size, 16 + (size / 32)))));
    }

    Mixture* add_to_list(Mixture* list, const Cell& cell) {
        const std::size_t index = count_below(list->list(), cell.tag);
        if (index < list->size && list->list()[index].tag == cell.tag) {
            list = make_room(list, 0);
            list->list()[index].add(cell.quantity());
        } else {
            list = make_room(list, 1);
            ++list->size;
            const std::span<Cell> rest = list->list().subspan(index);
            std::copy_backward(rest.begin(), rest.end() - 1, rest.end());
            rest.front() = cell;
        }
        return list;
    }

    [[gnu::noinline, gnu::flatten]] Mixture* add_elsewhere(Mixture* into, Cell cell) {
        if (layout_ != Layout::lists) into = fit(into, std::size_t{cell.tag} + 1, 1);
        if (!into->is_row) return add_to_list(into, cell);
        pool_.add(into->row().data(), cell.tag, cell.quantity());
        return into;
    }

    [[gnu::noinline]] Mixture* add_unlike(Mixture* into, const Mixture& from, double factor) {
        if (layout_ != Layout::lists) into = fit(into, from.width(), from.size);
        if (!into->is_row) {
            const std::span<const Cell> cells = cells_of(from);
            return 16 * cells.size() < into->size ? add_few(into, cells, factor) : merge(into, cells, factor);
        }
        double* const sum = into->row().data();
        if (from.is_row)
            pool_.add(sum, from.row(), factor);
        else
            for (const Cell& cell : from.list()) pool_.add(sum, cell.tag, cell.quantity(), factor);
        return into;
    }

    Mixture* add_few(Mixture* list, std::span<const Cell> cells, double factor) {
        list = make_room(list, cells.size());
        list->size +=
            static_cast<std::uint32_t>(add_in_place(list->list(), cells, factor, scratch(merged_, cells.size())));
        return list;
    }

    Mixture* merge(Mixture* list, std::span<const Cell> cells, double factor) {
        Cell* const first = scratch(merged_, list->size + cells.size());
        const std::span<const Cell> merged(first, sum_of_lists(list->list(), cells, factor, first));
        if (list->owners > 1 || !list->has_room<Cell>(merged.size())) return replace(list, list_of(merged, 1));
        list->size = static_cast<std::uint32_t>(merged.size());
        std::ranges::copy(merged, list->list().data());
        return list;
    }

    Layout layout_;
    RowPool<Mixture, 16> pool_;
    Table<Cell> merged_;   // Scratch.
    Table<Cell> unpacked_; // Likewise.
};

} // namespace tinprov::detail
