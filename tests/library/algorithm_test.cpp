#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

using namespace tinprov;
using namespace test;

namespace {

using ExactShares = std::vector<Share<std::int64_t>>;

template <class Policy>
Tracker<Policy, std::int64_t> after_stream(const Stream& stream, const Policy& policy = {}) {
    Tracker<Policy, std::int64_t> tracker(policy);
    tracker.process(stream);
    return tracker;
}

} // namespace

TEST_CASE("A comparison has each policy's amount for each key, and counts the least as agreed") {
    const Stream stream{{1, 0, 0, 10}, {2, 0, 1, 30}, {0, 3, 2, 20}};
    Comparison<Origin> comparison(3);
    comparison.add(0, after_stream<Fifo>(stream).provenance(3));
    comparison.add(1, after_stream<Lifo>(stream).provenance(3));
    comparison.add(2, after_stream<DenseProportional>(stream).provenance(3));
    const auto rows = comparison.rows();
    REQUIRE(rows.size() == 2);
    CHECK(rows[0].key == Origin::vertex(2));
    CHECK(rows[0].amounts == std::vector<double>{10, 20, 15});
    CHECK(std::pair(rows[1].least(), rows[1].most()) == std::pair(0.0, 10.0));
    CHECK(comparison.agreement().fraction() == 0.5);
    CHECK_THROWS_AS(comparison.add(3, Origin::other(), 1), std::out_of_range);
    CHECK(comparison.rows().size() == 2);

    Comparison<VertexId, std::int64_t> holders(2);
    CHECK(holders.agreement().fraction() == 0);
    holders.add(0, after_stream<Fifo>(stream).destinations(2));
    holders.add(1, after_stream<Lifo>(stream).destinations(2));
    CHECK(holders.rows().front().key == 0);
    Comparison<VertexId, std::int64_t>::Agreement both;
    both += holders.agreement();
    both += holders.agreement();
    CHECK(both.whole() == 60);
    CHECK(both.fraction() == holders.agreement().fraction());
}

TEST_CASE("The rows of a comparison are in order of their largest amount, and then of key") {
    Comparison<int, int> comparison(2);
    comparison.add(0, 3, 5);
    comparison.add(1, 2, 9);
    comparison.add(1, 1, 5);
    comparison.add(0, 0, 4);
    comparison.add(1, 0, 4);
    CHECK(std::ranges::equal(comparison.rows(), std::vector{2, 1, 3, 0}, {}, &Comparison<int, int>::Row::key));
}

TEST_CASE("Merged shards give the whole answer, be it shares, lots or holdings") {
    const Stream stream = random_stream(many_vertices, Catch::rngSeed());
    const auto whole = after_stream(stream, Scoped{Fifo{}});
    std::vector<std::remove_const_t<decltype(whole)>> shards;
    shards.reserve(3);
    for (std::uint32_t i = 0; i < 3; ++i) shards.push_back(after_stream(stream, Scoped{Fifo{}, Shard{i, 3}}));
    const auto merged = [&](auto ask) {
        return merge_shards(std::vector{ask(shards[0]), ask(shards[1]), ask(shards[2])});
    };
    for (VertexId v = 0; v < many_vertices.vertices(); ++v) {
        REQUIRE(by_origin(merged([&](const auto& shard) { return shard.provenance(v); })) ==
                by_origin(whole.provenance(v)));
        REQUIRE(merged([&](const auto& shard) { return shard.destinations(v); }) == whole.destinations(v));
        REQUIRE(merged([&](const auto& shard) { return shard.lots(v); }).size() == whole.lots(v).size());
    }
}

TEST_CASE("The proportional method is dense for few origins, and a history for few questions among many") {
    using enum ProportionalMethod;
    STATIC_REQUIRE(proportional_method({.origins = 64}) == dense);
    STATIC_REQUIRE(proportional_method({.origins = 64, .may_grow = true}) == sparse);
    STATIC_REQUIRE(proportional_method({.origins = 1000, .questions = 1}) == sparse);
    STATIC_REQUIRE(proportional_method({.origins = 1001, .questions = 256}) == history);
    STATIC_REQUIRE(proportional_method({.origins = 1001, .questions = 257}) == sparse);
    STATIC_REQUIRE(proportional_method({.origins = 1'000'000}) == sparse);
}

