#include "support/catch.hpp"
#include "support/checks.hpp"
#include "support/counted.hpp"
#include "support/streams.hpp"

#include <tinprov/algorithm/trace.hpp>
#include <tinprov/index.hpp>
#include <tinprov/tracker.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <array>
#include <chrono>
#include <limits>
#include <list>
#include <map>
#include <numeric>

using namespace tinprov;
using namespace test;

namespace {

struct IndexRules {
    std::vector<VertexId> terminals = {};
    std::map<std::size_t, Mark> marks = {};
};

/// A terminal trader, a terminal mint, and two marks on about one row in forty.
IndexRules random_index_rules(const Stream& stream, Shape shape, bool marks_self_transfers) {
    Dice dice(Catch::rngSeed());
    IndexRules rules{{dice.below(shape.traders), shape.traders}};
    for (std::size_t i = 0; i < stream.size(); ++i)
        if (dice.one_in(40) && (marks_self_transfers || stream[i].source != stream[i].destination))
            rules.marks[i] = Mark{dice.below(2)};
    return rules;
}

/// At several times, the index answers as a tracker that has stopped there.
template <class Policy>
void require_as_tracker(const Stream& stream, Shape shape, const IndexRules& rules) {
    auto index = Index<Policy>(stream).with_terminals(rules.terminals);
    for (const auto& [position, mark] : rules.marks) index = index.with_mark(mark, {position});
    Tracker<WithPaths<Policy>, std::int64_t, std::size_t> tracker(Options{.terminals = rules.terminals});
    Tracker<Totals, std::int64_t> totals(Options{.terminals = rules.terminals});
    Dice dice(Catch::rngSeed());

    std::size_t next = 0;
    const std::int64_t last = stream.back().time;
    for (const std::int64_t time : {std::int64_t{-6}, std::int64_t{0}, last / 9, last / 2, last}) {
        for (; next < stream.size() && stream[next].time <= time; ++next) {
            const auto& [source, destination, ignored, quantity] = stream[next];
            totals.process(stream[next]);
            if (rules.marks.contains(next))
                tracker.process({source, destination, next, quantity}, rules.marks.at(next));
            else
                tracker.process({source, destination, next, quantity});
        }
        const std::vector origins{Origin::vertex(0),
                                  Origin::vertex(shape.traders),
                                  Origin::mark(0),
                                  Origin::mark(1),
                                  Origin::vertex(dice.below(shape.vertices())),
                                  Origin::unknown()};
        for (const Origin origin : origins) REQUIRE(index.destinations(origin, time) == tracker.destinations(origin));
        for (VertexId v = 0; v <= std::min(shape.traders, 20U); ++v)
            REQUIRE(by_origin(index.provenance(v, time)) == by_origin(tracker.provenance(v)));
        for (VertexId v = 0; v <= shape.vertices(); ++v) {
            REQUIRE(index.balance(v, time) == tracker.balance(v));
            REQUIRE(index.account(v, time) == totals.account(v));
            REQUIRE((index.first_receipt(v).value_or(time + 1) <= time) == (totals.account(v).received > 0));
        }
        const std::array holders{0U, 1 + dice.below(shape.traders - 1)};
        REQUIRE(index.carried(holders, {}, time) == trace_to(tracker, holders));
        REQUIRE(index.carried(holders, origins, time) == trace_to(tracker, holders, origins));
    }
    REQUIRE(by_origin(index.provenance(2)) == by_origin(tracker.provenance(2)));
    REQUIRE(index.destinations(1) == tracker.destinations(1));
    REQUIRE(index.vertices() == tracker.vertices());
}

template <class Policy, class Quantity = std::int64_t>
std::pair<Rejected::Reason, std::uint64_t> index_rejection(const std::vector<Payment<Quantity>>& stream) {
    try {
        const Index<Policy, Quantity> index(stream, 100);
    } catch (const Rejected& rejected) {
        return {rejected.reason(), rejected.position()};
    }
    throw std::logic_error("the stream was accepted");
}

/// The lots of two origins alternate in one pot, which is passed on as many times.
Stream alternating_pot(std::uint32_t lots) {
    Stream stream;
    for (std::uint32_t i = 0; i < lots; ++i) stream.push_back({i % 2, 2, 0, 1});
    for (std::uint32_t v = 2; v < lots + 2; ++v) stream.push_back({v, v + 1, 1, lots});
    return stream;
}

} // namespace

