#pragma once

#include <tinprov/detail/changes.hpp>
#include <tinprov/detail/drift.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/labels.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/origin.hpp>

#include <utility>
#include <vector>

namespace tinprov::detail {

/// What observers are told of one interaction. A tracker reuses these vectors, and so soon allocates nothing for them.
template <Number Amount>
struct Observation {
    Changes<Amount> changes;
    std::vector<Labelled<Amount>> parcel; ///< As the store lists it.
    std::vector<Share<Amount>> withdrawn;
    std::vector<Share<Amount>> shares;

    void clear() {
        changes.clear();
        parcel.clear();
        withdrawn.clear();
        shares.clear();
    }

    /// Fills in `withdrawn` and `shares` from the parcel.
    template <Number Quantity, class Time>
    void add_up(const Event<Quantity, Time>& event, Naming naming) {
        parcel = sum_by_label(std::move(parcel));
        if constexpr (std::same_as<Amount, Quantity>) parcel = without_drift(std::move(parcel), event.drawn.relayed);
        for (const auto& [label, quantity] : parcel) withdrawn.push_back({naming.origin_of(label), quantity});
        if (event.arrival.relays) shares = withdrawn;
        if (!event.arrival.bears) return;

        const Share<Amount> newborn{naming.origin_of(event.newborn), static_cast<Amount>(event.arrival.born)};
        for (Share<Amount>& share : shares) {
            if (share.origin != newborn.origin) continue;
            share.quantity = static_cast<Amount>(share.quantity + newborn.quantity);
            return;
        }
        shares.push_back(newborn);
    }
};

} // namespace tinprov::detail
