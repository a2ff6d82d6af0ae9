// What observers are told of transactions.
#include "support/checks.hpp"
#include "support/transactions.hpp"

#include <tinprov/tinprov.hpp>

#include <set>

using namespace tinprov;
using namespace test;

namespace {

template <class Amount>
Shares listed(std::span<const Share<Amount>> shares) {
    return by_origin(std::vector(shares.begin(), shares.end()));
}

void require_leg(const auto& told, const LegEffect& want) {
    REQUIRE(std::pair(told.source, told.destination) ==
            (want.is_input ? std::pair(want.leg.vertex, no_vertex) : std::pair(no_vertex, want.leg.vertex)));
    REQUIRE(std::tuple(told.quantity, told.born, told.mark.has_value()) ==
            std::tuple(want.leg.quantity, want.born, want.leg.mark.has_value()));
    require_close(listed(told.withdrawn), want.withdrawn);
    require_close(listed(told.shares), want.arrived);
}

template <class Policy>
void require_legs_as_model(const Policy& policy, auto model) {
    Tracker<Policy, std::int64_t> tracker(policy, with_terminal());
    const Entries entries = random_entries(few_vertices, Catch::rngSeed());
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const std::vector<LegEffect> legs = enter_model(model, entries[i], i);
        const auto* const t = std::get_if<WholeTransaction>(&entries[i]);
        if (t == nullptr) {
            enter(tracker, entries[i], i);
            continue;
        }
        std::size_t count = 0;
        tracker.process(*t, [&](const auto& told) {
            REQUIRE(std::tuple(told.position, told.time, tracker.processed()) == std::tuple(i, t->time, i + 1));
            require_leg(told, legs.at(count++));
        });
        REQUIRE(count == legs.size());
    }
}

/// What has crossed each edge, by origin.
using Crossings = std::map<std::pair<VertexId, VertexId>, Shares>;

void require_edges(const auto& flows, Origin origin, const Crossings& crossings) {
    std::size_t count = 0;
    for (const auto& [edge, shares] : crossings) count += shares.count(origin);
    REQUIRE(flows.edges(origin).size() == count);
    for (const auto& [source, destination, quantity] : flows.edges(origin))
        REQUIRE(static_cast<double>(quantity) == Approx(crossings.at({source, destination}).at(origin)));
}

template <class Policy>
void require_flows_of_legs(const Policy& policy, const auto& empty, Conversions conversions) {
    const std::vector followed{Origin::vertex(1), Origin::mark(0)};
    for (const Shape shape : shapes_for(empty)) {
        Flows flows(Tracker<Policy, std::int64_t>(policy, with_terminal()), {followed, {0}});
        auto model = empty;
        Crossings crossings;
        Shares received;
        for (std::size_t i = 0; const Entry& entry : random_entries(shape, Catch::rngSeed(), conversions)) {
            enter(flows, entry, i);
            for (const LegEffect& effect : enter_model(model, entry, i++)) {
                for (const auto& [source, shares] : effect.by_input) {
                    for (const auto& [origin, quantity] : shares) {
                        crossings[{source, effect.leg.vertex}][origin] += quantity;
                        if (effect.leg.vertex == 0) received[origin] += quantity;
                    }
                }
            }
        }
        require_close(by_origin(flows.received(0)), received);
        for (const Origin origin : followed) require_edges(flows, origin, crossings);
    }
}