TEST_CASE("An index gives the paper's running example at any time") {
    const Index<Lifo> index(running_example());
    CHECK(by_origin(index.provenance(0, 3)) == from_vertices({{1, 3}, {2, 2}}));
    CHECK(by_origin(index.provenance(0, 4)) == from_vertices({{1, 2}}));
    CHECK(by_origin(index.provenance(1, 4)) == from_vertices({{1, 1}, {2, 2}}));
    CHECK(index.provenance(0, 2).empty());
    CHECK(index.provenance(99).empty());
    CHECK(index.destinations(2, 3) == std::vector<Holding<std::int64_t>>{{0, 2}});
    CHECK(index.destinations(99).empty());
    CHECK(index.carried(std::array{0U, 0U, 99U}, {}, 3) ==
          std::vector<Carried<std::int64_t, std::size_t>>{{0, 3}, {1, 5}});
}

TEMPLATE_TEST_CASE("An index answers as a tracker that stops at that time", "", Fifo, Lifo) {
    const Shape shape = GENERATE(few_vertices, many_vertices, hopping_pots, long_buffers);
    const Stream stream = random_stream(shape, Catch::rngSeed());
    require_as_tracker<TestType>(stream, shape, {});
    require_as_tracker<TestType>(stream, shape, random_index_rules(stream, shape, false));
    require_as_tracker<TestType>(stream, shape, random_index_rules(stream, shape, true));
}

TEMPLATE_TEST_CASE("An index finds a row among 40,000 of one vertex", "", Fifo, Lifo) {
    constexpr std::uint32_t deposits = 40'000;
    Stream stream;
    for (std::uint32_t i = 0; i < deposits; ++i) stream.push_back({2 + i, 0, 0, 2});
    for (std::uint32_t i = 0; i < deposits; ++i) stream.push_back({0, 2 + deposits + i, 1, 2});
    const Index<TestType> index(stream);
    for (const std::uint32_t i : {0U, 31U, 32U, 1023U, 1024U, 32'767U, 32'768U, deposits - 1}) {
        const std::uint32_t payee = 2 + deposits + (std::same_as<TestType, Fifo> ? i : deposits - 1 - i);
        CHECK(index.destinations(2 + i) == std::vector<Holding<std::int64_t>>{{payee, 2}});
        CHECK(by_origin(index.provenance(payee)) == from_vertices({{2 + i, 2}}));
    }
}

TEMPLATE_TEST_CASE("The work of a small question hardly grows with the index", "", Fifo, Lifo) {
    const auto deep_hub = [](std::uint32_t deposits) {
        Stream stream;
        for (std::uint32_t i = 0; i < deposits; ++i) stream.push_back({2 + i, 0, 0, 1});
        for (std::uint32_t i = 0; i < deposits; ++i) stream.push_back({0, 2 + deposits + i, 1, 1});
        return stream;
    };
    const double growth = growth_of_work(deep_hub, [](const auto& stream) {
        const Index<TestType, Counted> index(stream);
        Counted::operations() = 0;
        const auto deposits = static_cast<std::uint32_t>(stream.size() / 2);
        for (std::uint32_t i = 0; i < deposits; i += deposits / 50) {
            REQUIRE(index.destinations(2 + i).size() == 1);
            REQUIRE(index.provenance(2 + deposits + i).size() == 1);
        }
    });
    CHECK(growth < 2);
}

TEMPLATE_TEST_CASE("An index replays where lots times hops would be quadratic", "", Fifo, Lifo) {
    const double growth = growth_of_work(alternating_pot, [](const auto& stream) {
        const auto lots = static_cast<std::uint32_t>(stream.size() / 2);
        REQUIRE(Index<TestType, Counted>(stream).destinations(0) ==
                std::vector<Holding<Counted>>{{lots + 2, lots / 2}});
    });
    CHECK(growth < 15);
}

TEMPLATE_TEST_CASE("A try at a question keeps to its visits", "", Fifo, Lifo) {
    const Index<TestType> index(Stream{{0, 1, 1, 5}, {1, 2, 2, 5}, {2, 3, 3, 5}, {3, 4, 4, 5}});
    std::size_t visits = 100;
    CHECK(index.try_provenance(4, 4, visits) == index.provenance(4));
    CHECK(visits <= 96);
    visits = 100;
    CHECK(index.try_destinations(Origin::vertex(0), 3, visits) == index.destinations(0, 3));
    CHECK(visits <= 97);

    visits = 2;
    CHECK(!index.try_provenance(4, 4, visits));
    visits = 2;
    CHECK(!index.try_destinations(Origin::vertex(0), 4, visits));
}

