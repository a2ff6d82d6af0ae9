#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/observers/flow_sums.hpp>
#include <tinprov/detail/observers/followed_holdings.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/lot.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Adds up what interactions carry of the labels that are followed. `measure` reads the store before an interaction,
/// and `add` counts the reading once that has happened.
template <Number Quantity, Number Amount, bool HasExactLots>
class FlowMeter {
    using Parts = std::vector<Labelled<Amount>>;

public:
    [[nodiscard]] FlowSums<Amount>& sums() { return sums_; }
    [[nodiscard]] const FlowSums<Amount>& sums() const { return sums_; }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const {
        if constexpr (HasExactLots) return sums_.bytes() + holdings_.bytes();
        return sums_.bytes();
    }

    /// What `v` already holds of a label that is now followed.
    void hold([[maybe_unused]] VertexId v, [[maybe_unused]] const Labelled<Amount>& part) {
        if constexpr (HasExactLots) holdings_.add(v, part);
    }

    /// What has left `v`, of any label.
    void release([[maybe_unused]] VertexId v, [[maybe_unused]] const Labelled<Amount>& part) {
        if constexpr (HasExactLots)
            if (sums_.label(part.label) != nullptr) holdings_.subtract(v, part);
    }

    /// False if a sum would overflow.
    template <class Time>
    [[nodiscard]] bool measure(const auto& store, const Event<Quantity, Time>& event) {
        const bool wants_all = !event.mark && sums_.receiver(event.move.destination) != nullptr;
        left_ = leaving(store, event.drawn, wants_all);
        return sort_out(event.arrival, event.newborn, event.mark.has_value());
    }

    void add(const Move<Quantity>& move) {
        if (newborn_) sums_.add_born(*newborn_);
        if (move.source != move.destination) sums_.add(move.source, move.destination, arriving_);
        if constexpr (HasExactLots) {
            for (const Labelled<Amount>& part : left_) release(move.source, part);
            for (const Labelled<Amount>& part : arriving_)
                if (sums_.label(part.label) != nullptr) holdings_.add(move.destination, part);
        }
    }

private:
    /// What a move relays. Unless `wants_all`, labels that are not followed may be left out.
    [[nodiscard]] Parts leaving(const auto& store, const Move<Quantity>& drawn, bool wants_all) const {
        if (!drawn.relays || (!wants_all && !sums_.follows_labels())) return {};
        if constexpr (HasExactLots)
            if (!wants_all) return holdings_.relayed(drawn, store);
        return store.relayed(drawn);
    }

    /// Works out what arrives and what is new from what leaves. False if a sum would overflow.
    [[nodiscard]] bool sort_out(const Move<Quantity>& arrival, Label label, bool is_marked) {
        newborn_.reset();
        arriving_.clear();
        if (arrival.relays) arriving_ = left_;
        if (arrival.bears) {
            Labelled<Amount>& fresh = newborn_.emplace(Labelled<Amount>{label, static_cast<Amount>(arrival.born)});
            arriving_.push_back(fresh);
            for (const Labelled<Amount>& part : left_) // What had this mark already is not born again.
                if (is_marked && part.label == label)
                    fresh.quantity = static_cast<Amount>(fresh.quantity - std::min(fresh.quantity, part.quantity));
        }
        arriving_ = sum_by_label(std::move(arriving_));
        return !(newborn_ && sums_.overflows_born(*newborn_)) &&
               (arrival.source == arrival.destination ||
                !sums_.overflows(arrival.destination, arriving_, static_cast<Amount>(arrival.arrives)));
    }

    FlowSums<Amount> sums_;
    [[no_unique_address]] std::conditional_t<HasExactLots, FollowedHoldings<Quantity>, Nothing> holdings_;

    // The last reading.
    Parts left_;
    Parts arriving_;
    std::optional<Labelled<Amount>> newborn_;
};

} // namespace tinprov::detail
