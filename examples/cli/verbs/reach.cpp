#include "analysis/bounds_search.hpp"
#include "verbs/series.hpp"
#include "verbs/verbs.hpp"

#include <tinprov/algorithm/reach.hpp>

#include <algorithm>
#include <set>

namespace cli {
namespace {

using Reach = tinprov::Reach<Instant>;

Reach::Limits limits_of(const Analysis& analysis) {
    Reach::Limits limits;
    limits.hops = analysis.question().hops.value_or(limits.hops);
    for (const VertexId v : analysis.subjects().with_roles(0, analysis.network().vertices()))
        if (analysis.subjects().role(v).terminal) limits.terminals.push_back(v);
    return limits;
}

Reach reach_forwards(const Analysis& analysis, RowRange rows) {
    std::vector<VertexId> starts;
    std::set<std::uint32_t> marks;
    for (const Origin origin : births_of(analysis, analysis.subjects().origins()))
        origin.kind == Origin::Kind::mark ? void(marks.insert(origin.id)) : starts.push_back(origin.id);
    Reach reach(starts, limits_of(analysis));
    for (std::size_t row = rows.first; row < rows.end; ++row) {
        const auto [source, destination, time] = analysis.network()[row];
        if (const auto mark = analysis.network().mark(row); mark && marks.contains(mark->id))
            reach.first_link(destination, time);
        else
            reach.link(source, destination, time);
    }
    return reach;
}

Reach reach_backwards(const Analysis& analysis, RowRange rows) {
    Reach reach(analysis.subjects().vertices(), limits_of(analysis));
    for (std::size_t row = rows.end; row-- > rows.first;) {
        const auto [source, destination, time] = analysis.network()[row];
        reach.link(destination, source, time);
    }
    return reach;
}

} // namespace

void reach(Analysis& analysis, Answer& answer) {
    const Question& question = analysis.question();
    answer.begin(question.looks_forward() ? "no chain of interactions that is asked about starts there"
                                          : "no chain of interactions that is asked about ends there");
    const std::optional<Instant> start = start_time(analysis);
    const RowRange rows{start ? analysis.network().count_before(*start) : 0, analysis.position().done};
    const Reach found = question.looks_forward() ? reach_forwards(analysis, rows) : reach_backwards(analysis, rows);
    TopFilter top(question, answer);
    for (const ReachRecord& record : found.reached())
        if ((!question.terminals_only || analysis.subjects().role(record.vertex).terminal) && top.admits())
            answer.add(record);
}

} // namespace cli
