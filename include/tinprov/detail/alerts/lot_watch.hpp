#pragma once

#include <tinprov/detail/alerts/finding.hpp>
#include <tinprov/detail/alerts/neighbours.hpp>
#include <tinprov/detail/move.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <optional>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace tinprov::detail {

/// A buffer's lots by origin. Whether an origin is there is decided by a count of its lots, which no rounding touches.
template <Number Quantity>
class Tally {
public:
    [[nodiscard]] bool has_neighbour() const { return !neighbours_.empty(); }

    /// If it is there.
    void mark_neighbour(Label label) {
        if (origins_.contains(label)) neighbours_.insert(label);
    }

    /// For a tally that has gone to another vertex.
    void find_neighbours(VertexId v, const Neighbours& neighbours) {
        neighbours_ = std::unordered_set<Label>(); // Clearing would cost all the buckets that it ever had.
        if (neighbours.count(v) < origins_.size()) {
            neighbours.for_each(v, [this](Label label) { mark_neighbour(label); });
            return;
        }
        for (const auto& [label, held] : origins_)
            if (neighbours.contains(v, label)) neighbours_.insert(label);
    }

    void add(Label label, const Quantity& quantity, bool is_neighbour) {
        Held& held = origins_[label];
        if (held.lots++ == 0 && is_neighbour) neighbours_.insert(label);
        set(label, held, static_cast<Quantity>(held.quantity + quantity));
    }

    /// False if the tally is of no more use: it is empty, or a sum has cancelled and lost its digits.
    [[nodiscard]] bool subtract(Label label, const Quantity& quantity, bool whole) {
        Held& held = origins_.at(label);
        if (whole && --held.lots == 0) {
            neighbours_.erase(label);
            ranking_.erase({label, held.quantity});
            origins_.erase(label);
            return !origins_.empty();
        }
        set(label, held, static_cast<Quantity>(held.quantity - quantity));
        if constexpr (std::floating_point<Quantity>) return held.quantity > 1024 * dust_of(quantity);
        return true;
    }

    void merge_two(Label label) { --origins_.at(label).lots; }

    [[nodiscard]] Finding<Quantity> finding(std::size_t top) {
        if (ranking_.empty())
            for (const auto& [label, held] : origins_) ranking_.insert({label, held.quantity});
        const auto count = static_cast<std::ptrdiff_t>(std::min(top, ranking_.size()));
        return {origins_.size(), {ranking_.begin(), std::next(ranking_.begin(), count)}};
    }

private:
    struct Held {
        std::size_t lots = 0;
        Quantity quantity{};
    };

    void set(Label label, Held& held, const Quantity& quantity) {
        if (!ranking_.empty()) {
            ranking_.erase({label, held.quantity});
            ranking_.insert({label, quantity});
        }
        held.quantity = quantity;
    }

    std::unordered_map<Label, Held> origins_;
    std::unordered_set<Label> neighbours_;               // Among the origins.
    std::set<Labelled<Quantity>, LargestFirst> ranking_; // All the origins, or none before the first alert.
};

/// Examines vertices under a lot policy, at a cost that follows the lots that are copied and not those that are held.
///
/// It listens to the store, and keeps a `Tally` of each long buffer that it has examined. That goes with the buffer's
/// storage when it is handed over.
template <Number Quantity>
class LotWatch {
public:
    /// Called before a move is applied.
    void prepare(const auto& event, const auto& /*store*/, const Neighbours& /*neighbours*/) {
        const Move<Quantity>& move = move_of(event);
        if (auto* tally = tally_of(move.destination); tally != nullptr && move.source != move.destination)
            tally->mark_neighbour(named_label(move.source));
    }

    /// Tells this watch what a store does.
    struct Listener {
        LotWatch* watch;
        const Neighbours* neighbours;

        void arrived(VertexId at, Label label, const Quantity& quantity) const {
            if (auto* tally = watch->tally_of(at)) tally->add(label, quantity, neighbours->contains(at, label));
        }
        void left(VertexId at, Label label, const Quantity& quantity, bool whole) const {
            if (auto* tally = watch->tally_of(at); tally != nullptr && !tally->subtract(label, quantity, whole))
                watch->tallies_.erase(at);
        }
        void merged(VertexId at, Label label) const {
            if (auto* tally = watch->tally_of(at)) tally->merge_two(label);
        }
        void handed_over(VertexId from, VertexId to) const {
            watch->tallies_.erase(to);
            if (auto node = watch->tallies_.extract(from)) {
                node.key() = to;
                node.mapped().find_neighbours(to, *neighbours);
                watch->tallies_.insert(std::move(node));
            }
        }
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
        Tally<Quantity>& tally = entry->second;
        const auto add = [&](Label label, const Quantity& q) { tally.add(label, q, neighbours.contains(v, label)); };
        if (is_new) store.for_each(v, add);
        return tally.has_neighbour() ? std::nullopt : std::optional(tally.finding(top));
    }

private:
    Tally<Quantity>* tally_of(VertexId v) {
        const auto found = tallies_.find(v);
        return found == tallies_.end() ? nullptr : &found->second;
    }

    std::unordered_map<VertexId, Tally<Quantity>> tallies_;
};

} // namespace tinprov::detail
