#pragma once

#include <tinprov/detail/changes.hpp>
#include <tinprov/detail/observers/finding.hpp>
#include <tinprov/detail/observers/neighbour_search.hpp>
#include <tinprov/detail/observers/neighbours.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <set>
#include <unordered_map>
#include <utility>

namespace tinprov::detail {

/// A buffer's lots by origin. Whether an origin is there is decided by a count of its lots, which no rounding touches.
template <Number Quantity>
class Tally {
public:
    [[nodiscard]] std::size_t size() const { return origins_.size(); }

    [[nodiscard]] bool has_neighbour_of(VertexId v, const Neighbours& neighbours) {
        const auto for_each_origin = [this](auto visit) {
            for (const auto& [label, held] : origins_) visit(label);
        };
        return search_.finds(
            v, neighbours, size(), [this](Label label) { return origins_.contains(label); }, for_each_origin);
    }

    void add(Label label, const Quantity& quantity) {
        Held& held = origins_[label];
        if (held.lots++ == 0) search_.add(label, size());
        set(label, held, static_cast<Quantity>(held.quantity + quantity));
    }

    /// False if the tally is of no more use: it is empty, or a sum has cancelled and lost its digits.
    [[nodiscard]] bool subtract(Label label, const Quantity& quantity, bool whole) {
        Held& held = origins_.at(label);
        if (whole && --held.lots == 0) {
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
    std::set<Labelled<Quantity>, LargestFirst> ranking_; // All the origins, or none before the first finding.
    NeighbourSearch search_;
};

/// Examines vertices under a lot policy, at a cost that follows the lots that are copied and not those that are held.
///
/// It keeps a `Tally` of each long buffer that it has examined, and updates that from the store's changes. A tally goes
/// with the buffer's storage when that is handed over.
template <Number Quantity>
class LotWatch {
public:
    [[nodiscard]] bool needs_changes() const { return !tallies_.empty(); }

    static void before(const auto& /*store*/, const auto& /*event*/) {}

    void after(VertexId source, const Changes<Quantity>& changes) {
        for (const Change<Quantity>& change : changes) {
            if (change.kind == ChangeKind::took_storage)
                move_tally(source, change.vertex);
            else
                update(change);
        }
    }

    /// This and the next are for a vertex that holds something.
    [[nodiscard]] bool holds_neighbour(VertexId v, const auto& store, const Neighbours& neighbours) {
        if (Tally<Quantity>* const tally = tally_if_long(v, store)) return tally->has_neighbour_of(v, neighbours);
        bool found = false;
        store.for_each(v, [&](Label label, const Quantity&) { found = found || neighbours.contains(v, label); });
        return found;
    }

    [[nodiscard]] Finding<Quantity> largest(VertexId v, const auto& store, std::size_t top) {
        Tally<Quantity>* const tally = tally_if_long(v, store);
        return tally != nullptr ? tally->finding(top) : summarise(store.shares(v, store.ledger().balance(v)), top);
    }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const {
        return (tallies_.size() * 512) + (origins_ * 2 * (56 + sizeof(Quantity)));
    }

private:
    void update(const Change<Quantity>& change) {
        const auto& [kind, v, label, quantity] = change;
        const auto found = tallies_.find(v);
        if (found == tallies_.end()) return;
        Tally<Quantity>& tally = found->second;
        origins_ -= tally.size();
        if (kind == ChangeKind::arrived) {
            tally.add(label, quantity);
        } else if (kind == ChangeKind::merged) {
            tally.merge_two(label);
        } else if (!tally.subtract(label, quantity, kind == ChangeKind::left)) {
            tallies_.erase(found);
            return;
        }
        origins_ += tally.size();
    }

    void move_tally(VertexId from, VertexId to) {
        if (const auto replaced = tallies_.extract(to)) origins_ -= replaced.mapped().size();
        if (auto node = tallies_.extract(from)) {
            node.key() = to;
            tallies_.insert(std::move(node));
        }
    }

    Tally<Quantity>* tally_if_long(VertexId v, const auto& store) {
        if (store.size(v) <= short_buffer && !tallies_.contains(v)) return nullptr;
        const auto [entry, is_new] = tallies_.try_emplace(v);
        if (is_new)
            store.for_each(
                v, [&](Label label, const Quantity& quantity) { update({ChangeKind::arrived, v, label, quantity}); });
        return &entry->second;
    }

    std::unordered_map<VertexId, Tally<Quantity>> tallies_;
    std::size_t origins_ = 0; // In all of them.
};

} // namespace tinprov::detail
