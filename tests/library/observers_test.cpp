#include "support/allocator.hpp"
#include "support/checks.hpp"
#include "support/investigation.hpp"

#include <tinprov/tinprov.hpp>

#include <map>
#include <set>
#include <sstream>
#include <tuple>

using namespace tinprov;
using namespace test;

namespace {

using ExactFifo = Tracker<Fifo, std::int64_t>;

template <class Amount>
Shares told(std::span<const Share<Amount>> shares) {
    return by_origin(std::vector(shares.begin(), shares.end()));
}

/// Each transfer has what the model moved, and the tracker ends as one that nobody watched.
template <class Policy>
void require_told_as_model(const Policy& policy, const auto& empty) {
    for (const Shape shape : {few_vertices, hopping_pots, long_buffers}) {
        Tracker<Policy, std::int64_t> watched(policy, with_terminal());
        auto model = empty;
        open_tracker(watched);
        open_model(model);
        auto unwatched = watched;
        const Stream stream = random_stream(shape, Catch::rngSeed());
        for (std::size_t i = 0; i < stream.size(); ++i) {
            const Payment<>& r = stream[i];
            const Shares moved = model.process(r, twist_of(r, i));
            const std::int64_t held = r.source == terminal ? 0 : watched.balance(r.source);
            std::size_t calls = 0;
            feed(unwatched, r, i);
            feed(watched, r, i, [&](const auto& transfer) {
                ++calls;
                REQUIRE(std::tuple(transfer.source, transfer.destination, transfer.time, transfer.quantity,
                                   transfer.position) == std::tuple(r.source, r.destination, r.time, r.quantity, i));
                REQUIRE(transfer.born == std::max<std::int64_t>(0, r.quantity - held));
                REQUIRE(transfer.mark.has_value() == twist_of(r, i).mark.has_value());
                REQUIRE(watched.balance(r.destination) == unwatched.balance(r.destination));
                require_close(told(transfer.shares), moved);
            });
            REQUIRE(calls == (r.quantity > 0 ? 1U : 0U));
        }
        for (VertexId v = 0; v < shape.traders; ++v) {
            REQUIRE(by_origin(watched.provenance(v)) == by_origin(unwatched.provenance(v)));
            if constexpr (requires { model.lots(v); }) REQUIRE(are_same(watched, v, model.lots(v)));
        }
    }
}

/// What a user could write in place of a `FlowObserver`.
struct OwnFlows {
    std::map<std::tuple<Origin, VertexId, VertexId>, double> sums;

    void operator()(const auto& transfer) {
        if (transfer.source == transfer.destination) return;
        for (const auto& [origin, quantity] : transfer.shares)
            sums[{origin, transfer.source, transfer.destination}] += static_cast<double>(quantity);
    }
};

/// With marks, under a policy that does forget: each share is a lower bound, and the flows are what was told.
template <class Policy>
void require_forgetful_investigation(const Policy& policy) {
    const std::vector followed{Origin::vertex(1), Origin::mark(0), Origin::unknown()};
    Tracker<Policy, std::int64_t> tracker(policy, with_terminal());
    MixModel model;
    open_tracker(tracker);
    open_model(model);
    FlowObserver flows(tracker, {followed, {0}});
    OwnFlows own;
    const Stream stream = random_stream(hopping_pots, Catch::rngSeed());
    for (std::size_t i = 0; i < stream.size(); ++i) {
        const Payment<>& r = stream[i];
        Shares moved = model.process(r, twist_of(r, i));
        feed(tracker, r, i, flows, own, [&](const auto& transfer) {
            double all = 0;
            for (const auto& [origin, quantity] : transfer.shares) {
                all += quantity;
                if (origin.named()) REQUIRE(quantity <= moved[origin] * (1 + 1e-9));
            }
            if (r.source != r.destination || transfer.mark) REQUIRE(all == Approx(r.quantity));
        });
    }
    for (const Origin origin : followed) {
        REQUIRE_FALSE(flows.edges(origin).empty());
        for (const auto& [source, destination, quantity] : flows.edges(origin))
            REQUIRE(quantity == Approx(own.sums.extract({origin, source, destination}).mapped()));
    }
    for (const auto& [key, quantity] : own.sums) REQUIRE(std::ranges::count(followed, std::get<Origin>(key)) == 0);
    CHECK(by_origin(flows.received(0)).contains(Origin::unknown()));
}

} // namespace

