#include "analysis/bounds_search.hpp"
#include "base/stop.hpp"
#include "base/text.hpp"
#include "verbs/remarks.hpp"
#include "verbs/series.hpp"
#include "verbs/verbs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace cli {
namespace {

/// The vertices that one record is about.
struct Goal {
    VertexId id;
    std::vector<VertexId> members;
};

/// The first --top of the possible holders: by what they hold under the chosen policy, and then those that could hold
/// some under another.
std::vector<VertexId> largest_holders(const Analysis& analysis, const BoundsEngine& graph, const VertexMerger& merger,
                                      Answer& answer) {
    constexpr std::size_t usual_count = 10;
    Comparison held(1);
    for (const Spread& spread : analysis.engines().spreads(0, analysis.subjects().origins(), Aspect::held))
        for (const Placed& place : spread.places)
            if (merger.is_wanted(place.vertex))
                held.add(0, Origin::vertex(merger.vertex(place.vertex)), place.quantity);
    std::vector<VertexId> ids;
    for (const Comparison::Row& row : held.rows()) ids.push_back(row.key.id);
    std::set<VertexId> listed(ids.begin(), ids.end());
    for (const VertexId v : graph.possible_holders())
        if (merger.is_wanted(v) && listed.insert(merger.vertex(v)).second) ids.push_back(merger.vertex(v));
    const std::size_t count = std::min(ids.size(), analysis.question().top.value_or(usual_count));
    if (count < ids.size())
        answer.remark(about_asset(
            analysis, analysis.network().asset_id(),
            fmt::format("of {}, this lists the {} with the most under {}; for others, give --top or --vertex",
                        counted(ids.size(), "possible holder", "possible holders"), count,
                        name_of(analysis.plan().rules.chosen_policy()))));
    ids.resize(count);
    return ids;
}

std::vector<Goal> goals_of(const Analysis& analysis, const BoundsEngine& graph, Answer& answer) {
    std::vector<Goal> goals;
    if (!analysis.question().vertices.empty()) {
        for (const auto [id, member, asset] : holders_of(analysis)) {
            if (goals.empty() || goals.back().id != id) goals.push_back({id, {}});
            goals.back().members.push_back(member);
        }
        return goals;
    }
    const VertexMerger merger(analysis);
    std::map<VertexId, std::size_t> places;
    for (const VertexId id : largest_holders(analysis, graph, merger, answer)) {
        places[id] = goals.size();
        goals.push_back({id, {}});
    }
    for (VertexId v = 0; v < analysis.position().seen; ++v)
        if (const auto place = places.find(merger.vertex(v)); place != places.end() && merger.is_wanted(v))
            goals[place->second].members.push_back(v);
    return goals;
}

[[noreturn]] void refuse_conversions(const Plan& plan) {
    const std::string input = plan.rules.policy ? "" : plan.same_input; // A command takes only one --policy.
    throw UsageError("bounds cannot follow a conversion between assets; ask about each asset apart, without --swaps "
                     "and --arrives. To compare the policies instead, use " +
                     command_for(input, "destinations", "--origin", plan.question.origins.front(), " --policy all"));
}

} // namespace

void bounds(Analysis& analysis, Answer& answer) {
    if (analysis.network().links_assets()) refuse_conversions(analysis.plan());
    answer.begin("no vertex that is asked about can hold any of that origin, under any policy");
    const std::vector<Origin>& origins = analysis.subjects().origins();
    if (origins.empty()) return;
    const BoundsSearch search(analysis, origins);
    for (const Origin origin : origins)
        if (const auto why = why_nothing_from(analysis, origin, search.graph().size() == 0))
            answer.explain_emptiness(*why);
    const std::vector<Goal> goals = goals_of(analysis, search.graph(), answer);

    Notes& notes = *analysis.context().notes;
    catch_stops();
    TopFilter top(analysis.question(), answer);
    for (double finished = 0; const auto& [id, members] : goals) {
        if (!top.admits()) continue;
        const Bounds found = search.graph().bounds(members, [&](double done) {
            notes.show_progress("bounds", (finished + done) / static_cast<double>(goals.size()));
            return !is_stop_asked();
        });
        if (!found.is_tight)
            notes.warn(fmt::format("stopped: the range for {} is proved, but a longer search may narrow it",
                                   quote(answer.spelling().vertex(id).text)));
        answer.add(BoundsRecord{id, found});
        if (is_stop_asked()) return;
        ++finished;
    }
}

} // namespace cli
