#pragma once

#include <tinprov/detail/alerts/finding.hpp>
#include <tinprov/detail/alerts/neighbours.hpp>
#include <tinprov/detail/move.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Examines vertices under a proportional policy, at a cost that follows what arrives and not what is held.
///
/// An origin stays in a mixture until the vertex is drained or the policy forgets. So one neighbour found there settles
/// the matter until then; and otherwise only an origin that arrives can be new, be a neighbour, or join the largest.
template <Number Quantity>
class MixtureWatch {
public:
    /// Called before a move is applied.
    void prepare(const Move<Quantity>& move, const auto& store, const Neighbours& neighbours) {
        if (move.held == Quantity{}) return inherit(move, store, neighbours);
        const auto found = notes_.find(move.destination);
        if (found == notes_.end() || found->second.neighbour) return;
        const std::size_t arriving = move.relays ? store.size(move.source) : 0;
        if (8 * (arriving + found->second.contenders.size()) > store.size(move.destination))
            return replaced(move.destination); // Reading it afresh costs no more.

        Notes& notes = found->second;
        const auto is_held = [&](Label label) {
            return store.part(move.destination, static_cast<double>(move.held), label) > 0;
        };
        const auto arrive = [&](Label label, double /*amount*/) {
            if (label == unknown_label) return;
            if (neighbours.contains(move.destination, label)) notes.neighbour = label;
            if (!is_held(label)) ++notes.origins;
            notes.contenders.push_back(label);
        };
        const Label source = named_label(move.source);
        if (move.source != move.destination && is_held(source)) notes.neighbour = source;
        if (move.relays) store.for_each(move.source, static_cast<double>(move.relayed), arrive);
        if (move.bears) arrive(source, 0); // Should it also be relayed, it is a neighbour and the count is moot.
    }

    void prepare(const Renaming<Quantity>& renaming, const auto& /*store*/, const Neighbours& /*neighbours*/) {
        replaced(renaming.move.destination);
    }

    [[nodiscard]] MixtureWatch& listener(const Neighbours& /*neighbours*/) { return *this; }
    void replaced(VertexId at) { notes_.erase(at); }

    /// Nothing if `v` holds any of a neighbour's.
    [[nodiscard]] std::optional<Finding<double>> examine(VertexId v, const Quantity& balance, const auto& store,
                                                         const Neighbours& neighbours, std::size_t top) {
        const auto share = [&](Label label) {
            return Labelled<double>{label, store.part(v, static_cast<double>(balance), label)};
        };
        if (const auto found = notes_.find(v); found != notes_.end()) {
            Notes& notes = found->second;
            if (!notes.neighbour) return notes.finding(share, top);
            if (share(*notes.neighbour).quantity > 0) return std::nullopt;
            notes_.erase(found);
        }

        const std::vector<Labelled<double>> shares = store.shares(v, balance);
        const bool is_long = store.size(v) > short_buffer;
        for (const auto& [label, amount] : shares) {
            if (!neighbours.contains(v, label)) continue;
            if (is_long) notes_[v].neighbour = label;
            return std::nullopt;
        }
        Finding<double> finding = summarise(shares, top);
        if (is_long) notes_[v].keep(finding);
        return finding;
    }

private:
    struct Notes {
        std::optional<Label> neighbour; // One that was there. If so, the other members mean nothing.
        std::size_t origins = 0;
        std::vector<Label> contenders; // The largest at the last alert, and those that have arrived since.

        void keep(const Finding<double>& finding) {
            origins = finding.origins;
            contenders.clear();
            for (const auto& share : finding.top) contenders.push_back(share.label);
        }

        Finding<double> finding(auto share, std::size_t top) {
            std::ranges::sort(contenders);
            contenders.erase(std::ranges::unique(contenders).begin(), contenders.end());
            std::vector<Labelled<double>> shares{share(unknown_label)};
            for (const Label label : contenders) shares.push_back(share(label));
            Finding<double> finding = summarise(std::move(shares), top);
            finding.origins = origins;
            keep(finding);
            return finding;
        }
    };

    /// An empty vertex gets the source's mixture, so the notes on that hold but for who is a neighbour.
    void inherit(const Move<Quantity>& move, const auto& store, const Neighbours& neighbours) {
        notes_.erase(move.destination);
        const auto found = notes_.find(move.source);
        if (!move.relays || move.bears || found == notes_.end() || found->second.neighbour ||
            neighbours.count(move.destination) > store.size(move.source))
            return;
        Notes notes = found->second;
        neighbours.for_each(move.destination, [&](Label label) {
            if (store.part(move.source, static_cast<double>(move.relayed), label) > 0) notes.neighbour = label;
        });
        notes_[move.destination] = std::move(notes);
    }

    std::unordered_map<VertexId, Notes> notes_;
};

} // namespace tinprov::detail
