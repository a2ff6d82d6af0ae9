// The routes of all that is held and of each party's part: a diagram of each, and the rows that carried it.
#include "report/json.hpp"
#include "report/route_graph.hpp"
#include "report/sections.hpp"

#include <tinprov/names.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace cli {
namespace {

using Step = RouteGraph::Step;

/// A plan that tracks routes under the report's policy, without any --window or --budget.
Plan plan_of_routes(const Study& study) {
    Rules rules = study.rules();
    const bool mixes = is_proportional(rules.chosen_policy());
    rules.policy = mixes ? Policy::history : rules.chosen_policy();
    rules.keeps = mixes ? Keeps::origins : Keeps::paths;
    rules.window = rules.budget = std::nullopt;
    Plan plan = study.plan(study.question(study.looks_forward ? Verb::destinations : Verb::origins), std::move(rules));
    plan.timing = Timing::index;
    return plan;
}

/// The vertices that a holder of the study's asset stands for.
std::vector<VertexId> vertices_of(const Study& study, Origin holder) {
    std::vector<VertexId> namesakes = study.network->vertices_named(study.network->name(holder.id));
    std::erase_if(namesakes, [&](VertexId v) { return study.network->asset_of(v) != study.asset; });
    return namesakes;
}

/// An origin keeps its name through any asset.
std::vector<Origin> births_under(const Study& study, Origin origin) {
    if (origin.kind != Origin::Kind::vertex) return {origin};
    std::vector<Origin> births;
    for (const VertexId v : study.network->vertices_named(study.network->name(origin.id)))
        births.push_back(Origin::vertex(v));
    return births;
}

/// The routes of one party's part, or without a party, of all that is held.
RouteGraph graph_of(const Study& study, Analysis& analysis, std::optional<Origin> party) {
    std::vector<VertexId> holders;
    std::vector<Origin> origins = study.subjects;
    if (!study.looks_forward) {
        holders = {study.subject().id};
        origins = party ? births_under(study, *party) : std::vector<Origin>();
    } else if (party) {
        holders = vertices_of(study, *party);
    } else {
        std::set<VertexId> all;
        for (const Spread& spread : analysis.engines().spreads(0, origins, Aspect::held))
            for (const Placed& place : spread.places)
                if (study.network->asset_of(place.vertex) == study.asset) all.insert(place.vertex);
        holders.assign(all.begin(), all.end());
    }
    return {*study.network, analysis.engines()[0].as<RouteQueries>().carried(holders, origins)};
}

Amount sum_of(std::span<const Step> steps) {
    Amount sum;
    for (const Step& step : steps) sum += step.quantity;
    return sum;
}

/// The largest few of each drawn arrow, and then the largest of all, in the order in which they were tracked.
std::vector<const Step*> steps_to_cite(const RouteGraph& graph, std::span<const std::size_t> drawn, std::size_t most) {
    constexpr std::size_t for_each_arrow = 5;
    std::set<const Step*> cited;
    for (const std::size_t arrow : drawn)
        for (const Step& step : graph.steps_of(arrow) | std::views::take(for_each_arrow)) cited.insert(&step);
    std::vector<const Step*> steps;
    for (const Step& step : graph.steps()) steps.push_back(&step);
    std::ranges::partial_sort(steps, steps.begin() + static_cast<std::ptrdiff_t>(std::min(most, steps.size())), {},
                              [](const Step* step) { return std::pair(-static_cast<double>(step->quantity), step); });
    for (std::size_t i = 0; i < steps.size() && cited.size() < most; ++i) cited.insert(steps[i]);
    steps.assign(cited.begin(), cited.end());
    std::ranges::sort(steps, {}, &Step::row);
    return steps;
}

/// Gives views that share one list of nodes and one of rows.
class Views {
public:
    explicit Views(const Study& study) : study_(&study) {}

    [[nodiscard]] bool is_full() const {
        constexpr std::size_t most_rows = 5'000;
        constexpr std::size_t most_citations = 20'000;
        return rows_.size() > most_rows || citations_ > most_citations;
    }

    [[nodiscard]] Value view(const RouteGraph& graph, std::optional<Origin> party, std::size_t most_rows) {
        std::vector<Node> featured;
        for (const Origin one : party ? std::vector{*party} : study_->main_parties)
            if (one.kind == Origin::Kind::vertex) featured.push_back(one.id);
        const std::vector<std::size_t> drawn = arrows_to_draw(graph.arrows(), featured, study_->looks_forward);
        const auto arrow = [&](std::size_t index) {
            return object_of({{"from", node(graph.arrows()[index].from)},
                              {"to", node(graph.arrows()[index].to)},
                              {"quantity", json_amount(*study_, sum_of(graph.steps_of(index)))},
                              {"rows", count_value(graph.steps_of(index).size())}});
        };
        const auto citation = [&](const Step* step) {
            ++citations_;
            if (row_numbers_.intern(step->row) == rows_.size()) rows_.push_back(json_row(*step));
            return list_of({count_value(row_numbers_.intern(step->row)), json_amount(*study_, step->quantity)});
        };
        return object_of({{"party", party ? Value(json_party(*study_, *party)) : Null{}},
                          {"all_arrows", count_value(graph.arrows().size())},
                          {"all_rows", count_value(graph.steps().size())},
                          {"arrows", json_array(drawn, arrow)},
                          {"boxes", boxes(graph, drawn)},
                          {"citations", json_array(steps_to_cite(graph, drawn, most_rows), citation)}});
    }