TEST_CASE("An origin that has also received is a suspect, unless its births are expected") {
    const Stream stream{{0, 1, 0, 10}, {0, 2, 0, 10}, {1, 3, 1, 40}, {2, 3, 1, 15}};
    const auto totals = after_stream<Totals>(stream);
    const auto suspects_with = [&](std::int64_t expected) {
        OverdraftSuspects found;
        for (const auto& [origin, quantity] : after_stream<Fifo>(stream).provenance(3))
            found.add(origin, static_cast<double>(quantity), totals.account(origin.id), expected);
        return found;
    };
    CHECK(suspects_with(0).suspects() == std::vector<Holding<double>>{{1, 30}, {2, 5}});
    CHECK(suspects_with(0).fraction() == Approx(35.0 / 55));
    CHECK(suspects_with(5).suspects() == std::vector<Holding<double>>{{1, 30}});
    CHECK(OverdraftSuspects().fraction() == 0);
}

TEST_CASE("The largest shares keep what is unknown apart, and add the rest to other") {
    const ExactShares shares{{Origin::vertex(3), 5},
                             {Origin::unknown(), 1},
                             {Origin::other(), 2},
                             {Origin::vertex(1), 5},
                             {Origin::mark(0), 9}};
    CHECK(largest_shares(shares, 2) ==
          ExactShares{{Origin::mark(0), 9}, {Origin::other(), 7}, {Origin::vertex(1), 5}, {Origin::unknown(), 1}});
    CHECK(largest_shares(shares, 9, [](Origin origin) { return origin.id == 3; }) ==
          ExactShares{{Origin::other(), 16}, {Origin::vertex(3), 5}, {Origin::unknown(), 1}});
}

TEST_CASE("A timeline has a point after each interaction at its vertex, or at each given time") {
    using Tracked = Tracker<Lifo, std::int64_t>;
    const Stream stream = random_stream({3, 1000, 700, 1500}, Catch::rngSeed());
    std::vector<TimelinePoint<Tracked>> points;
    const auto keep = [&](TimelinePoint<Tracked> point) { points.push_back(std::move(point)); };
    Tracked tracker;
    timeline(tracker, stream, 1, 4, keep);
    Tracked plain;
    std::size_t next = 0;
    for (const Payment<>& r : stream) {
        plain.process(r);
        if (r.quantity == 0 || (r.source != 1 && r.destination != 1)) continue;
        REQUIRE(std::pair(points.at(next).time, points.at(next).balance) == std::pair(r.time, plain.balance(1)));
        REQUIRE(points[next++].shares == largest_shares(plain.provenance(1), 4));
    }
    CHECK(next == points.size());

    points.clear();
    tracker = {};
    timeline(tracker, running_example(), 0, 9, std::vector<std::int64_t>{0, 3, 6, 100}, keep);
    CHECK(std::ranges::equal(points, std::vector{0, 5, 2, 3}, {}, &TimelinePoint<Tracked>::balance));
}

TEST_CASE("A timeline with no limit on origins names them all") {
    using Tracked = Tracker<Fifo, std::int64_t>;
    Stream stream;
    ExactShares all;
    for (VertexId v = 1; v <= 100; ++v) {
        stream.push_back({v, 0, 1, 1});
        all.push_back({Origin::vertex(v), 1});
    }
    Tracked tracker;
    ExactShares last;
    timeline(tracker, stream, 0, SIZE_MAX, [&](const TimelinePoint<Tracked>& point) { last = point.shares; });
    CHECK(last == all);
}

TEST_CASE("The lots via a vertex are those whose path has it") {
    const auto tracker = after_stream<Scoped<WithPaths<Fifo>>>({{0, 1, 0, 5}, {2, 3, 0, 7}, {1, 4, 1, 5}, {3, 4, 1, 7}},
                                                               Scoped{WithPaths<Fifo>{}});
    REQUIRE(lots_via(tracker, 4, {3, 9}).size() == 1);
    CHECK(lots_via(tracker, 4, {3, 9}).front().quantity() == 7);
    CHECK(lots_via(tracker, 4, {0, 2}).size() == 2);
    CHECK(lots_via(tracker, 4, {9}).empty());
}
