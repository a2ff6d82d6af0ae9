// The verbs that start from an origin, and say where it went.
#include "verbs/namesakes.hpp"
#include "verbs/remarks.hpp"
#include "verbs/series.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace cli {
namespace {

using Spreads = std::vector<std::vector<Spread>>; // By policy, and then by origin.

/// Also gives the answer the remarks that go with the spreads.
Spreads find_spreads(const Analysis& analysis, Aspect aspect, Answer& answer) {
    if (analysis.plan().rules.forgets())
        analysis.context().notes->warn(
            "a window or a budget forgets origins, so these are lower bounds; without it they are exact");
    const std::vector<Origin>& origins = analysis.subjects().origins();
    Spreads spreads;
    spreads.reserve(analysis.engines().policies());
    for (std::size_t policy = 0; policy < analysis.engines().policies(); ++policy)
        spreads.push_back(spreads_of(analysis, policy, origins, aspect));
    OverdraftRemark overdrafts(analysis);
    for (std::size_t i = 0; const Origin origin : origins) {
        const double whole = spreads.front()[i++].whole;
        if (whole > 0) overdrafts.count(origin, whole);
        if (const auto why = why_nothing_from(analysis, origin, whole == 0)) answer.explain_emptiness(*why);
    }
    if (const auto remark = overdrafts.text()) answer.remark(*remark);
    return spreads;
}

/// The total quantity of the origin with this index, of which the field share is a fraction.
double whole_of(const Analysis& analysis, std::size_t index, const Spreads& spreads) {
    if (const Origin origin = analysis.subjects().origins()[index];
        analysis.plan().rules.forgets() && !analysis.network().links_assets() && origin.kind == Origin::Kind::vertex)
        return static_cast<double>(analysis.engines().totals()->account(origin.id).born);
    double whole = 0;
    for (std::size_t policy = 0; policy < spreads.size(); ++policy)
        if (policy == 0 || analysis.engines().kinds()[policy].policy != Policy::libr)
            whole = std::max(whole, spreads[policy][index].whole);
    return whole;
}

/// Each origin of the answer, with the indexes of those asked about that it stands for.
std::vector<std::pair<Origin, std::vector<std::size_t>>> merged_origins(const Analysis& analysis,
                                                                        const VertexMerger& merger) {
    std::vector<std::pair<Origin, std::vector<std::size_t>>> merged;
    std::map<Origin, std::size_t> places;
    for (std::size_t i = 0; const Origin origin : analysis.subjects().origins()) {
        const auto [place, is_new] = places.try_emplace(merger.origin(origin), merged.size());
        if (is_new) merged.emplace_back(place->first, std::vector<std::size_t>());
        merged[place->second].second.push_back(i++);
    }
    return merged;
}

/// What the origins with these indexes come to together.
Spread joined(const std::vector<Spread>& spreads, const std::vector<std::size_t>& indexes) {
    Spread all;
    for (const std::size_t i : indexes)
        all.places.insert(all.places.end(), spreads[i].places.begin(), spreads[i].places.end());
    return all;
}

/// Where assets are linked, an origin's whole in one of them is all that is found of it there.
std::map<NameId, Spreads> spreads_by_asset(const Network& network, Spreads spreads) {
    std::map<NameId, Spreads> split;
    if (!network.links_assets()) {
        split[network.asset_id()] = std::move(spreads);
        return split;
    }
    for (std::size_t policy = 0; policy < spreads.size(); ++policy) {
        for (std::size_t origin = 0; origin < spreads[policy].size(); ++origin) {
            for (const Placed& place : spreads[policy][origin].places) {
                Spreads& of_asset = split[network.asset_of(place.vertex)];
                if (of_asset.empty()) of_asset.assign(spreads.size(), std::vector<Spread>(spreads[policy].size()));
                of_asset[policy][origin].places.push_back(place);
                of_asset[policy][origin].whole += static_cast<double>(place.quantity);
            }
        }
    }
    return split;
}

void write_destinations(NameId asset, const Spreads& spreads, const VertexMerger& merger, const Analysis& analysis,
                        Answer& answer) {
    const bool sums_up_terminals = answer.is_table() && !analysis.plan().rules.terminals.empty() &&
                                   !analysis.question().received && spreads.size() == 1;
    HoldingSeries series(analysis, answer);
    for (const auto& [origin, indexes] : merged_origins(analysis, merger)) {
        Comparison holders(spreads.size());
        std::set<VertexId> not_terminal;
        double whole = 0;
        for (const std::size_t i : indexes) {
            whole += whole_of(analysis, i, spreads);
            for (std::size_t policy = 0; policy < spreads.size(); ++policy) {
                for (const Placed& place : spreads[policy][i].places) {
                    if (!merger.is_wanted(place.vertex)) continue;
                    holders.add(policy, Origin::vertex(merger.vertex(place.vertex)), place.quantity);
                    if (!analysis.subjects().role(place.vertex).terminal)
                        not_terminal.insert(merger.vertex(place.vertex));
                }
            }
        }
        if (const Spread held = sums_up_terminals ? joined(spreads.front(), indexes) : Spread{}; !held.places.empty())
            answer.remark(held_at_terminals(analysis, origin, held));
        series.add(std::move(holders), whole, [&, shown = origin](Origin holder) {
            return HoldingRecord{
                .vertex = holder.id, .origin = shown, .is_terminal = !not_terminal.contains(holder.id)};
        });
    }
    series.remark(asset);
}

void write_flows(const Spreads& spreads, const VertexMerger& merger, const Analysis& analysis, Answer& answer) {
    const Network& network = analysis.network();
    const auto merged = [&](VertexId v) {
        const VertexId first = network.first_namesake(v);
        return merger.origin(Origin::vertex(v)).id == first || merger.vertex(v) < first_label_id ? first
                                                                                                 : merger.vertex(v);
    };
    std::map<std::pair<VertexId, VertexId>, Amount> sums;
    for (const Spread& spread : spreads.front())
        for (const auto& [destination, quantity, source] : spread.places)
            if ((merger.is_wanted(source) || merger.is_wanted(destination)) && !network.are_twins(source, destination))
                sums[{merged(source), merged(destination)}] += quantity;

    std::vector<Placed> edges;
    edges.reserve(sums.size());
    for (const auto& [ends, quantity] : sums) edges.push_back({ends.second, quantity, ends.first});
    std::ranges::stable_sort(edges, std::greater{}, &Placed::quantity);
    TopFilter top(analysis.question(), answer);
    for (const Placed& edge : edges)
        if (top.admits()) answer.add(edge);
}

} // namespace

void destinations(Analysis& analysis, Answer& answer) {
    answer.begin(went_nowhere(analysis.question()));
    if (const auto why = why_no_bounds(analysis)) answer.remark(*why);
    const VertexMerger merger(analysis);
    const Aspect aspect = analysis.question().received ? Aspect::received : Aspect::held;
    for (const auto& [asset, spreads] : spreads_by_asset(analysis.network(), find_spreads(analysis, aspect, answer))) {
        answer.turn_to_asset(asset);
        write_destinations(asset, spreads, merger, analysis, answer);
    }
}

/// An edge across a conversion is in the asset that arrives.
void flows(Analysis& analysis, Answer& answer) {
    answer.begin(went_nowhere(analysis.question()));
    const VertexMerger merger(analysis);
    for (const auto& [asset, spreads] :
         spreads_by_asset(analysis.network(), find_spreads(analysis, Aspect::edges, answer))) {
        answer.turn_to_asset(asset);
        write_flows(spreads, merger, analysis, answer);
    }
}

} // namespace cli
