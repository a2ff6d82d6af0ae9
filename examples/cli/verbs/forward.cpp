// The verbs that start from an origin, and say where it went.
#include "verbs/remarks.hpp"
#include "verbs/series.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace cli {
namespace {

constexpr std::string_view went_nowhere = "nothing of that origin is found there; if nothing was born at it, follow "
                                          "its payments with --mark, and for what only passed through see --received";

/// By policy and origin, with the remarks that go with them.
std::vector<std::vector<Spread>> find_spreads(const Analysis& analysis, Aspect aspect, Answer& answer) {
    if (analysis.plan().rules.forgets())
        analysis.context().notes->warn(
            "a window or a budget forgets origins, so these are lower bounds; without it they are exact");
    const std::vector<Origin>& origins = analysis.subjects().origins();
    std::vector<std::vector<Spread>> spreads;
    for (std::size_t policy = 0; policy < analysis.engines().policies(); ++policy)
        spreads.push_back(analysis.engines().spreads(policy, origins, aspect));
    OverdraftRemark overdrafts(analysis);
    for (std::size_t i = 0; const Origin origin : origins) {
        const double whole = spreads.front()[i++].whole;
        if (whole > 0) overdrafts.count(origin, whole);
        if (const auto why = why_nothing_from(analysis, origin, whole == 0)) answer.explain_emptiness(*why);
    }
    if (const auto remark = overdrafts.text()) answer.remark(*remark);
    return spreads;
}

} // namespace

void destinations(Analysis& analysis, Answer& answer) {
    const Question& question = analysis.question();
    const Rules& rules = analysis.plan().rules;
    answer.begin(went_nowhere);
    const LabelMerger merger(analysis);
    const auto spreads = find_spreads(analysis, question.received ? Aspect::received : Aspect::held, answer);
    const bool sums_up_terminals =
        answer.is_table() && !rules.terminals.empty() && !question.received && spreads.size() == 1;
    HoldingSeries series(analysis, answer);
    for (std::size_t i = 0; i < analysis.subjects().origins().size(); ++i) {
        const Origin origin = analysis.subjects().origins()[i];
        Comparison holders(spreads.size());
        std::set<VertexId> not_terminal;
        double whole = 0;
        for (std::size_t policy = 0; policy < spreads.size(); ++policy) {
            whole = std::max(whole, spreads[policy][i].whole);
            for (const Placed& place : spreads[policy][i].places) {
                if (!question.vertices.empty() && !merger.is_asked(place.vertex)) continue;
                const VertexId holder = merger.vertex(place.vertex);
                holders.add(policy, Origin::vertex(holder), place.quantity);
                if (!analysis.subjects().role(place.vertex).terminal) not_terminal.insert(holder);
            }
        }
        if (rules.forgets() && origin.kind == Origin::Kind::vertex)
            whole = static_cast<double>(analysis.engines().totals()->account(origin.id).born);
        if (sums_up_terminals && !spreads.front()[i].places.empty())
            answer.remark(held_at_terminals(analysis, origin, spreads.front()[i]));
        series.add(holders, whole, [&](Origin holder) {
            return HoldingRecord{
                .vertex = holder.id, .origin = origin, .is_terminal = !not_terminal.contains(holder.id)};
        });
    }
    series.remark();
}

void flows(Analysis& analysis, Answer& answer) {
    answer.begin(went_nowhere);
    const LabelMerger merger(analysis);
    const auto merged = [&](VertexId v) { return merger.origin(Origin::vertex(v)).id == v ? v : merger.vertex(v); };
    const auto spreads = find_spreads(analysis, Aspect::edges, answer);
    std::map<std::pair<VertexId, VertexId>, Amount> sums;
    for (const Spread& spread : spreads.front())
        for (const auto& [destination, quantity, source] : spread.places)
            if (analysis.question().vertices.empty() || merger.is_asked(source) || merger.is_asked(destination))
                sums[{merged(source), merged(destination)}] += quantity;

    std::vector<Placed> edges;
    edges.reserve(sums.size());
    for (const auto& [ends, quantity] : sums) edges.push_back({ends.second, quantity, ends.first});
    std::ranges::stable_sort(edges, std::greater{}, &Placed::quantity);
    TopFilter top(analysis.question(), answer);
    for (const Placed& edge : edges)
        if (top.admits()) answer.add(edge);
}

} // namespace cli
