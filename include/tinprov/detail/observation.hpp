#pragma once

#include <tinprov/detail/changes.hpp>
#include <tinprov/detail/drift.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/labels.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/transaction.hpp>
#include <tinprov/transfer.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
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

/// What observers are told of the legs of one transaction.
template <Number Quantity, class Time, Number Amount>
class LegObservations {
    using Told = Transfer<Quantity, Time, Amount>;

public:
    void clear() {
        transfers_.clear();
        shares_.clear();
        sizes_.clear();
    }

    void add(const Event<Quantity, Time>& event, std::uint64_t position, const Observation<Amount>& seen) {
        const bool is_input = event.move.side == Side::input;
        transfers_.push_back({is_input ? event.move.source : no_vertex,
                              is_input ? no_vertex : event.move.destination,
                              event.time,
                              event.quantity,
                              event.move.born,
                              event.mark,
                              position,
                              {},
                              {}});
        shares_.insert(shares_.end(), seen.shares.begin(), seen.shares.end());
        shares_.insert(shares_.end(), seen.withdrawn.begin(), seen.withdrawn.end());
        sizes_.emplace_back(seen.shares.size(), seen.withdrawn.size());
    }

    /// One for each leg.
    [[nodiscard]] std::span<const Told> finish() {
        std::span<const Share<Amount>> rest = shares_;
        for (std::size_t i = 0; const auto& [shares, withdrawn] : sizes_) {
            transfers_[i].shares = rest.first(shares);
            transfers_[i++].withdrawn = rest.subspan(shares, withdrawn);
            rest = rest.subspan(shares + withdrawn);
        }
        return transfers_;
    }

private:
    std::vector<Told> transfers_;
    std::vector<Share<Amount>> shares_;
    std::vector<std::pair<std::size_t, std::size_t>> sizes_; // Of each leg's two lists there.
};

} // namespace tinprov::detail
