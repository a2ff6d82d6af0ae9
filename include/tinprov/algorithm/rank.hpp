// Statistics for each vertex, to find those that are worth a closer look.
#pragma once

#include <tinprov/algorithm/detail/ends.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/scopes.hpp>
#include <tinprov/transaction.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace tinprov {

/// The statistics of one *party*: a vertex, or a group of vertices.
template <class Quantity, class Amount = Quantity>
struct Rank {
    Quantity balance{};
    std::size_t origins = 0; ///< How many named origins it holds some of.
    std::size_t holders = 0; ///< How many other parties hold some of what was born at it.
    Amount returned{};       ///< How much of what was born at it has come back to it.
    double pass_through = 0; ///< The lesser of received and sent, over the greater.

    friend bool operator==(const Rank&, const Rank&) = default;
};

/// Passes interactions to a tracker that keeps origins, and computes a `Rank` for each party. The total that a party
/// receives must fit the tracker's types; this is not checked.
template <class Tracked>
class Ranker {
    using Quantity = typename Tracked::quantity_type;
    using Amount = detail::AmountOf<Tracked>;

public:
    /// For a tracker that has only its opening balances. If its scope has `groups`, give those: they are then the
    /// parties, and what moves within one does not count.
    explicit Ranker(const Tracked& tracker, std::optional<Grouped> groups = {}) : groups_(std::move(groups)) {
        for (VertexId v = 0; v < tracker.vertices(); ++v)
            if (tracker.balance(v) > Quantity{}) sums_of(party_of(v)).has_borne = true;
    }

    /// Throws what the tracker throws, and then nothing has changed.
    template <Interaction I>
    void process(Tracked& tracker, const I& interaction, std::optional<Mark> mark = {}) {
        const auto [source, destination] = detail::ends_of(interaction);
        const std::uint32_t payer = party_of(source);
        const std::uint32_t payee = party_of(destination);
        const Quantity before = tracker.balance(source);
        if (payer == payee || payee >= sums_.size() || !sums_[payee].has_borne)
            detail::process_one(tracker, interaction, mark);
        else
            detail::process_one(tracker, interaction, mark, [&](const typename Tracked::transfer_type& transfer) {
                add_returns(payee, transfer.shares);
            });
        if (!detail::has_quantity(interaction)) return; // The tracker has ignored it, and not checked its ids.

        const auto quantity = static_cast<Quantity>(InteractionTraits<I>::quantity(interaction));
        if (quantity > before || tracker.balance(source) >= before) sums_of(payer).has_borne = true;
        if (payer == payee) return;
        sums_of(payer).sent += static_cast<double>(quantity);
        sums_of(payee).received += static_cast<double>(quantity);
    }

    /// Each leg counts as sent or received. Change, which is paid back to an input's party, does not count as
    /// `returned`.
    template <Transaction T>
    void process(Tracked& tracker, const T& transaction) {
        std::set<std::uint32_t> payers;
        tracker.process(transaction, [&](const typename Tracked::transfer_type& leg) {
            const bool is_input = leg.destination == no_vertex;
            const std::uint32_t party = party_of(is_input ? leg.source : leg.destination);
            Sums& sums = sums_of(party);
            sums.has_borne = sums.has_borne || leg.born > Quantity{};
            if (is_input) {
                sums.sent += static_cast<double>(leg.quantity);
                payers.insert(party);
                return;
            }
            sums.received += static_cast<double>(static_cast<Quantity>(leg.quantity - leg.born));
            if (party != Grouped::none && !leg.mark && !payers.contains(party)) add_returns(party, leg.withdrawn);
        });
    }

    /// A `Rank` for each party, by id. It costs a pass over the tracker.
    [[nodiscard]] std::vector<Rank<Quantity, Amount>> ranks(const Tracked& tracker) const {
        std::vector<Rank<Quantity, Amount>> all;
        all.reserve(sums_.size());
        for (const auto& [received, sent, returned, has_borne] : sums_)
            all.push_back({.returned = returned,
                           .pass_through = sent > 0 ? std::min(received, sent) / std::max(received, sent) : 0});
        std::set<std::pair<std::uint32_t, Origin>> counted; // The members of a group may hold the same origin.
        for (VertexId v = 0; v < tracker.vertices(); ++v) {
            const std::uint32_t party = party_of(v);
            if (party >= all.size()) continue;
            all[party].balance = static_cast<Quantity>(all[party].balance + tracker.balance(v));
            for (const auto& [origin, quantity] : tracker.provenance(v)) {
                if (!origin.named() || (groups_ && !counted.emplace(party, origin).second)) continue;
                ++all[party].origins;
                if (origin == own_origin(origin.id) && origin.id != party) ++all.at(origin.id).holders;
            }
        }
        return all;
    }

    /// The bytes allocated, not counting the tracker.
    [[nodiscard]] std::size_t memory_used() const noexcept { return sums_.capacity() * sizeof(Sums); }

private:
    struct Sums {
        double received = 0;
        double sent = 0;
        Amount returned{};
        bool has_borne = false; // Until something is born here, nothing can return, so arrivals need no observer.
    };

    [[nodiscard]] std::uint32_t party_of(VertexId v) const {
        if (!groups_) return v;
        return v < groups_->group_of.size() ? groups_->group_of[v] : Grouped::none;
    }

    [[nodiscard]] Origin own_origin(std::uint32_t party) const {
        return groups_ ? Origin::group(party) : Origin::vertex(party);
    }

    Sums& sums_of(std::uint32_t party) {
        if (party == Grouped::none) return of_no_group_;
        if (party >= sums_.size()) sums_.resize(std::size_t{party} + 1);
        return sums_[party];
    }

    void add_returns(std::uint32_t party, std::span<const Share<Amount>> shares) {
        Amount& returned = sums_[party].returned;
        for (const auto& [origin, quantity] : shares)
            if (origin == own_origin(party)) returned = static_cast<Amount>(returned + quantity);
    }

    std::optional<Grouped> groups_;
    std::vector<Sums> sums_; // By party.
    Sums of_no_group_;
};

/// Processes a stream, and returns a `Rank` for each vertex, by id.
template <class Tracked, class Stream>
    requires InteractionStream<Stream> || TransactionStream<Stream>
[[nodiscard]] auto rank(Tracked& tracker, Stream&& stream) {
    Ranker<Tracked> ranker(tracker);
    for (const std::ranges::range_value_t<Stream>& next : std::forward<Stream>(stream)) ranker.process(tracker, next);
    return ranker.ranks(tracker);
}

} // namespace tinprov
