#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

#include <numeric>

using namespace tinprov;
using namespace test;

namespace {

/// Runs a tracker beside the model, and compares them at intervals and at the end.
template <class Policy, class Quantity>
void require_as_model(Tracker<Policy, Quantity>& tracker, LotModel& model, Shape shape, std::uint64_t seed) {
    const Stream stream = random_stream(shape, seed);
    for (std::size_t i = 0; i < stream.size(); ++i) {
        CAPTURE(shape.length, seed, i);
        const auto r = stream[i].as<Quantity>();
        const Shares arrived = model.process(stream[i]);
        if (i % 7 == 0 && r.source != r.destination)
            REQUIRE(by_origin(tracker.outgoing(r.source, r.quantity)) == arrived);
        tracker.process(r);
        if ((i + 1) % (stream.size() / 20) != 0) continue;
        for (VertexId v = 0; v < shape.traders; ++v) {
            REQUIRE(are_same(tracker, v, model.lots(v)));
            REQUIRE(by_origin(tracker.provenance(v)) == model.shares(v));
        }
    }
}

template <class Policy, class Quantity = std::int64_t>
void require_as_model(const Policy& policy, const LotModel& empty,
                      const std::invocable<Tracker<Policy, Quantity>&, LotModel&, Shape> auto& then) {
    for (const Shape shape : {few_vertices, many_vertices, hopping_pots, long_buffers}) {
        for (std::uint64_t seed = 0; seed < 6000 / shape.length; ++seed) {
            Tracker<Policy, Quantity> tracker(policy);
            LotModel model = empty;
            require_as_model(tracker, model, shape, seed + Catch::rngSeed());
            then(tracker, model, shape);
        }
    }
}

constexpr auto nothing_more = [](auto& /*tracker*/, LotModel& /*model*/, Shape /*shape*/) {};

} // namespace

#define LOT_ORDERS Fifo, Lifo, LeastRecentlyBorn, MostRecentlyBorn

TEMPLATE_TEST_CASE("Lots are those of the plain model, in its order", "", LOT_ORDERS) {
    require_as_model(TestType{}, LotModel(order_of(TestType{})), nothing_more);
}

TEMPLATE_TEST_CASE("Whole numbers in doubles give exactly the plain model's lots", "", LOT_ORDERS) {
    require_as_model<TestType, double>(TestType{}, LotModel(order_of(TestType{})), nothing_more);
}

TEMPLATE_TEST_CASE("Pots so deep that arrivals wait in levels are still those of the plain model", "",
                   LeastRecentlyBorn, MostRecentlyBorn) {
    constexpr Shape deep_pots{4, 1000, 30, 8000};
    const auto run = [&](auto tracker) {
        LotModel model(order_of(TestType{}));
        require_as_model(tracker, model, deep_pots, Catch::rngSeed());
    };
    run(Tracker<TestType, std::int64_t>());
    run(Tracker<Scoped<WithPaths<TestType>>, std::int64_t>());
}

TEMPLATE_TEST_CASE("A scope renames lots and moves them as before", "", LOT_ORDERS) {
    const auto group = [](VertexId v) { return v < 200 && v % 5 != 0 ? Origin::group(v % 3) : Origin::other(); };
    Grouped grouped;
    for (VertexId v = 0; v < 200; ++v) grouped.group_of.push_back(group(v).named() ? group(v).id : Grouped::none);
    require_as_model(Scoped{TestType{}, grouped}, LotModel(order_of(TestType{}), group), nothing_more);
}

