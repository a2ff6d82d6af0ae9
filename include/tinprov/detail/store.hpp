// A store holds the buffers of all vertices under one family of policies. This is what a tracker asks of it.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/changes.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/labels.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/posting.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

namespace tinprov::detail {

/// Checkpoints also need `save(encoder, vertices)`, and on a new store with its balances `load(loader, vertices)`.
template <class S, class Quantity, class Time>
concept Store =
    requires(S& store, const S& view, const Move<Quantity>& move, const Labels& labels, const Time& time, VertexId v,
             Label label, const typename S::Newborn& newborn, const Posting<Quantity>& posting) {
        // A `Ledger`, whose balances the tracker keeps.
        store.ledger().post(move);

        // Vertices are added before a move names them, at this cost each.
        store.resize(S::vertex_bytes);
        store.set_priority(v, 1.0);
        { view.priority_growth(v, 1.0) } -> std::same_as<std::size_t>;
        { view.bytes() } -> std::same_as<std::size_t>;

        // Asked before `apply`, so that a refusal changes nothing: how many bytes it may add, whether it has numbers
        // left for a birth and a hop, and whether a sum would overflow.
        { view.growth(move, label) } -> std::same_as<std::size_t>;
        { view.can_number(move) } -> std::same_as<bool>;
        { view.overflows(move) } -> std::same_as<bool>;
        store.apply(move, newborn, time);

        // The same for a transaction. Its moves then come after `begin_transaction`, and a conversion's outputs after
        // `convert`.
        { view.overflows_in(posting) } -> std::same_as<bool>;
        { view.can_number_all(posting) } -> std::same_as<bool>;
        store.begin_transaction(posting);
        store.convert(posting, time);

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

/// A store whose buffers hold origins. Its two primitives make up every move that is marked or observed, and its
/// `apply` is the same two fused, for speed. Any other store has `apply(event)` for a marked interaction.
template <class S, class Quantity, class Time>
concept MovesParcels =
    requires(S& store, const Move<Quantity>& move, const typename S::Parcel& parcel, const typename S::Newborn& newborn,
             const Time& time, Changes<typename S::Amount>* changes, void (*use)(const typename S::Parcel&),
             void (*visit)(Label, const typename S::Amount&)) {
        // Takes what a move relays out of its source's buffer. `use` borrows the parcel, which is gone when that
        // returns.
        store.withdraw(move, time, changes, use);
        // Gives the destination the parcel if the move relays, and then its newborn if it bears.
        store.deposit(move, parcel, newborn, time, changes);
        store.apply(move, newborn, time, changes);
        // Labels may repeat.
        store.for_each(parcel, visit);
    };

template <class S>
concept KeepsLots = !std::same_as<typename S::PublicLot, Nothing>;

template <class S>
concept KeepsPaths = requires(const S& store) { store.mean_path_length(0); };

/// The members of a `Store` that most have no use for.
struct StoreDefaults {
    using Amount = double; ///< Of a share.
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
    [[nodiscard]] static bool overflows_in(const auto& /*posting*/) { return false; }
    [[nodiscard]] static bool can_number_all(const auto& /*posting*/) { return true; }
    static void begin_transaction(const auto& /*posting*/) {}
    static void convert(const auto& /*posting*/, const auto& /*time*/) {}
    [[nodiscard]] static std::size_t priority_growth(VertexId /*v*/, double /*priority*/) { return 0; }
    static void set_priority(VertexId /*v*/, double /*priority*/) {}
    static void prefetch_vertex(std::size_t /*v*/) {}
    static void prefetch_buffers(VertexId /*source*/, VertexId /*destination*/, const Labels& /*labels*/) {}
};

/// Each label once, in order. It allocates nothing.
template <Number Amount>
[[nodiscard]] std::vector<Labelled<Amount>> sum_by_label(std::vector<Labelled<Amount>> parts) {
    std::sort(parts.data(), parts.data() + parts.size(),
              [](const auto& a, const auto& b) { return a.label < b.label; });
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