TEMPLATE_TEST_CASE("An observer is told the lots that the plain model moves", "", Fifo, Lifo, LeastRecentlyBorn,
                   MostRecentlyBorn) {
    require_told_as_model(TestType{}, LotModel(order_of(TestType{})));
    require_told_as_model(Scoped{WithPaths<TestType>{}}, LotModel(order_of(TestType{})));
}

TEST_CASE("An observer is told the shares that the plain model moves") {
    require_told_as_model(DenseProportional{}, MixModel());
    require_told_as_model(SparseProportional{}, MixModel());
    require_told_as_model(Windowed{1'000'000}, MixModel());
    require_told_as_model(Budget{1'000'000}, MixModel());
}

TEST_CASE("Marks and flows hold under a window and a budget that do forget") {
    require_forgetful_investigation(Windowed{40});
    require_forgetful_investigation(Budget{6});
}

TEMPLATE_TEST_CASE("What was withdrawn and what arrived add up to each vertex's provenance", "", Lifo,
                   SparseProportional) {
    Tracker<TestType, std::int64_t> tracker(with_terminal());
    std::map<VertexId, Shares> held;
    const Stream stream = random_stream(few_vertices, Catch::rngSeed());
    for (std::size_t i = 0; i < stream.size(); ++i) {
        feed(tracker, stream[i], i, [&](const auto& transfer) {
            for (const auto& [origin, quantity] : told(transfer.withdrawn)) held[transfer.source][origin] -= quantity;
            for (const auto& [origin, quantity] : told(transfer.shares)) held[transfer.destination][origin] += quantity;
        });
    }
    for (auto& [v, shares] : held) {
        for (const auto& [origin, quantity] : by_origin(tracker.provenance(v))) shares[origin] -= quantity;
        for (const auto& [origin, rest] : shares) REQUIRE(rest == Approx(0).margin(1e-7));
    }
}

TEMPLATE_TEST_CASE("Observers that share a tracker answer as they do alone, and a user's can imitate them", "", Fifo,
                   LeastRecentlyBorn, SparseProportional) {
    using Tracked = Tracker<TestType, std::int64_t>;
    using Raised = std::vector<std::pair<std::int64_t, VertexId>>;
    const Stream stream = random_stream({3, 1000, 700, 3000}, Catch::rngSeed());
    const Follow follow{{Origin::vertex(1)}};
    const auto into = [](Raised& raised) {
        return [&raised](const auto& alert) { raised.emplace_back(alert.balance, alert.vertex); };
    };
    Stream relayed; // Half go through a courier, so that many hold nothing of their neighbours'.
    for (const Payment<>& r : stream)
        if (r.destination % 2 == 0 || r.source % 100 == 0)
            relayed.push_back(r);
        else
            relayed.insert(relayed.end(),
                           {{r.source, 2000, r.time, r.quantity}, {2000, r.destination, r.time, r.quantity}});
    Raised alone;
    Alerts(Tracked(), 5).process(relayed, into(alone));
    Flows flows_alone(Tracked(), follow);
    flows_alone.process(relayed);

    Tracked tracker;
    AlertObserver alerts(tracker, 5);
    FlowObserver flows(tracker, follow);
    Raised shared;
    Raised imitated;
    std::set<std::pair<VertexId, VertexId>> edges;
    tracker.process(relayed, alerts.notifying(into(shared)), flows, [&](const auto& transfer) {
        const VertexId v = transfer.destination;
        if (v == transfer.source) return;
        edges.emplace(transfer.source, v);
        const auto is_neighbour = [&](const auto& share) { return edges.contains({share.origin.id, v}); };
        if (tracker.balance(v) > 5 && std::ranges::none_of(tracker.provenance(v), is_neighbour))
            imitated.emplace_back(tracker.balance(v), v);
    });
    CHECK(alone.size() > 50);
    CHECK(shared == alone);
    CHECK(imitated == alone);
    CHECK(flows.edges(Origin::vertex(1)) == flows_alone.edges(Origin::vertex(1)));
}

