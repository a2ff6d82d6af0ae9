// Reach and rank, which find the vertices to ask about.
#include "support/checks.hpp"
#include "support/investigation.hpp"

#include <tinprov/tinprov.hpp>

using namespace tinprov;
using namespace test;

namespace {

using Reachings = std::vector<Reached<std::int64_t>>;

template <class Policy>
void check_ranks(auto model) {
    constexpr Shape shape{12, 4, 5, 400};
    Tracker<Policy, std::int64_t> tracker(with_terminal());
    open_tracker(tracker);
    open_model(model);
    Ranker ranker(tracker);
    std::map<VertexId, double> returned;
    for (std::size_t i = 0; const Payment<>& r : random_stream(shape, Catch::rngSeed())) {
        const Twist twist = twist_of(r, i++);
        ranker.process(tracker, r, twist.mark);
        Shares arrived = model.process(r, twist);
        if (r.source != r.destination) returned[r.destination] += arrived[Origin::vertex(r.destination)];
    }
    const auto ranks = ranker.ranks(tracker);
    REQUIRE(ranks.size() == shape.vertices());
    for (VertexId v = 0; v < shape.vertices(); ++v) {
        std::size_t holders = 0;
        for (VertexId other = 0; other < shape.vertices(); ++other)
            if (other != v) holders += model.shares(other).count(Origin::vertex(v));
        CAPTURE(v);
        CHECK(ranks[v].balance == tracker.balance(v));
        CHECK(ranks[v].origins == model.shares(v).size());
        CHECK(ranks[v].holders == holders);
        CHECK(std::abs(static_cast<double>(ranks[v].returned) - returned[v]) < 1e-6);
    }
}

} // namespace

TEST_CASE("Reach follows chains in the order of the stream, with the first time and the fewest hops") {
    const Stream stream{{2, 5, 0, 1}, {0, 1, 1, 9}, {1, 2, 2, 1}, {2, 3, 3, 50}, {0, 2, 4, 1},
                        {2, 4, 5, 1}, {4, 0, 6, 1}, {4, 6, 7, 0}, {3, 3, 8, 1}};
    const std::array start{0U};
    CHECK(reach_from(stream, start) == Reachings{{1, 1, 1}, {2, 2, 1}, {3, 3, 3}, {4, 5, 2}});
    CHECK(reach_from(stream, start, {.hops = 2}) == Reachings{{1, 1, 1}, {2, 2, 1}, {4, 5, 2}});
    CHECK(reach_from(stream, start, {.hops = 1}) == Reachings{{1, 1, 1}, {2, 4, 1}});
    CHECK(reach_from(stream, start, {.terminals = {0, 2}}) == Reachings{{1, 1, 1}, {2, 2, 1}});
    CHECK(reach_to(stream, std::array{4U}) == Reachings{{2, 5, 1}, {0, 4, 2}, {1, 2, 2}});
    CHECK(reach_to(stream, std::array{5U}) == Reachings{{2, 0, 1}});
}

TEST_CASE(
    "One vertex reaches another forwards just if that one reaches it backwards, and whatever holds it is reached") {
    const Stream stream = random_stream({40, 5, 5, 150}, Catch::rngSeed());
    Tracker<SparseProportional, std::int64_t> tracker;
    tracker.process(stream);
    std::map<std::pair<VertexId, VertexId>, std::size_t> forwards;
    decltype(forwards) backwards;
    for (VertexId v = 0; v < tracker.vertices(); ++v) {
        for (const auto& reached : reach_from(stream, std::array{v})) forwards[{v, reached.vertex}] = reached.hops;
        for (const auto& reached : reach_to(stream, std::array{v})) backwards[{reached.vertex, v}] = reached.hops;
        for (const auto& [holder, quantity] : tracker.destinations(v))
            REQUIRE((holder == v || forwards.contains({v, holder})));
    }
    CHECK(forwards.size() > 100);
    CHECK(forwards == backwards);
}

TEST_CASE("Ranks count what the models hold") {
    check_ranks<Lifo>(LotModel(Order::lifo));
    check_ranks<SparseProportional>(MixModel());
}

TEST_CASE("A rank shows who passes money on and whose comes back, and a group's leaves out what moves within it") {
    const Stream stream{{0, 1, 1, 10}, {1, 2, 2, 8}, {2, 0, 3, 5}, {3, 2, 4, 1}};
    Tracker<Fifo, std::int64_t> tracker;
    using Ranks = std::vector<Rank<std::int64_t>>;
    CHECK(rank(tracker, stream) == Ranks{{5, 1, 2, 5, 0.5}, {2, 1, 0, 0, 0.8}, {4, 2, 0, 0, 5.0 / 9}, {0, 0, 1, 0, 0}});

    const Grouped groups{{0, 0, 1}};
    Tracker<Scoped<Fifo>, std::int64_t> grouped(Scoped{Fifo{}, groups});
    Ranker ranker(grouped, groups);
    for (const Payment<>& r : stream) ranker.process(grouped, r);
    CHECK(ranker.ranks(grouped) == Ranks{{7, 1, 1, 5, 5.0 / 8}, {4, 1, 0, 0, 5.0 / 9}});
}

TEST_CASE("A ranker ignores an interaction of zero quantity, whatever its ids") {
    Tracker<Fifo, std::int64_t> tracker;
    Ranker ranker(tracker);
    ranker.process(tracker, Payment<>{0, 1, 1, 5});
    ranker.process(tracker, Payment<>{4'000'000'000, 0, 2, 0});
    ranker.process(tracker, Payment<>{0, 4'000'000'000, 3, 0});
    CHECK(ranker.ranks(tracker).size() == 2);
}
