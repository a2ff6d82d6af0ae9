#include "analysis/bounds_search.hpp"
#include "verbs/namesakes.hpp"
#include "verbs/series.hpp"
#include "verbs/verbs.hpp"

#include <tinprov/algorithm/reach.hpp>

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

/// The two sides of the transfer or the transaction that starts at a row.
struct Link {
    void read(const Network& network, std::size_t first) {
        sources.clear();
        destinations.clear();
        for (std::size_t row = first, end = network.legs_at(first).end; row < end; ++row) {
            const Contact contact = network[row];
            if (contact.source != tinprov::no_vertex) sources.push_back(contact.source);
            if (contact.destination != tinprov::no_vertex) destinations.push_back(contact.destination);
        }
    }

    std::vector<VertexId> sources;
    std::vector<VertexId> destinations;
};

Reach reach_forwards(const Analysis& analysis, RowRange rows) {
    std::vector<VertexId> starts;
    std::set<std::uint32_t> marks;
    for (const Origin origin : births_of(analysis, analysis.subjects().origins())) {
        if (origin.kind == Origin::Kind::mark)
            marks.insert(origin.id);
        else
            starts.push_back(origin.id);
    }
    Reach reach(starts, limits_of(analysis));
    const Network& network = analysis.network();
    Link link;
    for (std::size_t first = rows.first, end = 0; first < rows.end; first = end) {
        end = network.legs_at(first).end;
        link.read(network, first);
        reach.link(link.sources, link.destinations, network[first].time);
        bool has_marked_input = false;
        for (std::size_t row = first; row < end; ++row) {
            const bool is_marked = marks.contains(network.mark(row).value_or(tinprov::Mark{~0U}).id);
            if (is_input(network.kind(row)))
                has_marked_input = has_marked_input || is_marked;
            else if (is_marked || has_marked_input)
                reach.first_link(network[row].destination, network[row].time);
        }
    }
    return reach;
}

Reach reach_backwards(const Analysis& analysis, RowRange rows) {
    const Network& network = analysis.network();
    Reach reach(analysis.subjects().vertices(), limits_of(analysis));
    Link link;
    for (std::size_t row = rows.end; row-- > rows.first;) {
        if (network.is_further_leg(row)) continue;
        link.read(network, row);
        reach.link(link.destinations, link.sources, network[row].time);
    }
    return reach;
}

} // namespace

void reach(Analysis& analysis, Answer& answer) {
    const Question& question = analysis.question();
    answer.begin(question.looks_forward() ? "no chain of rows leads from that origin to a vertex that is asked about"
                                          : "no chain of rows leads to that vertex from one that is asked about");
    const std::optional<Instant> start = start_time(analysis);
    const RowRange rows{start ? analysis.network().count_before(*start) : 0, analysis.position().done};
    const Reach found = question.looks_forward() ? reach_forwards(analysis, rows) : reach_backwards(analysis, rows);
    std::set<VertexId> twins;
    const auto is_shown = [&](VertexId v) {
        if (question.terminals_only && !analysis.subjects().role(v).terminal) return false;
        return analysis.network().name(v) != transit_vertex || twins.insert(analysis.network().first_twin(v)).second;
    };
    for (const auto& [asset, records] : by_asset(analysis.network(), found.reached(), &ReachRecord::vertex)) {
        answer.turn_to_asset(asset);
        TopFilter top(question, answer);
        for (const ReachRecord& record : records)
            if (is_shown(record.vertex) && top.admits()) answer.add(record);
    }
}

} // namespace cli
