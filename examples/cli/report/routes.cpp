// The flow diagram, and the lots that took its edges.
#include "base/text.hpp"
#include "report/json.hpp"
#include "report/sections.hpp"
#include "verbs/namesakes.hpp"

#include <tinprov/names.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <set>

namespace cli {
namespace {

using Edge = std::pair<VertexId, VertexId>;

struct Route {
    Share share;
    Path path;

    /// Each once, and without the change that a transaction gives back.
    [[nodiscard]] std::set<Edge> edges() const {
        std::set<Edge> crossed;
        for (std::size_t i = 1; i < path.vertices.size(); ++i)
            if (path.vertices[i - 1] != path.vertices[i]) crossed.emplace(path.vertices[i - 1], path.vertices[i]);
        return crossed;
    }
};

/// The largest lots at these vertices, as many as a million hops allow.
std::vector<Route> routes_at(const Study& study, const Analysis& analysis, const std::vector<VertexId>& holders) {
    std::vector<Origin> wanted = study.looks_forward ? study.subjects : std::vector<Origin>();
    std::ranges::sort(wanted);
    std::vector<Lots> held;
    std::vector<std::pair<std::size_t, std::size_t>> order;
    for (const VertexId v : holders) {
        held.push_back(analysis.engines().lots(v, wanted));
        for (std::size_t i = 0; i < held.back().shares.size(); ++i) order.emplace_back(held.size() - 1, i);
    }
    std::ranges::stable_sort(order, std::greater{},
                             [&](auto lot) -> const Amount& { return held[lot.first].shares[lot.second].quantity; });
    std::vector<Route> routes;
    for (std::size_t hops = 0; const auto& [holder, index] : order) {
        routes.push_back({held[holder].shares[index], without_twins(*study.network, held[holder].path(index))});
        hops += routes.back().path.vertices.size();
        if (hops > 1'000'000) break;
    }
    return routes;
}

std::vector<Route> routes_of(const Study& study, Policy policy) {
    Rules rules = study.rules();
    rules.policy = policy;
    rules.window = rules.budget = std::nullopt;
    Pass pass(study.context, *study.network, study.plan(study.question(Verb::paths), std::move(rules)));
    Analysis& analysis = pass.analysis();
    analysis.advance_to(study.fullest_row > 0 && !study.looks_forward ? study.fullest_row : analysis.position().end);
    if (!study.looks_forward) return routes_at(study, analysis, {study.subject().id});
    std::vector<VertexId> holders;
    for (const Placed& place : study.spread(analysis, 0, Aspect::held).places)
        for (const VertexId v : study.network->vertices_named(study.network->name(place.vertex)))
            if (study.network->asset_of(v) == study.asset) holders.push_back(v);
    return routes_at(study, analysis, holders);
}

/// The edges of the largest lot of each main party that has a short route.
std::set<Edge> leading_edges(const Study& study, const std::vector<Route>& routes) {
    constexpr std::size_t longest = 8;
    constexpr std::size_t enough = 16;
    std::set<Edge> edges;
    for (const Origin party : study.main_parties) {
        const auto route = std::ranges::find_if(routes, [&](const Route& each) {
            const Origin its = study.looks_forward ? Origin::vertex(each.path.vertices.back())
                                                   : by_name(*study.network, each.share.origin);
            return its == party && each.path.times.size() <= longest;
        });
        if (route != routes.end() && edges.size() < enough) edges.merge(route->edges());
    }
    return edges;
}

/// Grows from those and the roots, each time by the largest edge that leads on from a vertex that is drawn.
std::vector<Edge> main_edges(const Study& study, const std::map<Edge, Amount>& amounts, const std::set<Edge>& leading,
                             std::set<VertexId> drawn) {
    constexpr std::size_t most_vertices = 22;
    constexpr std::size_t most_edges = 30;
    std::vector<Edge> chosen;
    std::vector<Edge> left;
    for (const auto& [edge, amount] : amounts) (leading.contains(edge) ? chosen : left).push_back(edge);
    for (const auto& [source, destination] : chosen) drawn.insert({source, destination});
    std::ranges::stable_sort(left, std::greater{}, [&](Edge edge) { return static_cast<double>(amounts.at(edge)); });
    const auto leads_on = [&](Edge edge) {
        const auto [near, far] = study.looks_forward ? edge : Edge(edge.second, edge.first);
        return (drawn.empty() || drawn.contains(near)) && (drawn.size() < most_vertices || drawn.contains(far));
    };
    for (auto next = std::ranges::find_if(left, leads_on); next != left.end() && chosen.size() < most_edges;
         next = std::ranges::find_if(left, leads_on)) {
        chosen.push_back(*next);
        drawn.insert({next->first, next->second});
        left.erase(next);
    }
    return chosen;
}

/// Where the diagram starts. A mark, a group or an account with several assets starts wherever one of its largest lots
/// was born.
std::set<VertexId> roots_of(const Study& study, const std::vector<Route>& routes) {
    if (study.subject().kind == Origin::Kind::vertex && study.subjects.size() == 1) return {study.subject().id};
    std::set<VertexId> roots;
    for (const Route& route : routes)
        if (roots.size() < 4) roots.insert(route.path.vertices.front());
    return roots;
}

/// Where assets are linked, its label starts with its own.
Value json_stop(const Study& study, VertexId v) {
    const Network& network = *study.network;
    const std::optional<std::string_view> asset = network.dataset().asset_name(network.asset_of(v));
    if (!network.links_assets() || !asset) return json_party(study, Origin::vertex(v));
    Text name = study.spell.vertex(v);
    constexpr std::size_t of_a_contract = 8;
    name.label = fmt::format("{}: {}", is_hex(*asset) ? asset->substr(0, of_a_contract) : *asset,
                             name.label.empty() ? name.text : name.label);
    return json_party(study, Origin::vertex(v), name);
}

/// A long path keeps its two ends.
Value json_route(const Study& study, const Route& route, tinprov::Names<VertexId>& stops) {
    constexpr std::size_t most_hops = 40;
    const std::size_t hops = route.path.times.size();
    std::vector<std::size_t> shown(std::min(hops, most_hops));
    std::iota(shown.begin(), shown.end(), std::size_t{0});
    for (std::size_t i = most_hops / 2; i < shown.size(); ++i) shown[i] += hops - shown.size();
    const auto hop = [&](std::size_t i) {
        return object_of({{"number", count_value(i + 1)},
                          {"from", count_value(stops.intern(route.path.vertices[i]))},
                          {"to", count_value(stops.intern(route.path.vertices[i + 1]))},
                          {"time", json_time(study, route.path.times[i])}});
    };
    return object_of({{"origin", json_party(study, route.share.origin)},
                      {"holder", count_value(stops.intern(route.path.vertices.back()))},
                      {"quantity", json_amount(study, route.share.quantity)},
                      {"hops", json_array(shown, hop)}});
}

} // namespace

Value routes_section(Study& study) {
    constexpr std::size_t lots_for_each = 5;
    const Policy chosen = study.context.plan->rules.chosen_policy();
    const Policy policy = is_proportional(chosen) ? Policy::fifo : chosen;
    const std::vector<Route> routes = routes_of(study, policy);

    std::map<Edge, Amount> amounts;
    std::map<Edge, std::vector<std::size_t>> takers;
    for (const Placed& flow : study.flows)
        if (flow.source != flow.vertex) amounts[{flow.source, flow.vertex}] = flow.quantity;
    for (std::size_t i = 0; i < routes.size(); ++i) {
        for (const Edge& edge : routes[i].edges()) {
            if (!study.looks_forward) amounts[edge] += routes[i].share.quantity;
            if (takers[edge].size() < lots_for_each) takers[edge].push_back(i);
        }
    }

    const std::set<VertexId> roots = roots_of(study, routes);
    tinprov::Names<VertexId> stops;
    tinprov::Names<std::size_t> lots;
    for (std::size_t i = 0; i < std::min(routes.size(), lots_for_each); ++i) lots.intern(i);
    const auto json_edge = [&](Edge edge) {
        return object_of(
            {{"from", count_value(stops.intern(edge.first))},
             {"to", count_value(stops.intern(edge.second))},
             {"quantity", json_amount(study, amounts.at(edge))},
             {"lots", json_array(takers[edge], [&](std::size_t i) { return count_value(lots.intern(i)); })}});
    };
    const auto ids = [](const auto& names) { return std::views::iota(0U, static_cast<std::uint32_t>(names.size())); };
    const bool is_earlier = study.fullest_row > 0 && !study.looks_forward;
    // In this order: the edges number the lots, and both the stops.
    return object_of(
        {{"policy", text_value(name_of(policy))},
         {"as_of", is_earlier ? json_time(study, (*study.network)[study.fullest_row - 1].time) : Value(Null{})},
         {"all_edges", count_value(amounts.size())},
         {"roots", json_array(roots, [&](VertexId v) { return count_value(stops.intern(v)); })},
         {"edges", json_array(main_edges(study, amounts, leading_edges(study, routes), roots), json_edge)},
         {"lots",
          json_array(ids(lots), [&](std::uint32_t id) { return json_route(study, routes[lots.name(id)], stops); })},
         {"stops", json_array(ids(stops), [&](std::uint32_t id) { return json_stop(study, stops.name(id)); })}});
}

} // namespace cli
