#include "support/checks.hpp"
#include "support/investigation.hpp"

#include <tinprov/tinprov.hpp>

#include <memory>
#include <set>

using namespace tinprov;
using namespace test;

namespace {

using Edges = std::map<std::pair<VertexId, VertexId>, double>;

void require_followed(const auto& flows, Origin origin, const Edges& edges, auto& model) {
    REQUIRE(flows.edges(origin).size() == edges.size());
    for (const auto& [source, destination, quantity] : flows.edges(origin))
        REQUIRE(std::abs((static_cast<double>(quantity) / edges.at({source, destination})) - 1) < 1e-9);
    for (const auto& [v, quantity] : flows.tracker().destinations(origin))
        REQUIRE(std::abs((static_cast<double>(quantity) / model.shares(v).at(origin)) - 1) < 1e-9);
}

/// Follows two origins and two receivers beside a model, and compares what is held and what has passed.
template <class Policy>
void require_investigation(const Policy& policy, const auto& empty) {
    const std::vector followed{Origin::vertex(1), Origin::mark(0)};
    for (const Shape shape : {few_vertices, many_vertices, hopping_pots, long_buffers}) {
        Tracker<Policy, std::int64_t> opened(policy, with_terminal());
        auto model = empty;
        open_tracker(opened);
        open_model(model);
        Flows flows(opened, {followed, {0}});
        std::map<Origin, Edges> edges;
        Shares received;
        const Stream stream = random_stream(shape, Catch::rngSeed());
        for (std::size_t i = 0; i < stream.size(); ++i) {
            const Payment<>& r = stream[i];
            feed(flows, r, i);
            for (const auto& [origin, quantity] : model.process(r, twist_of(r, i))) {
                if (r.source != r.destination) edges[origin][{r.source, r.destination}] += quantity;
                if (r.source != 0 && r.destination == 0) received[origin] += quantity;
            }
        }
        for (VertexId v = 0; v < shape.traders; ++v) {
            require_close(by_origin(flows.tracker().provenance(v)), model.shares(v));
            if constexpr (requires { model.lots(v); }) REQUIRE(are_same(flows.tracker(), v, model.lots(v)));
        }
        require_close(by_origin(flows.received(0)), received);
        for (const Origin origin : followed) require_followed(flows, origin, edges[origin], model);
    }
}

Priority some_priorities() { return {{0, 2, -1, 1, 1, 0, 3, -2, 1, 2}, {2.5}}; }

LotModel priority_model(const Naming& naming = Origin::vertex) {
    LotModel model(Order::lrb, naming);
    model.rank_by([priority = some_priorities()](Origin origin, std::int64_t /*quantity*/) {
        const std::vector<double>& table = origin.kind == Origin::Kind::mark ? priority.marks : priority.vertices;
        return origin.id < table.size() ? -table[origin.id] : 0;
    });
    return model;
}

} // namespace

TEMPLATE_TEST_CASE("Marks, openings, terminals and flows are those of the plain model", "", Fifo, Lifo,
                   LeastRecentlyBorn, MostRecentlyBorn) {
    require_investigation(TestType{}, LotModel(order_of(TestType{})));
    require_investigation(Scoped{WithPaths<TestType>{}}, LotModel(order_of(TestType{})));
}

TEST_CASE("So they are under proportional selection") {
    require_investigation(DenseProportional{}, MixModel());
    require_investigation(SparseProportional{}, MixModel());
    require_investigation(Windowed{1'000'000}, MixModel());
    require_investigation(Budget{1'000'000}, MixModel());
}

TEST_CASE("The highest priority leaves first, whatever a scope calls its origin") {
    const auto selected = [](VertexId v) { return v == 1 ? Origin::vertex(v) : Origin::other(); };
    require_investigation(some_priorities(), priority_model());
    require_investigation(Scoped{WithPaths{some_priorities()}, Selective{{1}}}, priority_model(selected));
    CHECK_THROWS_WITH((Tracker<Priority, std::int64_t>(Priority{{std::nan("")}})), "Priority: a priority is NaN");
}

TEST_CASE("A key of one's own orders the lots, and a tracker with a capturing lambda is still a value") {
    const std::int64_t modulus = 7;
    const Ordered policy{[modulus = std::make_shared<std::int64_t>(modulus)](const auto& birth) {
        if (birth.quantity == 12345) return std::nan("");
        return static_cast<double>(birth.quantity % *modulus);
    }};
    LotModel model(Order::lrb);
    model.rank_by([&](Origin /*origin*/, std::int64_t quantity) { return static_cast<double>(quantity % modulus); });
    require_investigation(policy, model);

    Tracker<std::remove_const_t<decltype(policy)>, std::int64_t> tracker(policy);
    auto copy = tracker;
    tracker.process({0, 1, 0, 5});
    copy = tracker;
    CHECK_THROWS_WITH(copy.process({1, 2, 1, 12350}), "Ordered: a key is NaN");
    CHECK_THROWS_WITH(copy.process(WholeTransaction{1, {{1, 5}}, {{2, 12350}}}), "Ordered: a key is NaN");
    CHECK(copy.balance(1) == 5);
    CHECK(copy.processed() == 1);
}