TEMPLATE_TEST_CASE("Paths, their times and their mean length are those of the plain model", "", LOT_ORDERS) {
    const auto selected = [](VertexId v) { return v == 1 || v == 4 ? Origin::vertex(v) : Origin::other(); };
    const auto same_mean = [](const auto& tracker, LotModel& model, Shape shape) {
        double hops = 0;
        double lots = 0;
        for (VertexId v = 0; v < shape.vertices(); ++v) {
            for (const LotModel::Lot& lot : model.lots(v)) hops += static_cast<double>(lot.times.size());
            lots += static_cast<double>(model.lots(v).size());
        }
        REQUIRE(tracker.mean_path_length() == hops / lots);
    };
    require_as_model(Scoped{WithPaths<TestType>{}, Selective{{4, 1}}}, LotModel(order_of(TestType{}), selected),
                     same_mean);
}

TEMPLATE_TEST_CASE("A pot that hops on records a few bytes a hop, not a few for each of its lots", "", LOT_ORDERS) {
    constexpr std::uint32_t deposits = 20'000;
    Tracker<Scoped<WithPaths<TestType>>, std::int64_t> tracker;
    tracker.process(peel_chain(deposits));
    CHECK(tracker.mean_path_length() > deposits / 4.0);
    CHECK(tracker.memory_used() < 1000 * deposits);
}

TEMPLATE_TEST_CASE("So does a pot that goes back and forth, leaving a part of one birth behind", "", LOT_ORDERS) {
    constexpr std::uint32_t deposits = 5000;
    Tracker<Scoped<WithPaths<TestType>>, std::int64_t> tracker;
    for (VertexId v = 0; v < deposits; ++v) tracker.process({2 + v, 0, 0, 10});
    for (VertexId v = 0; v < deposits; ++v) tracker.process({v % 2, 1 - (v % 2), 1, tracker.balance(v % 2) - 1});
    CHECK(tracker.memory_used() < 1000 * deposits);
    CHECK_THROWS_AS(decltype(tracker)().path(tracker.lots(0).front()), std::invalid_argument);
}

TEST_CASE("A path of ten million hops is recorded, copied, read and destroyed") {
    constexpr std::uint32_t hops = 10'000'000;
    Tracker<Scoped<WithPaths<Lifo>>, std::int64_t> tracker;
    tracker.process(
        Stream{{2, 0, 0, 5}, {3, 1, 0, 5}}); // A lot at each end, so that the third takes a step at each hop.
    tracker.process({4, 0, 0, 1});
    for (std::uint32_t hop = 1; hop < hops; ++hop) tracker.process({(hop + 1) % 2, hop % 2, hop, 1});
    const auto copy = tracker;
    const Path path = copy.path(copy.lots(1).front());
    REQUIRE(path.vertices.size() == hops + 1);
    CHECK(path.vertices.front() == 4);
    CHECK(path.times.back() == std::int64_t{hops} - 1);
    CHECK(std::ranges::is_sorted(path.times));
}

TEMPLATE_TEST_CASE("Tracking a few origins takes far less memory than tracking all", "", Fifo, Lifo) {
    Tracker<Scoped<TestType>, std::int64_t> all;
    Tracker<Scoped<TestType>, std::int64_t> few(Scoped{TestType{}, Selective{{7}}});
    const Stream stream = random_stream({100, 1000, 50, 300'000}, 1);
    all.process(stream);
    few.process(stream);
    CHECK(10 * few.memory_used() < all.memory_used());
}

TEMPLATE_TEST_CASE("Lots that pass through leave no memory behind", "", LOT_ORDERS) {
    Tracker<TestType, std::int64_t> tracker;
    tracker.reserve(2000);
    for (VertexId v = 0; v < 2000; ++v) tracker.process({v + 1000, v % 1000, 0, 2});
    for (VertexId v = 1; v < 1000; ++v) tracker.process({v, 0, 0, 4});
    std::size_t settled = 0;
    for (VertexId v = 0; v < 999; ++v) { // In two halves, so that the lots are copied and not handed over.
        tracker.process(Stream(2, {v, v + 1, 1, 2000}));
        if (v == 20) settled = tracker.memory_used();
    }
    CHECK(tracker.memory_used() <= 2 * settled);
}
