#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/mixtures/cells.hpp>
#include <tinprov/detail/mixtures/columns.hpp>
#include <tinprov/detail/mixtures/weights.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Keeps the mixtures of all vertices: it reads, forgets, copies and saves them. `Mixtures` adds how they mix.
template <Weights W>
class MixtureStorage {
public:
    using Handle = typename W::Handle;

    explicit MixtureStorage(W weights) : weights_(std::move(weights)) {}

    /// `handle_of` gives copies of all of its handles, which become those of the clone.
    [[nodiscard]] MixtureStorage clone(std::size_t vertices, std::invocable<VertexId> auto handle_of) const {
        MixtureStorage copy(weights_.emptied());
        copy.columns_ = columns_;
        std::unordered_map<const void*, Handle> twins;
        for (VertexId v = 0; v < vertices; ++v) {
            Handle& handle = handle_of(v);
            if (!handle.is_mixed()) continue;
            const void* const shared = handle.shared_as();
            const auto twin = twins.find(shared);
            handle = twin == twins.end() ? copy.weights_.copy_of(handle) : copy.weights_.share(twin->second);
            if (shared != nullptr) twins.emplace(shared, handle);
        }
        return copy;
    }

    [[nodiscard]] std::size_t bytes() const { return columns_.bytes() + weights_.bytes(); }

    /// The most that `bytes()` can rise by in one move.
    [[nodiscard]] std::size_t growth(Handle from, Handle to, Label newborn) const {
        const auto label = [](Handle handle) { return handle.is_mixed() ? unknown_label : handle.label(); };
        return weights_.growth(size(from) + size(to) + 1, columns_.size() + 3) +
               columns_.growth({newborn, label(from), label(to)});
    }

    /// Makes all of it `unknown`.
    void forget(Handle& handle) {
        if (handle.is_mixed()) weights_.release(handle);
        handle = Handle(unknown_label);
    }

    /// Forgets every mixture without reading it, and keeps the memory. No mixed handle may be used again.
    void clear() {
        weights_.clear();
        columns_.clear();
    }

    /// Makes `unknown` all the cells of a list but those whose index `stays`, and leaves it room for `room`.
    void forget_all_but(Handle& list, std::predicate<std::size_t> auto stays, std::size_t room) {
        weights_.keep(list, stays, columns_.of(unknown_label), room);
    }

    /// The number of elements stored. In a list, that is its number of origins.
    [[nodiscard]] static std::size_t size(Handle handle) { return handle.is_mixed() ? handle.size() : 1; }
    [[nodiscard]] static bool is_unknown(Handle handle) {
        return !handle.is_mixed() && handle.label() == unknown_label;
    }

    [[nodiscard]] const Columns& columns() const { return columns_; }

    /// Splits `amount` by a mixture's proportions, and visits the parts.
    void for_each(Handle handle, double amount, std::invocable<Label, double> auto visit) const {
        if (!handle.is_mixed()) return visit(handle.label(), amount);
        handle.for_each([&, total = handle.total()](Column column, double weight) {
            if (const double part = part_of(amount, weight, total); part > 0) visit(columns_.label(column), part);
        });
    }

    /// One of the parts that `for_each` visits, or 0. O(log size).
    [[nodiscard]] double part(Handle handle, double amount, Label label) const {
        if (!handle.is_mixed()) return handle.label() == label ? amount : 0;
        const auto column = columns_.find(label);
        return column ? part_of(amount, handle.at(*column), handle.total()) : 0;
    }

    void prefetch_weights(Handle handle, std::size_t lines) const { weights_.prefetch_weights(handle, lines); }

    /// Calls `work`, which may change mixtures but not read their weights.
    void on_threads(std::size_t threads, std::invocable auto work) { weights_.on_threads(threads, work); }

    /// A mixture is written at its first owner, and the others give its number.
    void save(auto& out, std::size_t vertices, std::invocable<VertexId> auto handle_of) const {
        out.write(columns_.size());
        for (Column column = 0; column < columns_.size(); ++column) out.write(columns_.label(column));
        std::unordered_map<const void*, std::int64_t> shared;
        std::int64_t written = 0;
        for (VertexId v = 0; v < vertices; ++v) {
            const Handle handle = handle_of(v);
            if (!handle.is_mixed()) {
                out.write(std::int64_t{handle.label()});
                continue;
            }
            const std::int64_t number = handle.shared_as() == nullptr
                                            ? written + 1
                                            : shared.try_emplace(handle.shared_as(), written + 1).first->second;
            out.write(-number);
            if (number <= written) continue;
            written = number;
            save_weights(out, handle);
        }
    }

    void load(auto& in, std::size_t vertices, std::invocable<VertexId> auto handle_of,
              std::predicate<VertexId> auto holds_any) {
        for (std::size_t column = 0, count = in.count(); column < count; ++column)
            in.verify(columns_.of(in.label()) == column);
        std::vector<Handle> loaded;
        for (VertexId v = 0; v < vertices; ++v) {
            Handle& handle = handle_of(v);
            const auto code = in.template read<std::int32_t>();
            in.verify(code == 0 || holds_any(v));
            if (code >= 0) {
                handle = Handle(in.checked(static_cast<Label>(code)));
            } else if (const auto index = static_cast<std::uint32_t>(-(code + 1)); index < loaded.size()) {
                handle = weights_.share(loaded[index]);
            } else {
                in.verify(index == loaded.size());
                handle = load_weights(in);
                loaded.push_back(handle);
            }
        }
    }

protected:
    [[nodiscard]] W& weights() { return weights_; }
    [[nodiscard]] Column column_of(Label label) { return columns_.of(label); }

private:
    /// While a vertex's weights are its shares, they come back unrounded.
    static double part_of(double amount, double weight, double total) {
        return amount == total ? weight : weight / total * amount;
    }

    static void save_weights(auto& out, Handle handle) {
        out.write(handle.total());
        Column next = 0;
        handle.for_each([&](Column column, double weight) {
            out.write(column + 1 - next, weight);
            next = column + 1;
        });
        out.write(0);
    }

    [[nodiscard]] Handle load_weights(auto& in) {
        const auto total = in.template positive_quantity<double>();
        std::vector<Cell> cells;
        double sum = 0;
        for (Column next = 0;;) {
            const Column gap = in.below(columns_.size() - next + 1);
            if (gap == 0) break;
            next += gap;
            cells.push_back(Cell::of(next - 1, in.template positive_quantity<double>()));
            sum += cells.back().quantity();
        }
        in.verify(sum > total / 2 && sum / 2 < total);
        return weights_.make(cells, total);
    }

    Columns columns_;
    W weights_;
};

} // namespace tinprov::detail
