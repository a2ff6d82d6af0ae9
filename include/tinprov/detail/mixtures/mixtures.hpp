#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/mixtures/columns.hpp>
#include <tinprov/detail/mixtures/weights.hpp>
#include <tinprov/kernels.hpp>
#include <tinprov/origin.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// What each vertex holds under proportional selection: the paper's Algorithm 3.
///
/// A *mixture* gives proportions only. An origin's share is its weight over the total weight, of the ledger's balance.
/// So sending leaves the source's mixture as it is, with nothing to cancel; receiving adds to the destination's without
/// rescaling it; and vertices share one until it is written to. A vertex that holds one origin has just its label.
class Mixtures {
    /// A label times two, or the address of a mixture plus one. It is `unknown_label`, so 0, at an empty vertex.
    class Handle {
    public:
        Handle() = default;
        explicit Handle(Label label) : bits_(std::uintptr_t{label} << 1U) {}
        explicit Handle(Mixture* mixture) : bits_(std::bit_cast<std::uintptr_t>(mixture) + 1) {}

        [[nodiscard]] bool is_mixed() const { return (bits_ & 1U) != 0; }
        [[nodiscard]] Label label() const { return static_cast<Label>(bits_ >> 1U); }
        [[nodiscard]] Mixture* mixture() const { return std::bit_cast<Mixture*>(bits_ - 1); }

        friend bool operator==(Handle, Handle) = default;

    private:
        std::uintptr_t bits_;
    };

public:
    static constexpr std::size_t vertex_bytes = sizeof(Handle);

    Mixtures(Layout layout, Kernels kernels) : weights_(layout, kernels) {}

    [[nodiscard]] Mixtures clone() const {
        Mixtures copy(weights_.emptied());
        copy.handles_ = handles_;
        copy.columns_ = columns_;
        std::unordered_map<const Mixture*, Mixture*> shared;
        for (Handle& handle : std::span(copy.handles_.data(), handles_.size())) {
            if (!handle.is_mixed()) continue;
            Mixture* alone = nullptr;
            Mixture*& twin = handle.mixture()->owners > 1 ? shared[handle.mixture()] : alone;
            if (twin == nullptr) twin = copy.weights_.copy_of(*handle.mixture());
            twin->owners = handle.mixture()->owners;
            handle = Handle(twin);
        }
        return copy;
    }

    void resize(std::size_t vertices) { grow(handles_, vertices); }

    [[nodiscard]] std::size_t bytes() const { return bytes_of(handles_) + columns_.bytes() + weights_.bytes(); }

    /// The most that `bytes()` can rise by in a `relay` and a `bear`.
    [[nodiscard]] std::size_t growth(VertexId source, VertexId destination, Label newborn) const {
        return weights_.growth(size(source) + size(destination) + 1, columns_.size() + 3) +
               columns_.growth({newborn, sole_label(source).value_or(0), sole_label(destination).value_or(0)});
    }

    /// `destination`, which holds `held`, receives `amount` of the source's mixture. A drained source is left empty.
    void relay(VertexId source, VertexId destination, double amount, double held, bool drains) {
        Handle& from = handles_[source];
        Handle& to = handles_[destination];
        if (held == 0) {
            to = from;
            if (to.is_mixed()) ++to.mixture()->owners;
        } else if (from != to) {
            if (drains && size(source) > size(destination)) { // Adding the smaller to the larger comes to the same.
                std::swap(from, to);
                std::swap(amount, held);
            }
            pour(to, held, from, amount);
        }
        if (drains) forget(source);
    }

    /// `v`, which holds `held`, receives `amount` of one origin.
    void bear(VertexId v, Label label, double amount, double held) {
        if (held == 0)
            handles_[v] = Handle(label);
        else if (handles_[v] != Handle(label))
            pour(handles_[v], held, Handle(label), amount);
    }

    /// Makes all that `v` holds `unknown`.
    void forget(VertexId v) {
        const Handle handle = std::exchange(handles_[v], Handle(unknown_label));
        if (handle.is_mixed()) weights_.release(handle.mixture());
    }

    /// Once every vertex is forgotten, lets the next origins have the first columns.
    void reuse_columns() { columns_.clear(); }

    /// Makes `unknown` all the cells of `v`'s list but those whose index `stays`, and leaves it room for `room`.
    void forget_all_but(VertexId v, std::predicate<std::size_t> auto stays, std::size_t room) {
        handles_[v] = Handle(weights_.keep(handles_[v].mixture(), stays, columns_.of(unknown_label), room));
    }

    /// The number of elements stored for `v`. In a list, that is its number of origins.
    [[nodiscard]] std::size_t size(VertexId v) const { return handles_[v].is_mixed() ? mixture(v).size : 1; }

    [[nodiscard]] std::optional<Label> sole_label(VertexId v) const {
        return handles_[v].is_mixed() ? std::nullopt : std::optional(handles_[v].label());
    }
    [[nodiscard]] bool is_unknown(VertexId v) const { return handles_[v] == Handle(unknown_label); }

