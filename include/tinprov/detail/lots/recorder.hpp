#pragma once

#include <tinprov/detail/changes.hpp>
#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/lots/paths.hpp>
#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>

#include <cstddef>
#include <span>
#include <type_traits>

namespace tinprov::detail {

/// Writes down what happens to lots in one move: in their paths if they have any, and in `changes` if that is given.
///
/// Pass it by reference, since GCC copies it through memory, but by value to what is `noinline`, so that the fast path
/// need not store it.
template <class StoredLot, class Tags, class Time>
struct Recorder {
    using Lot = StoredLot;
    static constexpr bool has_paths = requires { &Lot::step; };

    VertexId source;
    VertexId destination;
    const Time* time;
    const Tags* tags;
    std::conditional_t<has_paths, Paths<Time>, Nothing>* paths;
    Changes<QuantityOf<Lot>>* changes;

    /// These lots leave the source. The last may be a part of one.
    void leaving(Walk<Lot> lots, bool last_is_split) const {
        for (std::size_t i = 0; changes != nullptr && i < lots.size(); ++i)
            note(last_is_split && i + 1 == lots.size() ? ChangeKind::part_left : ChangeKind::left, source, lots[i]);
    }

    /// These lots are about to enter the destination's buffer. Each gets the next step of its path.
    void arriving(Walk<Lot> lots) const {
        if constexpr (has_paths) paths->begin_hop(source, destination, *time);
        for (std::size_t i = 0; i < lots.size(); ++i) {
            renumber(lots[i]);
            note(ChangeKind::arrived, destination, lots[i]);
        }
    }

    /// The same for lots that have had their step.
    void arrived(Walk<Lot> lots) const {
        for (std::size_t i = 0; changes != nullptr && i < lots.size(); ++i)
            note(ChangeKind::arrived, destination, lots[i]);
    }

    /// In place of `leaving` and `arriving`: the destination is about to get the source's storage without the lots that
    /// are `kept`, of which the first may be a part. The destination's own lots, the `residents`, will be copied into
    /// that storage.
    void handing_over(Walk<Lot> kept, bool first_is_split, std::span<Lot> residents) const {
        if constexpr (has_paths) paths->hand_over(source, destination, *time, residents);
        if (changes == nullptr) return;
        detail::note(*changes, ChangeKind::took_storage, destination);
        for (std::size_t i = 0; i < kept.size(); ++i)
            note(first_is_split && i == 0 ? ChangeKind::part_left : ChangeKind::left, destination, kept[i]);
        for (const Lot& lot : residents) note(ChangeKind::arrived, destination, lot);
    }

    /// Makes a lot count as received after all others so far.
    void renumber([[maybe_unused]] Lot& lot) const {
        if constexpr (has_paths) lot.step = paths->step_after(lot.step);
    }

    /// Two lots like this one have become one.
    void merged(VertexId at, const Lot& lot) const { note(ChangeKind::merged, at, lot); }

private:
    void note(ChangeKind kind, VertexId at, const Lot& lot) const {
        if (changes != nullptr) detail::note(*changes, kind, at, tags->label(lot.tag), lot.quantity());
    }
};

} // namespace tinprov::detail
