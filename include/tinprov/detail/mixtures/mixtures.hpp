#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/mixtures/columns.hpp>
#include <tinprov/detail/mixtures/weights.hpp>
#include <tinprov/kernels.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// What each vertex holds under proportional selection: the paper's Algorithm 3.
///
/// A *mixture* gives proportions only. An origin's share is its weight over the total weight, of the ledger's balance.
/// So sending leaves the source's mixture as it is, with nothing to cancel; receiving adds to the destination's without
/// rescaling it; and vertices share one until it is written to. A vertex that holds one origin has just its label.
class Mixtures {
    /// A label, or `mixed` plus an index into `mixtures_`. It is `unknown_label` at an empty vertex.
    using Handle = std::uint32_t;

public:
    static constexpr std::size_t vertex_bytes = sizeof(Handle);

    Mixtures(Layout layout, Kernels kernels) : weights_(layout, kernels) {}

    [[nodiscard]] Mixtures clone() const {
        Mixtures copy(weights_.emptied());
        copy.handles_ = handles_;
        copy.mixtures_ = mixtures_;
        copy.vacant_ = vacant_;
        copy.columns_ = columns_;
        for (Mixture& each : std::span(copy.mixtures_.data(), mixtures_.size()))
            each.vector = copy.weights_.copy_of(each.vector);
        return copy;
    }

    void resize(std::size_t vertices) { grow(handles_, vertices); }

    [[nodiscard]] std::size_t bytes() const {
        return bytes_of(handles_) + bytes_of(mixtures_) + bytes_of(vacant_) + columns_.bytes() + weights_.bytes();
    }

    /// The most that `bytes()` can rise by in a `relay` and a `bear`.
    [[nodiscard]] std::size_t growth(VertexId source, VertexId destination, Label newborn) const {
        return weights_.growth(size(source) + size(destination) + 1, columns_.size() + 3) +
               columns_.growth({newborn, sole_label(source).value_or(0), sole_label(destination).value_or(0)}) +
               growth_of(mixtures_, 1) + growth_of(vacant_, 2);
    }

