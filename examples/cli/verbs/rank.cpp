#include "verbs/namesakes.hpp"
#include "verbs/series.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <set>

namespace cli {
namespace {

Amount key_of(const Rank& rank, RankField field) {
    switch (field) {
    case RankField::balance: return Amount(rank.balance);
    case RankField::origins: return Amount(rank.origins);
    case RankField::holders: return Amount(rank.holders);
    case RankField::returned: return rank.returned;
    case RankField::pass_through: break;
    }
    return Amount(rank.pass_through);
}

std::optional<tinprov::Grouped> groups_of(const Analysis& analysis) {
    if (!analysis.question().by_group) return std::nullopt;
    tinprov::Grouped groups;
    for (VertexId v = 0; v < analysis.network().vertices(); ++v)
        groups.group_of.push_back(analysis.subjects().role(v).group);
    return groups;
}

/// The vertices to rank, or under --by group their groups: all that the rows have named, or those of --vertex.
std::set<std::uint32_t> parties_of(const Analysis& analysis) {
    std::set<std::uint32_t> parties;
    const VertexMerger merger(analysis);
    for (VertexId v = 0; v < analysis.position().seen; ++v)
        if (merger.is_wanted(v) && analysis.network().name(v) != transit_vertex)
            parties.insert(parties.end(), analysis.question().by_group ? analysis.subjects().role(v).group : v);
    return parties;
}

} // namespace

void rank(Analysis& analysis, Answer& answer) {
    const Question& question = analysis.question();
    if (question.by_group && analysis.network().links_assets())
        throw UsageError("a group's rank would add up quantities of different assets; leave out --by group");
    answer.begin(question.by_group ? "no such vertex has a group" : "no interaction names such a vertex");
    if (analysis.plan().rules.forgets())
        analysis.context().notes->warn(
            "a window or a budget forgets origins, so origins, holders and returned are lower bounds");
    const auto find_ranks = analysis.engines()[0].as<RowQueries>().rank(groups_of(analysis));
    analysis.advance_to(analysis.position().end);
    const std::vector<Rank> ranks = find_ranks();

    const std::set<std::uint32_t> parties = parties_of(analysis);
    if (parties.contains(tinprov::Grouped::none)) answer.remark("the vertices that have no group are left out");
    std::vector<std::uint32_t> order;
    for (const std::uint32_t party : parties)
        if (party < ranks.size()) order.push_back(party);
    const bool ascends = question.is_ascending;
    std::ranges::stable_sort(order, [&](std::uint32_t a, std::uint32_t b) {
        return key_of(ranks[ascends ? b : a], question.sort) > key_of(ranks[ascends ? a : b], question.sort);
    });
    for (const auto& [asset, of_asset] : by_asset(analysis.network(), std::move(order), std::identity())) {
        answer.turn_to_asset(asset);
        TopFilter top(question, answer);
        for (const std::uint32_t party : of_asset)
            if (top.admits()) answer.add(RankRecord{question.by_group ? first_group_id + party : party, ranks[party]});
    }
}

} // namespace cli