    [[nodiscard]] Value rows() const { return list_of(rows_); }
    [[nodiscard]] Value nodes() const {
        return json_array(std::views::iota(0U, static_cast<std::uint32_t>(nodes_.size())),
                          [this](std::uint32_t number) { return json_node(nodes_.name(number)); });
    }

private:
    /// Arrows that are not drawn.
    struct More {
        std::size_t count = 0;
        Amount quantity;
    };

    [[nodiscard]] Value node(Node id) { return count_value(nodes_.intern(id)); }

    [[nodiscard]] Value boxes(const RouteGraph& graph, std::span<const std::size_t> drawn) {
        std::map<Node, std::pair<More, More>> more;
        for (const std::size_t i : drawn) more.insert({{graph.arrows()[i].from, {}}, {graph.arrows()[i].to, {}}});
        for (std::size_t i = 0; i < graph.arrows().size(); ++i) {
            const auto add_to = [&](More& side) { side = {side.count + 1, side.quantity + sum_of(graph.steps_of(i))}; };
            if (std::ranges::binary_search(drawn, i)) continue;
            if (const auto box = more.find(graph.arrows()[i].to); box != more.end()) add_to(box->second.first);
            if (const auto box = more.find(graph.arrows()[i].from); box != more.end()) add_to(box->second.second);
        }
        return json_array(more, [&](const auto& box) {
            const bool has_one_asset = box.first < first_transaction || !study_->network->links_assets();
            const auto json_more = [&](const More& side) {
                return object_of({{"count", count_value(side.count)},
                                  {"quantity", has_one_asset ? Value(json_amount(*study_, side.quantity)) : Null{}}});
            };
            return object_of({{"node", node(box.first)},
                              {"in", json_more(box.second.first)},
                              {"out", json_more(box.second.second)}});
        });
    }

    [[nodiscard]] Value json_node(Node id) const {
        const Network& network = *study_->network;
        if (id < first_transaction) {
            const auto v = static_cast<VertexId>(id);
            const std::optional<std::string_view> asset = network.dataset().asset_name(network.asset_of(v));
            return object_of({{"party", json_party(*study_, Origin::vertex(v))},
                              {"asset", asset ? Value(text_value(*asset)) : Null{}}});
        }
        const std::size_t row = id - first_transaction;
        std::string_view event = "transaction";
        if (network.kind(row) == RowKind::transfer) event = "transfer in transit";
        if (network.kind(row) == RowKind::paid) event = "swap";
        if (network.kind(row) == RowKind::opening) event = "opening balance";
        return object_of({{"event", text_value(event)}, {"time", json_time(*study_, network[row].time)}});
    }

    [[nodiscard]] Value json_row(const Step& step) {
        const Network& network = *study_->network;
        const RunInputs& input = study_->context.plan->input;
        const auto [file, line] = network.file_and_line(step.row);
        const auto shown = [&](std::size_t column) { return utf8_value(network.shown(step.row, column)); };
        const std::size_t columns = input.keeps_references ? 1 : input.columns.shown.size();
        return object_of({{"file", text_value(file)},
                          {"line", count_value(line)},
                          {"time", json_time(*study_, network[step.row].time)},
                          {"from", node(step.from)},
                          {"to", node(step.to)},
                          {"quantity", json_amount(*study_, Amount(network.quantity(step.row)))},
                          {"shown", json_array(std::views::iota(std::size_t{0}, columns), shown)}});
    }

    const Study* study_;
    tinprov::Names<Node> nodes_;
    tinprov::Names<std::size_t> row_numbers_;
    std::vector<Value> rows_;
    std::size_t citations_ = 0;
};

void note_reached(Study& study, const RouteGraph& graph) {
    for (const Step& step : graph.steps()) {
        const Instant time = (*study.network)[step.row].time;
        for (const Node node : {step.from, step.to}) {
            if (node >= first_transaction) continue;
            Instant& since = study.reached.try_emplace(static_cast<VertexId>(node), time).first->second;
            since = std::min(since, time);
        }
    }
}

} // namespace

/// A party's view may cost a pass over the rows, so a large network gets fewer.
Value routes_section(Study& study) {
    constexpr std::size_t first_few = 5;
    constexpr std::size_t rows_of_first_few = 1000;
    constexpr std::size_t rows_of_others = 200;
    Pass pass(study.context, *study.network, plan_of_routes(study));
    Analysis& analysis = pass.analysis();
    const bool is_earlier = study.fullest_row > 0 && !study.looks_forward;
    analysis.advance_to(is_earlier ? study.fullest_row : analysis.position().end);

    Views views(study);
    std::vector<Value> listed;
    {
        const RouteGraph all = graph_of(study, analysis, std::nullopt);
        if (!study.context.plan->question.threshold.empty()) note_reached(study, all);
        listed.push_back(views.view(all, std::nullopt, rows_of_first_few));
    }
    const std::size_t most_parties = std::max(first_few, 50'000'000 / (study.network->size() + 1));
    for (const Origin party : is_earlier ? study.main_parties : study.listed_parties) {
        const bool is_early = listed.size() <= first_few;
        if (listed.size() > most_parties || (!is_early && views.is_full())) break;
        listed.push_back(
            views.view(graph_of(study, analysis, party), party, is_early ? rows_of_first_few : rows_of_others));
    }
    return object_of(
        {{"as_of", is_earlier ? json_time(study, (*study.network)[study.fullest_row - 1].time) : Value(Null{})},
         {"views", list_of(std::move(listed))},
         {"rows", views.rows()},
         {"nodes", views.nodes()}});
}

} // namespace cli
