// Traces, bounds, reach and ranks across transactions.
#include "support/checks.hpp"
#include "support/transactions.hpp"

#include <tinprov/tinprov.hpp>

#include <set>

using namespace tinprov;
using namespace test;

namespace {

constexpr std::array<Origin, 2> suspects{Origin::vertex(1), Origin::mark(0)};

double part_of_suspects(Shares shares) { return shares[suspects[0]] + shares[suspects[1]]; }

void require_traced_legs(const auto& traced, const std::vector<LegEffect>& legs, std::map<VertexId, double> held) {
    const auto about = [](double amount) { return Approx(amount).margin(1e-9); };
    REQUIRE(traced.size() == legs.size());
    double pooled = 0;
    for (std::size_t i = 0; i < legs.size(); ++i) {
        const LegEffect& effect = legs[i];
        const double arrived = part_of_suspects(effect.arrived);
        double& at_vertex = held[effect.leg.vertex];
        at_vertex += effect.is_input ? -part_of_suspects(effect.withdrawn) : arrived;
        pooled = effect.is_input ? pooled + arrived : 0;
        for (std::size_t later = i + 1; !effect.is_input && later < legs.size(); ++later)
            pooled += part_of_suspects(legs[later].withdrawn);
        REQUIRE(static_cast<double>(traced[i].quantity) == about(arrived));
        REQUIRE(static_cast<double>(traced[i].source_holds) == about(effect.is_input ? at_vertex : pooled));
        REQUIRE(static_cast<double>(traced[i].destination_holds) == about(effect.is_input ? pooled : at_vertex));
    }
}

template <class Policy>
void require_tracer_of_legs(auto model) {
    Tracker<Policy, std::int64_t> tracker(with_terminal());
    Tracer tracer(tracker, suspects);
    for (std::size_t i = 0; const Entry& entry : random_entries(few_vertices, Catch::rngSeed())) {
        std::map<VertexId, double> held;
        for (VertexId v = 0; v < tracker.vertices(); ++v) held[v] = part_of_suspects(model.shares(v));
        const std::vector<LegEffect> legs = enter_model(model, entry, i);
        if (const auto* const r = std::get_if<Payment<>>(&entry))
            tracer.process(tracker, *r, twist_of(*r, i).mark);
        else
            require_traced_legs(tracer.process(tracker, std::get<WholeTransaction>(entry)), legs, held);
        ++i;
    }
}

/// By time and leg.
using ByLeg = std::map<std::pair<std::int64_t, std::size_t>, double>;

ByLeg by_leg(const auto& carried) {
    ByLeg sums;
    for (const auto& [time, quantity, leg] : carried) sums[{time, leg}] += static_cast<double>(quantity);
    return sums;
}

/// Transactions with no marks, whose times are their positions.
std::vector<WholeTransaction> unmarked_transactions(Shape shape) {
    std::vector<WholeTransaction> stream;
    for (const Entry& entry : random_entries(shape, Catch::rngSeed(), Conversions::none)) {
        const auto* const t = std::get_if<WholeTransaction>(&entry);
        if (t == nullptr) continue;
        WholeTransaction& plain = stream.emplace_back(WholeTransaction{std::ssize(stream)});
        for (const LegEffect& effect : legs_in(*t))
            (effect.is_input ? plain.inputs : plain.outputs).push_back({effect.leg.vertex, effect.leg.quantity});
    }
    return stream;
}

WholeLeg& leg_number(WholeTransaction& t, std::size_t leg) {
    return leg < t.inputs.size() ? t.inputs[leg] : t.outputs.at(leg - t.inputs.size());
}

/// The same payments through a vertex of its own, which ends empty.
void spell_out(const WholeTransaction& t, VertexId pool, ArrivalGraph<>& graph) {
    std::int64_t left = total_of(t.inputs);
    for (const auto& [is_input, leg, born, withdrawn, arrived, by_input] : legs_in(t)) {
        if (is_input) {
            graph.process(Payment<>{leg.vertex, pool, t.time, leg.quantity}, leg.mark);
            continue;
        }
        const std::int64_t covered = std::min(left, leg.quantity);
        left -= covered;
        graph.process(Payment<>{pool, leg.vertex, t.time, covered}, leg.mark);
        graph.assign(leg.vertex, {.terminal = true});
        graph.process(Payment<>{leg.vertex, leg.vertex, t.time, leg.quantity - covered}, leg.mark);
        graph.assign(leg.vertex, {.terminal = leg.vertex == terminal});
    }
}

} // namespace

TEST_CASE("A tracer says what each leg carried, and what its vertex and the transaction hold after it") {
    require_tracer_of_legs<Fifo>(LotModel(Order::fifo));
    require_tracer_of_legs<SparseProportional>(MixModel());
}