    /// For a vertex that has a list.
    [[nodiscard]] std::span<const Cell> cells(VertexId v) const { return mixture(v).list(); }
    [[nodiscard]] const Columns& columns() const { return columns_; }

    /// Splits `amount` by the proportions at `v`, and visits the parts.
    void for_each(VertexId v, double amount, std::invocable<Label, double> auto visit) const {
        if (const auto label = sole_label(v)) return visit(*label, amount);
        const Mixture& held = mixture(v);
        held.for_each([&](Column column, double weight) {
            if (const double part = part_of(amount, weight, held.total); part > 0) visit(columns_.label(column), part);
        });
    }

    /// One of the parts that `for_each` visits, or 0. O(log size).
    [[nodiscard]] double part(VertexId v, double amount, Label label) const {
        if (const auto sole = sole_label(v)) return *sole == label ? amount : 0;
        const auto column = columns_.find(label);
        return column ? part_of(amount, mixture(v).at(*column), mixture(v).total) : 0;
    }

    void prefetch_vertex(std::size_t v) const { prefetch(handles_.data(), v); }
    void prefetch_mixture(VertexId v, std::size_t lines) const {
        if (!handles_[v].is_mixed()) return;
        for (std::size_t line = 0; line < lines; ++line)
            prefetch(handles_[v].mixture(), line * cache_line / sizeof(Mixture));
    }

    /// A mixture is written at its first owner, and the others give its number.
    void save(auto& out, std::size_t vertices) const {
        out.write(columns_.size());
        for (Column column = 0; column < columns_.size(); ++column) out.write(columns_.label(column));
        std::unordered_map<const Mixture*, std::int64_t> shared;
        std::int64_t written = 0;
        for (const Handle handle : std::span(handles_.data(), vertices)) {
            if (!handle.is_mixed()) {
                out.write(std::int64_t{handle.label()});
                continue;
            }
            const Mixture* const held = handle.mixture();
            const std::int64_t number =
                held->owners > 1 ? shared.try_emplace(held, written + 1).first->second : written + 1;
            out.write(-number);
            if (number <= written) continue;
            written = number;
            save(out, *held);
        }
    }

    void load(auto& in, std::size_t vertices, std::predicate<VertexId> auto holds_any) {
        for (std::size_t column = 0, count = in.count(); column < count; ++column)
            in.verify(columns_.of(in.label()) == column);
        std::vector<Mixture*> loaded;
        for (VertexId v = 0; v < vertices; ++v) {
            const auto code = in.template read<std::int32_t>();
            in.verify(code == 0 || holds_any(v));
            if (code >= 0) {
                handles_[v] = Handle(in.checked(static_cast<Label>(code)));
                continue;
            }
            const auto index = static_cast<std::uint32_t>(-(code + 1));
            in.verify(index <= loaded.size());
            if (index == loaded.size())
                loaded.push_back(load_mixture(in));
            else
                ++loaded[index]->owners;
            handles_[v] = Handle(loaded[index]);
        }
    }

private:
    explicit Mixtures(Weights weights) : weights_(std::move(weights)) {}

    [[nodiscard]] const Mixture& mixture(VertexId v) const { return *handles_[v].mixture(); }

    /// Until a vertex has sent anything its weights are its shares, and they come back unrounded.
    static double part_of(double amount, double weight, double total) {
        return amount == total ? weight : weight / total * amount;
    }

    static void save(auto& out, const Mixture& held) {
        out.write(held.total);
        Column next = 0;
        held.for_each([&](Column column, double weight) {
            out.write(column + 1 - next, weight);
            next = column + 1;
        });
        out.write(0);
    }

    [[nodiscard]] Mixture* load_mixture(auto& in) {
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

    [[gnu::noinline]] Mixture* mixture_of(Label label, double held) {
        const Cell cell = Cell::of(columns_.of(label), held);
        return weights_.make({&cell, 1}, held);
    }

    void pour(Handle& into, double held, Handle from, double amount) {
        Mixture* sum = into.is_mixed() ? into.mixture() : mixture_of(into.label(), held);
        // The weight of one unit rises whenever a vertex sends. Bring it back to 1 long before anything overflows.
        double total = sum->total;
        double unit = total == held ? 1 : total / held;
        if (unit > 0x1p128 || unit * (held + amount) > 0x1p1000) [[unlikely]] {
            sum = weights_.scale(sum, held / total);
            total = held;
            unit = 1;
        }
        const double weight = unit * amount;
        sum = from.is_mixed() ? weights_.add(sum, *from.mixture(), weight / from.mixture()->total)
                              : weights_.add(sum, columns_.of(from.label()), weight);
        sum->total = total + weight;
        into = Handle(sum);
    }

    Table<Handle> handles_; // By vertex.
    Columns columns_;
    Weights weights_;
};

} // namespace tinprov::detail
