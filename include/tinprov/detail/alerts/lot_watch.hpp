#pragma once

#include <tinprov/detail/alerts/finding.hpp>
#include <tinprov/detail/ledger.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <ranges>
#include <set>
#include <unordered_map>

namespace tinprov::detail {

/// Examines vertices under a lot policy, at a cost that follows the lots that move and not those that are held.
///
/// It listens to the store, and keeps a tally by origin for each long buffer that it has examined. Whether an origin
/// is there is decided by a count of its lots, which no rounding can touch.
template <Number Quantity>
class LotWatch {
public:
    /// Called before a move is applied.
    void prepare(const Move<Quantity>& move, const auto& /*store*/, const Neighbours& /*neighbours*/) {
        const auto tally = tallies_.find(move.destination);
        if (tally == tallies_.end() || move.source == move.destination) return;
        const auto held = tally->second.origins.find(named_label(move.source));
        if (held != tally->second.origins.end() && !std::exchange(held->second.is_neighbour, true))
            ++tally->second.neighbours;
    }

    /// Tells this watch what a store does.
    struct Listener {
        LotWatch* watch;
        const Neighbours* neighbours;

        void arrived(VertexId at, Label label, const Quantity& quantity) const {
            if (Tally* tally = watch->tally_of(at)) tally->add(label, quantity, neighbours->contains(at, label));
        }
        void left(VertexId at, Label label, const Quantity& quantity, bool whole) const {
            if (Tally* tally = watch->tally_of(at); tally && !tally->subtract(label, quantity, whole)) replaced(at);
        }
        void merged(VertexId at, Label label) const {
            if (Tally* tally = watch->tally_of(at)) --tally->origins.at(label).lots;
        }
        void replaced(VertexId at) const { watch->tallies_.erase(at); }
    };

    [[nodiscard]] Listener listener(const Neighbours& neighbours) { return {this, &neighbours}; }

    /// Nothing if `v` holds any of a neighbour's.
    [[nodiscard]] std::optional<Finding<Quantity>> examine(VertexId v, const Quantity& balance, const auto& store,
                                                           const Neighbours& neighbours, std::size_t top) {
        if (store.size(v) <= short_buffer && !tallies_.contains(v)) {
            bool found = false;
            store.for_each(v, [&](Label label, const Quantity&) { found = found || neighbours.contains(v, label); });
            return found ? std::nullopt : std::optional(summarise(store.shares(v, balance), top));
        }
        const auto [entry, is_new] = tallies_.try_emplace(v);
        Tally& tally = entry->second;
        if (is_new)
            store.for_each(v,
                           [&](Label label, const Quantity& q) { tally.add(label, q, neighbours.contains(v, label)); });
        return tally.neighbours > 0 ? std::nullopt : std::optional(tally.finding(top));
    }

private:
    struct Tally {
        struct Held {
            std::size_t lots = 0;
            Quantity quantity{};
            bool is_neighbour = false;
        };

        std::unordered_map<Label, Held> origins;
        std::size_t neighbours = 0;                   // Among the origins.
        std::set<Labelled<Quantity>, ByRank> ranking; // All the origins, or none before the first alert.

        void add(Label label, const Quantity& quantity, bool is_neighbour) {
            Held& held = origins[label];
            if (held.lots++ == 0 && is_neighbour) {
                held.is_neighbour = true;
                ++neighbours;
            }
            set(label, held, static_cast<Quantity>(held.quantity + quantity));
        }

        /// False if the tally is of no more use: it is empty, or a sum has cancelled and lost its digits.
        bool subtract(Label label, const Quantity& quantity, bool whole) {
            Held& held = origins.at(label);
            if (whole && --held.lots == 0) {
                neighbours -= held.is_neighbour ? 1 : 0;
                ranking.erase({label, held.quantity});
                origins.erase(label);
                return !origins.empty();
            }
            set(label, held, static_cast<Quantity>(held.quantity - quantity));
            if constexpr (std::floating_point<Quantity>) return held.quantity > 1024 * dust_of(quantity);
            return true;
        }

        void set(Label label, Held& held, const Quantity& quantity) {
            if (!ranking.empty()) {
                ranking.erase({label, held.quantity});
                ranking.insert({label, quantity});
            }
            held.quantity = quantity;
        }

        Finding<Quantity> finding(std::size_t top) {
            if (ranking.empty())
                for (const auto& [label, held] : origins) ranking.insert({label, held.quantity});
            const auto count = static_cast<std::ptrdiff_t>(std::min(top, ranking.size()));
            return {origins.size(), {ranking.begin(), std::next(ranking.begin(), count)}};
        }
    };

    Tally* tally_of(VertexId v) {
        const auto found = tallies_.find(v);
        return found == tallies_.end() ? nullptr : &found->second;
    }

    std::unordered_map<VertexId, Tally> tallies_;
};

} // namespace tinprov::detail