TEMPLATE_TEST_CASE("An index takes any exact quantity", "", std::uint8_t, std::int32_t,
                   boost::multiprecision::checked_uint256_t, boost::multiprecision::cpp_int) {
    std::list<Payment<TestType>> stream;
    for (const Payment<>& r : running_example()) stream.push_back(r.as<TestType>());
    const auto check_under = [&]<class Policy>(Policy /*policy*/) {
        const Index<Policy, TestType> index(stream);
        Tracker<Policy, TestType> tracker;
        tracker.process(stream);
        for (VertexId v = 0; v < 3; ++v) {
            CHECK(by_origin(index.provenance(v)) == by_origin(tracker.provenance(v)));
            CHECK(index.destinations(v) == tracker.destinations(v));
        }
    };
    check_under(Fifo{});
    check_under(Lifo{});
}

TEST_CASE("An index takes the times of std::chrono, and a stream that computes its rows") {
    using std::chrono::days, std::chrono::sys_days, std::chrono::sys_seconds;
    struct Dated {
        int source, destination;
        sys_days time;
        int quantity;
    };
    const auto on_day = [](int day) { return Dated{day + 100, 0, sys_days(days(day)), 1}; };
    const Index<Fifo, int, sys_seconds> index(std::views::iota(-99, 200) | std::views::transform(on_day));
    CHECK(index.provenance(0, sys_seconds{}).size() == 100);
    CHECK(index.provenance(0, sys_seconds{} - std::chrono::seconds(1)).size() == 99);
    CHECK(index.provenance(0, sys_days::max()).size() == 299);
    CHECK(index.interactions()[298].time == sys_days(days(199)));
}

TEST_CASE("Any tracker can replay an index's interactions") {
    const Stream stream = random_stream(many_vertices, Catch::rngSeed());
    Tracker<MostRecentlyBorn, std::int64_t> direct;
    Tracker<MostRecentlyBorn, std::int64_t> replayed;
    direct.process(stream);
    replayed.process(Index<Fifo>(stream).interactions());
    CHECK(replayed.processed() == stream.size());
    CHECK(replayed.last_time() == direct.last_time());
    for (VertexId v = 0; v < many_vertices.traders; ++v) REQUIRE(plain_lots(replayed, v) == plain_lots(direct, v));
}

TEST_CASE("An index of nothing, or of zeros, is empty") {
    for (const Stream& stream : {Stream{}, Stream(100, {5, 6, 7, 0})}) {
        const Index<Fifo> index(stream);
        CHECK(index.vertices() == 0);
        CHECK(index.provenance(6, 7).empty());
        CHECK(index.destinations(5).empty());
        CHECK(index.interactions().size() == stream.size());
    }
    CHECK(Index<Fifo>(Stream{{5, 6, 7, 0}}).with_mark(Mark{0}, {0}).destinations(Origin::mark(0)).empty());
}

TEMPLATE_TEST_CASE("An index rejects what a tracker does", "", Fifo, Lifo) {
    using enum Rejected::Reason;
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    const auto second = [](Rejected::Reason reason) { return std::pair(reason, std::uint64_t{1}); };
    CHECK(index_rejection<TestType>({{0, 1, 5, 0}, {0, 1, 5, -1}}) == second(bad_quantity));
    CHECK(index_rejection<TestType>({{0, 1, 5, 1}, {0, 1, 4, 1}}) == second(out_of_order));
    CHECK(index_rejection<TestType>({{0, 99, 5, 1}, {0, 100, 5, 1}}) == second(vertex_limit));
    CHECK(index_rejection<TestType>({{0, 1, 5, most}, {2, 1, 5, 1}}) == second(overflow));

    const Index<TestType> index(running_example());
    CHECK_THROWS_AS(index.with_mark(Mark{0}, {6}), std::invalid_argument);
    CHECK_THROWS_AS(index.with_mark(Mark{1U << 29U}, {0}), std::invalid_argument);
}

TEST_CASE("Nothing wraps where more passes through a vertex than it could hold") {
    const std::vector<Payment<std::uint8_t>> stream{{0, 1, 0, 200}, {1, 0, 0, 200}, {0, 1, 0, 200}};
    CHECK(index_rejection<Fifo>(stream).first == Rejected::Reason::overflow);
    const Index<Lifo, std::uint8_t> index(stream);
    CHECK(by_origin(index.provenance(1)) == from_vertices({{0, 200}}));
    CHECK_THROWS_AS(index.with_terminals({0, 1}).provenance(1), Rejected);
    CHECK_THROWS_AS(index.with_terminals({0, 1}).destinations(0), Rejected);
}