TEMPLATE_TEST_CASE("The route of a lot cites the input and the output of each hop", "", Fifo, MostRecentlyBorn) {
    std::vector<WholeTransaction> stream = unmarked_transactions(few_vertices);
    Tracker<WithPaths<TestType>, std::int64_t> tracker(with_terminal());
    LotModel model(order_of(TestType{}));
    tracker.process(stream);
    for (const WholeTransaction& t : stream) model.process(t, terminal);

    std::map<std::tuple<std::int64_t, bool, VertexId>, std::int64_t> want; // By time, side and vertex.
    for (const LotModel::Lot& lot : model.lots(terminal)) {
        for (std::size_t hop = 0; hop < lot.times.size(); ++hop) {
            want[{lot.times[hop], true, lot.path[hop]}] += lot.quantity;
            want[{lot.times[hop], false, lot.path[hop + 1]}] += lot.quantity;
        }
    }
    decltype(want) got;
    for (const auto& [time, quantity, leg] : trace_to(tracker, std::array{terminal})) {
        WholeTransaction& t = stream.at(static_cast<std::size_t>(time));
        got[{time, leg < t.inputs.size(), leg_number(t, leg).vertex}] += quantity;
    }
    CHECK(want.size() > 50);
    CHECK(got == want);
}

TEST_CASE("A proportional route has, for each leg, what a mark on that leg would bring to the holder") {
    const std::vector<WholeTransaction> stream = unmarked_transactions({4, 1, 5, 50});
    History<std::int64_t> history(with_terminal());
    history.process(stream);
    ByLeg routed = by_leg(trace_to(history, std::array{terminal}));
    CHECK(routed.size() > 10);

    MixModel model;
    for (std::size_t i = 0; i < stream.size(); ++i) {
        const MixModel before = model;
        for (std::size_t leg = 0; const LegEffect& effect : model.process(stream[i], terminal)) {
            std::vector marked = stream;
            leg_number(marked[i], leg).mark = Mark{7};
            MixModel probe = before;
            for (const WholeTransaction& t : std::span(marked).subspan(i)) probe.process(t, terminal);
            const auto whole = static_cast<double>(effect.leg.quantity);
            const double crossed = effect.is_input ? whole : whole - static_cast<double>(effect.born);
            REQUIRE(routed[{stream[i].time, leg++}] ==
                    Approx(probe.shares(terminal)[Origin::mark(7)] * crossed / whole).margin(1e-9));
        }
    }
}

TEMPLATE_TEST_CASE("A route across a conversion has each leg in its own asset", "",
                   (Tracker<WithPaths<Fifo>, std::int64_t>), History<std::int64_t>) {
    TestType tracker;
    tracker.process({0, 1, 0, 40});
    tracker.process(WholeTransaction{1, {{1, 40}}, {{2, 1000}, {3, 3000}}, {}, true});
    tracker.process({3, 4, 2, 1500});
    CHECK(by_leg(trace_to(tracker, std::array{4U})) ==
          ByLeg{{{0, 0}, 15}, {{1, 0}, 15}, {{1, 2}, 1500}, {{2, 0}, 1500}});
}

TEST_CASE("For bounds, a transaction is a vertex that its inputs pay and that pays its outputs") {
    constexpr Shape shape{6, 2, 5, 120};
    constexpr VertexId pool = 99;
    ArrivalGraph<> graph(with_terminal());
    graph.follow(suspects);
    ArrivalGraph<> plain = graph;
    Tracker<Lifo, std::int64_t> tracker(with_terminal());
    std::size_t open_ranges = 0;
    for (std::size_t i = 0; const Entry& entry : random_entries(shape, Catch::rngSeed(), Conversions::none)) {
        enter(tracker, entry, i);
        enter(graph, entry, i);
        if (const auto* const t = std::get_if<WholeTransaction>(&entry))
            spell_out(*t, pool, plain);
        else
            enter(plain, entry, i);
        const std::array holders{static_cast<VertexId>(i++ % shape.vertices())};
        const Bounds range = graph.bounds(holders);
        REQUIRE(range == plain.bounds(holders));
        const auto held = std::llround(part_of_suspects(by_origin(tracker.provenance(holders[0]))));
        REQUIRE((range.least <= held && held <= range.most));
        open_ranges += range.least < range.most ? 1U : 0U;
    }
    CHECK(open_ranges > 10);
    CHECK_THROWS_WITH(graph.process(WholeTransaction{999, {{0, 1}}, {{1, 2}}, {}, true}),
                      "ArrivalGraph: it cannot follow a conversion");
}

TEST_CASE("Every input reaches every output, by the fewest hops of any, and no output another") {
    using Side = std::vector<VertexId>;
    Reach<> reach(Side{0}, {.terminals = {2}});
    reach.link(Side{9, 0}, Side{1, 2}, 1);
    reach.link(Side{2, 8}, Side{7, 1}, 2);
    reach.link(Side{1}, Side{3, 1}, 3);
    reach.link(Side{3, 1}, Side{4, 0}, 4);
    CHECK(reach.reached() == std::vector<Reached<std::int64_t>>{{1, 1, 1}, {2, 1, 1}, {3, 3, 2}, {4, 4, 2}});
}

TEST_CASE("In a rank, change counts as received but not as returned") {
    const std::vector<WholeTransaction> stream{
        {0, {}, {{0, 10}}}, {1, {{0, 10}}, {{1, 6}, {0, 4}}}, {2, {{1, 3}, {2, 1}}, {{0, 2}, {3, 5}}}};
    Tracker<Fifo, std::int64_t> tracker;
    CHECK(rank(tracker, stream) ==
          std::vector<Rank<std::int64_t>>{{6, 1, 2, 2, 0.6}, {3, 1, 0, 0, 0.5}, {0, 0, 1, 0, 0}, {5, 3, 0, 0, 0}});
}