/// Mints pay couriers, who pay three hubs together. So the hubs grow long buffers with nothing of a neighbour's, until
/// a mint is among the inputs. Now and then a hub spends all that it has.
std::vector<WholeTransaction> joint_payments(std::uint64_t seed) {
    Dice dice(seed);
    std::vector<WholeTransaction> stream;
    std::array<std::int64_t, 3> held{};
    for (std::int64_t time = 0; time < 120; ++time) {
        WholeTransaction joint{.time = time, .fees = 3};
        const std::uint32_t legs = dice.one_in(2) ? 7 : 2;
        for (VertexId courier = 10; courier < 10 + legs; ++courier) {
            const WholeLeg minted{100 + dice.below(900), dice.between(3, 9)};
            const bool slips = time > 50 && dice.one_in(40);
            if (!slips) stream.push_back({time, {minted}, {{courier, minted.quantity}}});
            joint.inputs.push_back({slips ? minted.vertex : courier, minted.quantity});
            joint.outputs.push_back({courier < 13 ? courier - 10 : courier + 10, minted.quantity - dice.below(2)});
            if (courier < 13) held.at(courier - 10) += joint.outputs.back().quantity;
        }
        stream.push_back(joint);
        if (const VertexId hub = dice.below(3); dice.one_in(5) && held.at(hub) > 0) {
            const std::int64_t spent = time > 50 && dice.one_in(5) ? held.at(hub) : 1;
            const VertexId next = dice.below(3);
            stream.push_back({time, {{hub, spent}}, {{4, 1}, {next, spent - 1}}});
            held.at(hub) -= spent;
            held.at(next) += spent - 1;
        }
    }
    return stream;
}

void require_largest_first(const auto& top, const Shares& all) {
    std::vector<double> sizes;
    for (const auto& [origin, quantity] : all)
        if (origin.named()) sizes.push_back(quantity);
    std::ranges::sort(sizes, std::greater{});
    REQUIRE(top.size() == std::min<std::size_t>(3, sizes.size()));
    for (std::size_t i = 0; i < top.size(); ++i) {
        REQUIRE(static_cast<double>(top[i].quantity) == Approx(sizes[i]));
        REQUIRE(all.at(top[i].origin) == Approx(sizes[i]));
    }
}

/// Decides each alert afresh from the whole provenance. Returns how many were at a vertex with a long buffer.
template <class Policy>
std::size_t require_alerts_of_legs(const Policy& policy, const std::vector<WholeTransaction>& stream) {
    constexpr std::int64_t threshold = 10;
    Tracker<Policy, std::int64_t> tracker(policy);
    AlertObserver alerts(tracker, threshold, 3);
    LargestOrigins largest(tracker, 3);
    std::set<std::pair<VertexId, VertexId>> edges;
    std::size_t long_ones = 0;
    for (const WholeTransaction& t : stream) {
        std::map<VertexId, typename decltype(alerts)::alert_type> raised;
        const auto keep = [&](const auto& alert) { REQUIRE(raised.emplace(alert.vertex, alert).second); };
        tracker.process(t, alerts.notifying(keep), largest);
        std::set<VertexId> payers;
        std::set<VertexId> payees;
        for (const LegEffect& effect : legs_in(t)) (effect.is_input ? payers : payees).insert(effect.leg.vertex);
        for (const VertexId v : payees) {
            for (const VertexId payer : payers)
                if (payer != v) edges.emplace(payer, v);
            const auto shares = tracker.provenance(v);
            const bool holds_neighbour = std::ranges::any_of(shares, [&](const auto& share) {
                return share.origin.kind == Origin::Kind::vertex && edges.contains({share.origin.id, v});
            });
            const auto alert = raised.extract(v);
            REQUIRE(!alert.empty() == (!payers.empty() && tracker.balance(v) > threshold && !holds_neighbour));
            if (alert.empty() || v > 2) continue;
            const Shares held = by_origin(shares);
            REQUIRE(alert.mapped().origins == held.size() - held.count(Origin::unknown()));
            require_largest_first(alert.mapped().top, held);
            auto top = largest_shares(largest.provenance(tracker, v), 3);
            std::erase_if(top, [](const auto& share) { return !share.origin.named(); });
            require_largest_first(top, held);
            long_ones += held.size() > 64 ? 1U : 0U;
        }
        REQUIRE(raised.empty());
    }
    return long_ones;
}

void require_alerts_of_legs(const auto& policy) {
    std::vector<WholeTransaction> random;
    for (const Entry& entry : random_entries(many_parties, Catch::rngSeed()))
        if (const auto* const t = std::get_if<WholeTransaction>(&entry)) random.push_back(*t);
    require_alerts_of_legs(policy, random);
    require_alerts_of_legs(policy, joint_payments(Catch::rngSeed() + 1));
    CHECK(require_alerts_of_legs(policy, joint_payments(1)) > 20);
}

} // namespace