TEST_CASE("A birth before the scope's time is other, be it a mark's or an opening balance") {
    Tracker<Scoped<Fifo>, std::int64_t> tracker(Scoped{Fifo{}, Selective{{0, 1}}, BornSince{5}});
    tracker.open(0, 1);
    tracker.process({0, 3, 4, 3});
    tracker.process({1, 3, 4, 4}, Mark{0});
    tracker.process({0, 3, 5, 8});
    tracker.process({2, 3, 5, 16});
    tracker.process({2, 3, 6, 32}, Mark{0});
    CHECK(by_origin(tracker.provenance(3)) ==
          Shares{{Origin::other(), 23}, {Origin::vertex(0), 8}, {Origin::mark(0), 32}});
    CHECK_THROWS_AS((Tracker<Scoped<Fifo, double>, std::int64_t>(Scoped{Fifo{}, BornSince{0.5}})),
                    std::invalid_argument);
}

TEST_CASE("Shards hold the whole answer between them, each share once") {
    const Stream stream = random_stream(many_vertices, Catch::rngSeed());
    Tracker<Scoped<Fifo>, std::int64_t> whole(Scoped{Fifo{}, BornSince{100}});
    whole.process(stream);
    std::vector<std::vector<Share<std::int64_t>>> parts(many_vertices.traders);
    for (std::uint32_t index = 0; index < 3; ++index) {
        Tracker<Scoped<Fifo>, std::int64_t> shard(Scoped{Fifo{}, BornSince{100}, Shard{index, 3}});
        shard.process(stream);
        for (VertexId v = 0; v < parts.size(); ++v) {
            for (const auto& share : shard.provenance(v)) {
                if (share.origin != Origin::unknown()) parts[v].push_back(share);
                if (share.origin == Origin::other()) REQUIRE(index == 0);
            }
        }
    }
    for (VertexId v = 0; v < parts.size(); ++v) REQUIRE(by_origin(parts[v]) == by_origin(whole.provenance(v)));
}

TEST_CASE("A role that is assigned as a vertex turns up is as good as one given at the start") {
    const Stream stream = random_stream(many_vertices, Catch::rngSeed());
    const Priority priority = some_priorities();
    Tracker<Scoped<WithPaths<Priority>>, std::int64_t> told(Scoped{WithPaths{priority}, Grouped{{1, 1, 0, 5}}},
                                                            with_terminal());
    Tracker<Scoped<WithPaths<Priority>>, std::int64_t> late(Scoped{WithPaths<Priority>{}, Grouped{}});
    std::set<VertexId> seen;
    for (const Payment<>& r : stream) {
        for (const VertexId v : {r.source, r.destination})
            if (v < priority.vertices.size() && seen.insert(v).second)
                late.assign(v, {.terminal = v == terminal,
                                .group = v < 4 ? std::array{1U, 1U, 0U, 5U}.at(v) : Grouped::none,
                                .priority = priority.vertices[v]});
        late.process(r);
    }
    told.process(stream);
    for (VertexId v = 0; v < many_vertices.traders; ++v) REQUIRE(late.provenance(v) == told.provenance(v));
}

TEST_CASE("An opening balance is no overdraft and takes no place in a window, and none follows an interaction") {
    Tracker<Windowed, std::int64_t> tracker(Windowed{2}, {.strict = true});
    tracker.open(0, 10);
    for (int i = 0; i < 3; ++i) tracker.process({0, 1, i, 1});
    CHECK(by_origin(tracker.provenance(0)) == from_vertices({{0, 7}}));
    tracker.process({0, 1, 3, 1});
    CHECK(by_origin(tracker.provenance(0)) == Shares{{Origin::unknown(), 6}});
    CHECK_THROWS_AS(tracker.open(2, 1), Rejected);
    CHECK_THROWS_AS(tracker.process({1, 0, 4, 5}, Mark{0}), Rejected);
    CHECK_THROWS_AS(tracker.process({1, 0, 4, 1}, Mark{1U << 29U}), Rejected);
    CHECK(tracker.balance(1) == 4);
}

TEST_CASE("A mark changes no account") {
    Tracker<Totals, std::int64_t> totals;
    totals.open(0, 3);
    totals.process({0, 1, 0, 5}, Mark{0});
    totals.process({1, 1, 0, 6}, Mark{0});
    CHECK(totals.account(0).born == 5);
    CHECK(totals.account(1).born == 1);
    CHECK(totals.account(1).received == 5);
    CHECK(totals.balance(1) == 6);
}

TEST_CASE("Flows follow a large pot that hops on, and refuse a sum that overflows") {
    constexpr std::uint32_t deposits = 100'000;
    Flows flows(Tracker<LeastRecentlyBorn, std::int64_t>(), {{Origin::vertex(deposits / 2)}});
    flows.process(peel_chain(deposits));
    CHECK(flows.edges(Origin::vertex(deposits / 2)).size() == deposits + 1);
    CHECK(flows.receivers(Origin::vertex(deposits / 2)).back() == Holding<std::int64_t>{2 * deposits, 10});
    CHECK(flows.born(Origin::vertex(deposits / 2)) == 10);
    CHECK_THROWS_AS(flows.received(0), std::invalid_argument);

    Flows cycle(Tracker<LeastRecentlyBorn, std::int64_t>(), {{Origin::vertex(0)}});
    constexpr std::int64_t half = std::int64_t{1} << 62U;
    cycle.process({0, 1, 0, half});
    CHECK_THROWS_AS(cycle.process({1, 0, 0, half}), Rejected);
    CHECK(cycle.tracker().balance(1) == half);
}