TEMPLATE_TEST_CASE("Telling an observer allocates nothing once the tracker has warmed up", "", Fifo,
                   DenseProportional) {
    Tracker<TestType, std::int64_t> tracker;
    for (VertexId v = 2; v < 10; ++v) tracker.process({v, v % 2, 0, 10});
    Stream round;
    for (VertexId i = 0; i < 1000; ++i) round.push_back({i % 2, 1 - (i % 2), 1, 20});
    double carried = 0;
    const auto add_up = [&](const auto& transfer) {
        for (const auto& share : transfer.shares) carried += static_cast<double>(share.quantity);
    };
    tracker.process(round, add_up);
    fail_allocation(1);
    tracker.process(round, add_up);
    fail_allocation(0);
    CHECK(carried == Approx(40'000));
}

TEST_CASE("An observer that throws, or processes more, leaves the tracker and the other observers whole") {
    ExactFifo tracker;
    FlowObserver flows(tracker, {{Origin::vertex(0)}});
    const auto fail = [](const auto& /*transfer*/) { throw std::domain_error("full"); };
    CHECK_THROWS_AS(tracker.process({0, 1, 0, 5}, fail, flows), std::domain_error);
    const auto forward = [&](const ExactFifo::transfer_type& transfer) {
        tracker.process({2, 3, 1, 1}, flows, [](const auto& /*inner*/) {});
        CHECK(told(transfer.shares) == from_vertices({{0, 4}}));
    };
    tracker.process({1, 2, 1, 4}, forward, flows);
    CHECK(flows.receivers(Origin::vertex(0)) == std::vector<Holding<std::int64_t>>{{1, 5}, {2, 4}, {3, 1}});
}

TEST_CASE("An observer that has missed an interaction says so, and one that refuses leaves no trace in another") {
    ExactFifo tracker;
    AlertObserver alerts(tracker, 0);
    FlowObserver flows(tracker, {{Origin::vertex(0)}});
    constexpr std::int64_t half = std::int64_t{1} << 62U;
    tracker.process({0, 1, 0, half}, alerts, flows);
    tracker.process({0, 1, 0, 0});
    CHECK(tracker.try_process({1, 2, 0, half}, alerts, flows) == Rejected::Reason::overflow);
    tracker.process({1, 2, 0, 1}, alerts, flows);

    tracker.process({1, 2, 0, 1});
    CHECK_THROWS_WITH(tracker.process({1, 2, 0, 1}, alerts),
                      "AlertObserver: it has missed an interaction of this tracker");
    CHECK_THROWS_AS(tracker.process({1, 2, 0, 1}, flows), std::invalid_argument);
    CHECK(tracker.balance(2) == 2);
}

TEST_CASE("A tracker is saved with its observers, and with one as Alerts or Flows is") {
    const Stream stream = random_stream(many_vertices, Catch::rngSeed());
    const std::span first = std::span(stream).first(700);
    const std::span rest = std::span(stream).subspan(700);
    const Follow follow{{Origin::vertex(160)}, {3}};
    ExactFifo tracker;
    AlertObserver alerts(tracker, 10);
    FlowObserver flows(tracker, follow);
    tracker.process(first, alerts, flows);
    std::stringstream file;
    save(file, std::tie(tracker, alerts, flows));
    save(file, std::tie(tracker, flows));

    auto [loaded, loaded_alerts, loaded_flows] =
        load<std::tuple<ExactFifo, AlertObserver<ExactFifo>, FlowObserver<ExactFifo>>>(file);
    auto both = load<Flows<Fifo, std::int64_t>>(file);
    std::size_t want = 0;
    std::size_t got = 0;
    tracker.process(rest, alerts.notifying([&](const auto& alert) { want += alert.vertex; }), flows);
    loaded.process(rest, loaded_alerts.notifying([&](const auto& alert) { got += alert.vertex; }), loaded_flows);
    both.process(rest);
    CHECK(got == want);
    CHECK(want > 0);
    CHECK(by_origin(loaded_flows.received(3)) == by_origin(flows.received(3)));
    CHECK(both.edges(Origin::vertex(160)) == flows.edges(Origin::vertex(160)));
}
