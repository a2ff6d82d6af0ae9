// Each question as a walk and a tally. These return `std::nullopt` where only a replay can answer.
#pragma once

#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/detail/index/rules.hpp>
#include <tinprov/detail/index/tables.hpp>
#include <tinprov/detail/index/tallies.hpp>
#include <tinprov/detail/index/walks.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>

#include <cstddef>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace tinprov::detail::indexing {

template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
[[nodiscard]] std::optional<std::vector<Share<Q>>> walk_to_origins(const Tables<Policy, Q, Time>& tables,
                                                                   const Rules& rules, VertexId v, Position moment,
                                                                   std::size_t& visits) {
    if (v >= tables.vertices()) return std::vector<Share<Q>>();
    if (moment > rules.places_hold_until) return std::nullopt;
    Effort effort(visits);
    OriginTally<Q> tally;
    BackwardWalk(tables, rules, effort, tally).start_at(v, moment);
    if (effort.is_spent()) return std::nullopt;
    return std::move(tally.sums).template list<Share<Q>>();
}

template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
[[nodiscard]] std::optional<std::vector<Holding<Q>>> walk_to_holders(const Tables<Policy, Q, Time>& tables,
                                                                     const Rules& rules, Origin origin, Position moment,
                                                                     std::size_t& visits) {
    if (moment > rules.places_hold_until) return std::nullopt;
    Effort effort(visits);
    Sums<VertexId, Q> sums;
    const auto hold = [&](VertexId v, const Q& quantity) { sums.add(v, quantity); };
    ForwardWalk(tables, rules, effort, moment, hold).start_at(origin);
    if (effort.is_spent()) return std::nullopt;
    return std::move(sums).template list<Holding<Q>>();
}

template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
[[nodiscard]] std::optional<std::vector<Carried<Q, std::size_t>>>
walk_rows(const Tables<Policy, Q, Time>& tables, const Rules& rules, const std::set<VertexId>& holders,
          const Followed& followed, Position moment) {
    if (moment > rules.places_hold_until) return std::nullopt;
    std::size_t visits = visits_like_replay(moment);
    Effort effort(visits);
    RowTally<Q> tally(followed);
    BackwardWalk walk(tables, rules, effort, tally);
    for (const VertexId v : holders) walk.start_at(v, moment);
    if (effort.is_spent()) return std::nullopt;
    return std::move(tally).sums().template list<Carried<Q, std::size_t>>();
}

} // namespace tinprov::detail::indexing