    /// `destination`, which holds `held`, receives `amount` of the source's mixture. A drained source is left empty.
    void relay(VertexId source, VertexId destination, double amount, double held, bool drains) {
        Handle& from = handles_[source];
        Handle& to = handles_[destination];
        if (held == 0) {
            to = from;
            if (is_mixed(to)) ++mixture(to).owners;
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
            handles_[v] = label;
        else if (handles_[v] != label)
            pour(handles_[v], held, label, amount);
    }

    /// Makes all that `v` holds `unknown`.
    void forget(VertexId v) {
        const Handle handle = std::exchange(handles_[v], unknown_label);
        if (is_mixed(handle) && --mixture(handle).owners == 0) vacate(handle);
    }

    /// Once every vertex is forgotten, lets the next origins have the first columns.
    void reuse_columns() { columns_.clear(); }

    /// Makes `unknown` the cells of `v` whose flag is 0. `v` has a list, and has just been poured into.
    void forget_all_but(VertexId v, std::span<const std::uint8_t> flags) {
        Vector& vector = mixture(handles_[v]).vector;
        const double lost = weights_.keep(std::get<List>(vector), flags);
        weights_.add(vector, columns_.of(unknown_label), lost);
    }

    /// The number of elements stored for `v`. In a list, that is its number of origins.
    [[nodiscard]] std::size_t size(VertexId v) const {
        return is_mixed(handles_[v]) ? Weights::size(mixture(handles_[v]).vector) : 1;
    }

    [[nodiscard]] std::optional<Label> sole_label(VertexId v) const {
        return is_mixed(handles_[v]) ? std::nullopt : std::optional(handles_[v]);
    }

    /// For a vertex that has a list.
    [[nodiscard]] std::span<const Cell> cells(VertexId v) const {
        return std::get<List>(mixture(handles_[v]).vector).all();
    }
    [[nodiscard]] const Columns& columns() const { return columns_; }

    /// Splits `amount` by the proportions at `v`, and visits the parts.
    void for_each(VertexId v, double amount, std::invocable<Label, double> auto visit) const {
        if (const auto label = sole_label(v)) return visit(*label, amount);
        const Mixture& held = mixture(handles_[v]);
        Weights::for_each(held.vector, [&](Column column, double weight) {
            if (const double part = part_of(amount, weight, held.total); part > 0) visit(columns_.label(column), part);
        });
    }

    /// One of the parts that `for_each` visits, or 0. O(log size).
    [[nodiscard]] double part(VertexId v, double amount, Label label) const {
        if (const auto sole = sole_label(v)) return *sole == label ? amount : 0;
        const Mixture& held = mixture(handles_[v]);
        const auto column = columns_.find(label);
        return column ? part_of(amount, Weights::at(held.vector, *column), held.total) : 0;
    }

    void prefetch_vertex(std::size_t v) const { prefetch(handles_.data(), v); }
    /// For a vertex with none, fetching the first mixture is cheaper than a branch.
    void prefetch_header(VertexId v) const { prefetch(mixtures_.data(), std::max(handles_[v], mixed) - mixed); }
    void prefetch_weights(VertexId v) const {
        if (is_mixed(handles_[v])) Weights::prefetch_start(mixture(handles_[v]).vector);
    }

    /// A mixture is written at its first owner, and the others give its number.
    void save(auto& out, std::size_t vertices) const {
        out.write(columns_.size());
        for (Column column = 0; column < columns_.size(); ++column) out.write(columns_.label(column));
        std::vector<std::uint32_t> numbers(mixtures_.size());
        std::uint32_t written = 0;
        for (const Handle handle : std::span(handles_.data(), vertices)) {
            if (!is_mixed(handle)) {
                out.write(std::int64_t{handle});
                continue;
            }
            const bool is_new = numbers[handle - mixed] == 0;
            if (is_new) numbers[handle - mixed] = ++written;
            out.write(-std::int64_t{numbers[handle - mixed]});
            if (is_new) save(out, mixture(handle));
        }
    }

    void load(auto& in, std::size_t vertices, std::predicate<VertexId> auto holds_any) {
        for (std::size_t column = 0, count = in.count(); column < count; ++column)
            in.verify(columns_.of(in.label()) == column);
        for (VertexId v = 0; v < vertices; ++v) {
            const auto code = in.template read<std::int32_t>();
            in.verify(code == 0 || holds_any(v));
            if (code >= 0) {
                handles_[v] = in.checked(static_cast<Label>(code));
                continue;
            }
            const auto index = static_cast<std::uint32_t>(-(code + 1));
            in.verify(index <= mixtures_.size());
            if (index == mixtures_.size()) mixtures_.push_back(load_mixture(in));
            handles_[v] = mixed + index;
            ++mixtures_[index].owners;
        }
    }

private:
    static constexpr Handle mixed = Handle{1} << 31U;

    struct Mixture {
        double total;
        Vector vector;
        std::uint32_t owners;
    };

    explicit Mixtures(Weights weights) : weights_(std::move(weights)) {}

    static bool is_mixed(Handle handle) { return handle >= mixed; }
    [[nodiscard]] Mixture& mixture(Handle handle) { return mixtures_[handle - mixed]; }
    [[nodiscard]] const Mixture& mixture(Handle handle) const { return mixtures_[handle - mixed]; }

    /// Until a vertex has sent anything its weights are its shares, and they come back unrounded.
    static double part_of(double amount, double weight, double total) {
        return amount == total ? weight : weight / total * amount;
    }

    static void save(auto& out, const Mixture& held) {
        out.write(held.total);
        Column next = 0;
        Weights::for_each(held.vector, [&](Column column, double weight) {
            out.write(column + 1 - next, weight);
            next = column + 1;
        });
        out.write(0);
    }

    [[nodiscard]] Mixture load_mixture(auto& in) {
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
        return {total, weights_.vector_of(cells), 0};
    }

    [[gnu::noinline]] void vacate(Handle handle) {
        weights_.release(mixture(handle).vector);
        vacant_.push_back(handle);
    }

    /// Gives `handle` a mixture that no other vertex has.
    Mixture& own(Handle& handle, double held) {
        return is_mixed(handle) && mixture(handle).owners == 1 ? mixture(handle) : copy_to_own(handle, held);
    }

    [[gnu::noinline]] Mixture& copy_to_own(Handle& handle, double held) {
        const Handle old = handle;
        if (vacant_.empty()) {
            handle = mixed + static_cast<Handle>(mixtures_.size());
            mixtures_.push_back({});
        } else {
            handle = vacant_.back();
            vacant_.pop_back();
        }
        Mixture& copy = mixture(handle);
        copy.owners = 1;
        if (is_mixed(old)) {
            --mixture(old).owners;
            copy.total = mixture(old).total;
            copy.vector = weights_.copy_of(mixture(old).vector);
        } else {
            copy.total = held;
            weights_.add(copy.vector, columns_.of(old), held);
        }
        return copy;
    }

    void pour(Handle& into, double held, Handle from, double amount) {
        Mixture& sum = own(into, held);
        // The weight of one unit rises whenever a vertex sends. Bring it back to 1 long before anything overflows.
        double unit = sum.total == held ? 1 : sum.total / held;
        if (unit > 0x1p128 || unit * (held + amount) > 0x1p1000) [[unlikely]] {
            Weights::scale(sum.vector, held / sum.total);
            sum.total = held;
            unit = 1;
        }
        const double weight = unit * amount;
        sum.total += weight;
        if (is_mixed(from))
            weights_.add(sum.vector, mixture(from).vector, weight / mixture(from).total);
        else
            weights_.add(sum.vector, columns_.of(from), weight);
    }

    Table<Handle> handles_; // By vertex.
    PagedTable<Mixture> mixtures_;
    std::vector<Handle> vacant_; // Mixtures with no owner.
    Columns columns_;
    Weights weights_;
};

} // namespace tinprov::detail