TEST_CASE("An observer is told what each leg carried, once the transaction is complete") {
    require_legs_as_model(Fifo{}, LotModel(Order::fifo));
    require_legs_as_model(Scoped{WithPaths<MostRecentlyBorn>{}}, LotModel(Order::mrb));
    require_legs_as_model(SparseProportional{}, MixModel());
    require_legs_as_model(Windowed{1'000'000}, MixModel());
}

TEST_CASE("An observer of a leg may process another transaction") {
    Tracker<Fifo, std::int64_t> tracker;
    Shares forwarded;
    tracker.process(WholeTransaction{0, {{0, 1}, {1, 2}}, {{2, 2}, {3, 1}}}, [&](const auto& leg) {
        if (leg.source != no_vertex) return;
        tracker.process(WholeTransaction{0, {{leg.destination, leg.quantity}}, {{4, leg.quantity}}},
                        [](const auto& /*leg*/) {});
        for (const auto& [origin, quantity] : listed(leg.shares)) forwarded[origin] += quantity;
    });
    CHECK(forwarded == from_vertices({{0, 1}, {1, 2}}));
    CHECK(by_origin(tracker.provenance(4)) == forwarded);
}

TEST_CASE("The edges of a transaction lead from the inputs that gave an origin to the outputs that got it") {
    require_flows_of_legs(Lifo{}, LotModel(Order::lifo), Conversions::none);
    require_flows_of_legs(LeastRecentlyBorn{}, LotModel(Order::lrb), Conversions::none);
    require_flows_of_legs(SparseProportional{}, MixModel(), Conversions::some);
}

TEST_CASE("The edges of a conversion are in the outputs' asset, and rounding does not add up at the last input") {
    Flows flows(Tracker<Fifo, std::int64_t>(), {{Origin::mark(0)}});
    WholeTransaction swap{.outputs = {{9, 7}}, .converts = true};
    for (VertexId v = 0; v < 4; ++v) swap.inputs.push_back({v, 10, Mark{0}});
    flows.process(swap);
    std::map<VertexId, std::int64_t> by_input;
    for (const auto& [source, destination, quantity] : flows.edges(Origin::mark(0))) by_input[source] = quantity;
    CHECK(by_input == std::map<VertexId, std::int64_t>{{0, 1}, {1, 2}, {2, 2}, {3, 2}});
}

TEST_CASE("Flows count the births in a transaction, and refuse one that could overflow a sum") {
    Flows flows(Tracker<Fifo, std::int64_t>(), {{Origin::vertex(0), Origin::mark(0)}});
    flows.process(WholeTransaction{0, {{0, 3}, {1, 4, Mark{0}}}, {{2, 5, Mark{0}}, {0, 10}}});
    CHECK(flows.born(Origin::vertex(0)) == 3 + 8);
    CHECK(flows.born(Origin::mark(0)) == 4 + 3);

    constexpr std::int64_t large = std::int64_t{3} << 60U;
    flows.process(WholeTransaction{0, {{0, large}}, {{3, large}}});
    CHECK_THROWS_AS(flows.process(WholeTransaction{0, {{3, large}}, {{4, large}}}), Rejected);
    CHECK(flows.tracker().balance(3) == large);
}

TEST_CASE("After a transaction, alerts and the largest origins are as their definitions say") {
    require_alerts_of_legs(Fifo{});
    require_alerts_of_legs(MostRecentlyBorn{});
    require_alerts_of_legs(SparseProportional{});
    require_alerts_of_legs(Windowed{300});
    require_alerts_of_legs(Budget{100});
}

TEST_CASE("Alerts keep the neighbours of a large transaction without an edge for each pair") {
    constexpr VertexId legs = 2000;
    WholeTransaction t;
    for (VertexId v = 0; v < legs; ++v) {
        t.inputs.push_back({v, 1, v == 7 ? std::optional(Mark{0}) : std::nullopt});
        t.outputs.push_back({legs + v, 1});
    }
    Alerts alerts(Tracker<Fifo, std::int64_t>(), 0);
    std::vector<VertexId> raised;
    alerts.process(t, [&](const auto& alert) { raised.push_back(alert.vertex); });
    CHECK(raised == std::vector{legs + 7});
    CHECK(alerts.memory_used() < std::size_t{1000} * legs);
}
