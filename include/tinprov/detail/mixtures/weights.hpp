// What `Mixtures` asks of the dense and the sparse vectors.
#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/mixtures/cells.hpp>
#include <tinprov/detail/mixtures/columns.hpp>

#include <concepts>
#include <cstddef>
#include <span>

namespace tinprov::detail {

/// What a vertex keeps: one label, or if it `is_mixed` a weight for each column. All zeros is `unknown_label`.
template <class H>
concept MixtureHandle = std::regular<H> && requires(H& handle, Label label, Column column, double total) {
    H(label);
    { handle.is_mixed() } -> std::same_as<bool>;
    { handle.label() } -> std::same_as<Label>;
    // Equal for handles of the same weights, and null if there is only this one.
    { handle.shared_as() } -> std::same_as<const void*>;
    { handle.total() } -> std::same_as<double>;
    handle.set_total(total);
    { handle.size() } -> std::same_as<std::size_t>;
    { handle.at(column) } -> std::same_as<double>;
};

/// Owns the weights behind mixed handles. A change through one handle never shows through another, and the caller
/// then sets the total.
template <class W>
concept Weights = MixtureHandle<typename W::Handle> && requires(W& weights, typename W::Handle& handle, Column column,
                                                                std::span<const Cell> cells, double x, std::size_t n) {
    // With the same settings, and no weights.
    { weights.emptied() } -> std::same_as<W>;
    // The most that `bytes()` can rise by in sums of so many elements in all, among so many columns.
    { weights.growth(n, n) } -> std::same_as<std::size_t>;

    // From at least one cell, in order of column, and their total; from a handle of any owner; and from one of its own.
    handle = weights.make(cells, x);
    handle = weights.copy_of(handle);
    handle = weights.share(handle);
    weights.release(handle);

    // Adds a weight, or a multiple of the weights of another handle that does not share them.
    weights.add(handle, column, x);
    weights.add(handle, handle, x);
    weights.scale(handle, x);
    // Starts to load up to so many cache lines. For any handle.
    weights.prefetch_weights(handle, n);
};

} // namespace tinprov::detail
