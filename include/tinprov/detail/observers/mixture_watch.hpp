#pragma once

#include <tinprov/detail/changes.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/observers/finding.hpp>
#include <tinprov/detail/observers/neighbour_search.hpp>
#include <tinprov/detail/observers/neighbours.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Examines vertices under a proportional policy, at a cost that follows what arrives and not what is held.
///
/// An origin stays in a mixture until the vertex is drained or the policy forgets, and paying keeps the proportions.
/// So only an origin that arrives can be new, be a neighbour, or join the largest.
template <Number Quantity>
class MixtureWatch {
public:
    [[nodiscard]] static bool needs_changes() { return true; }

    template <class Time>
    void before(const auto& store, const Event<Quantity, Time>& event) {
        const Move<Quantity>& move = event.move;
        lender_.reset();
        if (event.mark)
            notes_.erase(move.destination);
        else if (move.held == Quantity{})
            inherit(move);
        else if (const auto found = notes_.find(move.destination); found != notes_.end())
            note_arrivals(found->second, move, store, event.newborn);
    }

    /// The only change to a mixture that a move does not show is that it forgets.
    void after(VertexId /*source*/, const Changes<double>& changes) {
        for (const Change<double>& change : changes) notes_.erase(change.vertex);
        if (!changes.empty()) lender_.reset();
    }

    /// This and the next are for a vertex that holds something.
    [[nodiscard]] bool holds_neighbour(VertexId v, const auto& store, const Neighbours& neighbours) {
        const auto balance = static_cast<double>(store.ledger().balance(v));
        const auto for_each_origin = [&](auto visit) {
            store.for_each(v, balance, [&](Label label, double /*amount*/) { visit(label); });
        };
        const auto is_held = [&](Label label) { return store.part(v, balance, label) > 0; };
        if (store.size(v) > short_buffer)
            return notes_[v].search.finds(v, neighbours, store.size(v), is_held, for_each_origin);
        bool found = false;
        for_each_origin([&](Label label) { found = found || neighbours.contains(v, label); });
        return found;
    }

    /// `top` is the same in every call.
    [[nodiscard]] Finding<double> largest(VertexId v, const auto& store, std::size_t top) {
        const Quantity& balance = store.ledger().balance(v);
        if (store.size(v) <= short_buffer) return summarise(store.shares(v, balance), top);

        std::optional<Summary>& summary = notes_[v].summary;
        const auto part = [&](Label label) { return store.part(v, static_cast<double>(balance), label); };
        Finding<double> finding = summary ? summary->finding(part, top) : summarise(store.shares(v, balance), top);
        summary = Summary(finding);
        if (lender_ && lender_->destination == v) notes_[lender_->source].summary = summary;
        return finding;
    }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const { return notes_.size() * 512; }

private:
    struct Summary {
        std::size_t origins;
        std::vector<Label> contenders; // The largest at the last finding, and those that have arrived since.

        explicit Summary(const Finding<double>& finding) : origins(finding.origins) {
            for (const auto& share : finding.top) contenders.push_back(share.label);
        }

        Finding<double> finding(std::invocable<Label> auto part, std::size_t top) {
            std::ranges::sort(contenders);
            contenders.erase(std::ranges::unique(contenders).begin(), contenders.end());
            std::vector<Labelled<double>> shares{{unknown_label, part(unknown_label)}};
            for (const Label label : contenders) shares.push_back({label, part(label)});
            Finding<double> finding = summarise(std::move(shares), top);
            finding.origins = origins;
            return finding;
        }
    };

    struct Notes {
        std::optional<Summary> summary;
        NeighbourSearch search;
    };

    struct Ends {
        VertexId source;
        VertexId destination;
    };

    static void note_arrivals(Notes& notes, const Move<Quantity>& move, const auto& store, Label newborn) {
        const std::size_t arriving = move.relays ? store.size(move.source) : 0;
        if (!notes.summary || 8 * (arriving + notes.summary->contenders.size()) > store.size(move.destination)) {
            notes.summary.reset(); // Reading the mixture afresh costs no more.
            return notes.search.forget();
        }
        Summary& summary = *notes.summary;
        bool is_newborn_relayed = false;
        const auto arrive = [&](Label label, double /*amount*/) {
            if (label == unknown_label) return;
            is_newborn_relayed = is_newborn_relayed || label == newborn;
            summary.contenders.push_back(label);
            if (store.part(move.destination, static_cast<double>(move.held), label) == 0)
                notes.search.add(label, ++summary.origins);
        };
        if (move.relays) store.for_each(move.source, static_cast<double>(move.relayed), arrive);
        if (move.bears && !is_newborn_relayed) arrive(newborn, 0);
    }

    /// An empty vertex gets the source's mixture, unless something is born.
    void inherit(const Move<Quantity>& move) {
        notes_.erase(move.destination);
        if (!move.relays || move.bears) return;
        if (!move.drains) lender_ = {move.source, move.destination};
        const auto found = notes_.find(move.source);
        if (found == notes_.end()) return;
        Notes notes = move.drains ? std::move(notes_.extract(found).mapped()) : Notes{found->second.summary, {}};
        notes_[move.destination] = std::move(notes);
    }

    std::unordered_map<VertexId, Notes> notes_;
    std::optional<Ends> lender_; // If the last move has left both its ends with one mixture.
};

} // namespace tinprov::detail
