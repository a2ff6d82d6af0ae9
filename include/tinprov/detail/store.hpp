// A store holds the buffers of all vertices under one family of policies. This is what a tracker asks of it.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/labels.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

namespace tinprov::detail {

/// What a store tells a listener while it applies a move, and the listener that does not care.
struct Deaf {
    /// A lot arrived.
    static void arrived(VertexId /*at*/, Label /*label*/, const Number auto& /*quantity*/) {}
    /// A lot left, or a part of one.
    static void left(VertexId /*at*/, Label /*label*/, const Number auto& /*quantity*/, bool /*whole*/) {}
    /// Two lots became one.
    static void merged(VertexId /*at*/, Label /*label*/) {}
    /// One vertex's lots have all become another's, whose own are gone. What then differs from that is told as above.
    static void handed_over(VertexId /*from*/, VertexId /*to*/) {}
    /// A mixture has forgotten some origins.
    static void replaced(VertexId /*at*/) {}
};

/// Checkpoints also need `save(encoder, vertices)`, and on a new store with its balances `load(loader, vertices)`.
template <class S, class Quantity, class Time>
concept Store = requires(S& store, const S& view, const Move<Quantity>& move, const Renaming<Quantity>& renaming,
                         const Labels& labels, const Time& time, const Deaf& listener, VertexId v, Label label,
                         const typename S::Newborn& newborn) {
    // A `Ledger`, whose balances the tracker keeps.
    store.ledger().post(move);

    // Vertices are added before a move names them, at this cost each.
    store.resize(S::vertex_bytes);
    store.set_priority(v, 1.0);
    { view.priority_growth(v, 1.0) } -> std::same_as<std::size_t>;
    { view.bytes() } -> std::same_as<std::size_t>;

    // Asked before `apply`, so that a refusal changes nothing: how many bytes it may add, and whether it can count on.
    { view.growth(move, label) } -> std::same_as<std::size_t>;
    { view.can_number(move) } -> std::same_as<bool>;
    { view.overflows(move) } -> std::same_as<bool>;
    store.apply(move, newborn, time, listener);
    store.rename(renaming, newborn, time, listener);

    // Called in this order, some interactions apart, so that the second may read what the first has loaded.
    // The first takes any number, and is for tables other than the ledger.
    view.prefetch_vertex(v);
    view.prefetch_buffers(v, v, labels);
};

/// A store that knows at every moment what each vertex holds.
template <class S, class Quantity>
concept Buffered = requires(const S& store, const Move<Quantity>& move, VertexId v) {
    // What `v` holds, given its balance, with each label once. What a move would relay, where labels may repeat.
    { store.shares(v, move.held) } -> std::same_as<std::vector<Labelled<typename S::Amount>>>;
    { store.relayed(move) } -> std::same_as<std::vector<Labelled<typename S::Amount>>>;
};

/// The members of a `Store` that most have no use for.
struct StoreDefaults {
    using PublicLot = Nothing;
    using Newborn = Label; ///< What it needs to know of a birth.

    template <Number Quantity>
    [[nodiscard]] static bool can_number(const Move<Quantity>& /*move*/) {
        return true;
    }
    template <Number Quantity>
    [[nodiscard]] static bool overflows(const Move<Quantity>& /*move*/) {
        return false;
    }
    [[nodiscard]] static std::size_t priority_growth(VertexId /*v*/, double /*priority*/) { return 0; }
    static void set_priority(VertexId /*v*/, double /*priority*/) {}
    static void prefetch_vertex(std::size_t /*v*/) {}
    static void prefetch_buffers(VertexId /*source*/, VertexId /*destination*/, const Labels& /*labels*/) {}
};

template <Number Amount>
[[nodiscard]] std::vector<Labelled<Amount>> sum_by_label(std::vector<Labelled<Amount>> parts) {
    std::ranges::sort(parts, {}, &Labelled<Amount>::label);
    std::size_t count = 0;
    for (const Labelled<Amount>& part : parts) {
        if (count > 0 && parts[count - 1].label == part.label)
            parts[count - 1].quantity = static_cast<Amount>(parts[count - 1].quantity + part.quantity);
        else
            parts[count++] = part;
    }
    parts.resize(count);
    return parts;
}

} // namespace tinprov::detail
