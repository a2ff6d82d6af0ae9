#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

#include <chrono>
#include <future>
#include <limits>
#include <list>
#include <ranges>
#include <unordered_set>

using namespace tinprov;
using namespace test;
using Reason = Rejected::Reason;

namespace {

struct Trip {
    int from;
    int to;
    std::chrono::sys_seconds departure;
    std::uint8_t passengers;
};

std::optional<Reason> reason_for(auto& tracker, const auto& interactions) {
    try {
        tracker.process(interactions);
    } catch (const Rejected& rejected) {
        CHECK(rejected.position() == tracker.processed());
        return rejected.reason();
    }
    return std::nullopt;
}

std::vector<Shares> all_shares(const auto& tracker, Shape shape) {
    std::vector<Shares> all;
    all.reserve(shape.vertices());
    for (VertexId v = 0; v < shape.vertices(); ++v) all.push_back(by_origin(tracker.provenance(v)));
    return all;
}

/// One policy for each kind of store.
void for_each_store(const auto& check) {
    check(Fifo{});
    check(WithPaths<MostRecentlyBorn>{});
    check(DenseProportional{});
    check(SparseProportional{});
    check(Windowed{3000});
    check(Budget{20});
}

template <class Policy>
Tracker<Policy, std::int64_t> exact(const Policy& policy, const Options& options = {}) {
    return Tracker<Policy, std::int64_t>(policy, options);
}

} // namespace

template <>
struct tinprov::InteractionTraits<Trip> {
    static int source(const Trip& trip) { return trip.from; }
    static int destination(const Trip& trip) { return trip.to; }
    static auto time(const Trip& trip) { return trip.departure; }
    static auto quantity(const Trip& trip) { return trip.passengers; }
};

static_assert(Interaction<Payment<>> && Interaction<Trip> && !Interaction<int> && !Interaction<Stream>);
static_assert(InteractionStream<std::list<Trip>> && InteractionStream<const Stream&> &&
              !InteractionStream<std::vector<int>>);
static_assert(std::copyable<Tracker<Fifo>> && std::is_nothrow_move_constructible_v<Tracker<Windowed>>);

TEST_CASE("A type with other names, signed ids and a clock of its own joins through its traits") {
    const std::chrono::sys_seconds noon(std::chrono::hours(12));
    Tracker<LeastRecentlyBorn, int, std::chrono::sys_seconds> tracker;
    tracker.process(std::list<Trip>{{0, 1, noon, 4}, {1, 2, noon, 3}});
    CHECK(tracker.lots(2).at(0).birth_time() == noon);
    CHECK(reason_for(tracker, Trip{-1, 1, noon, 1}) == Reason::vertex_limit);
}

TEST_CASE("An unseen vertex is empty, and all that it would send is born") {
    const Tracker<Fifo> tracker;
    CHECK(tracker.balance(99) == 0);
    CHECK(tracker.provenance(99).empty());
    CHECK(tracker.lots(99).empty());
    CHECK(by_origin(tracker.outgoing(99, 2)) == from_vertices({{99, 2}}));
    CHECK(tracker.outgoing(99, 0).empty());
    CHECK_THROWS_AS(tracker.outgoing(0, -1), std::invalid_argument);
}

TEST_CASE("Without provenance, all of a balance is unknown") {
    auto tracker = exact(NoProvenance{});
    tracker.process(running_example());
    CHECK(by_origin(tracker.provenance(0)) == Shares{{Origin::unknown(), 3}});
    CHECK(by_origin(tracker.outgoing(0, 5)) == Shares{{Origin::unknown(), 5}});
}

TEST_CASE("Totals leave out self-transfers, and rank the generators") {
    auto tracker = exact(Totals{});
    tracker.process(Stream{{3, 0, 0, 4}, {0, 0, 0, 9}, {0, 2, 0, 6}, {1, 2, 0, 4}});
    const auto [received, sent, born] = tracker.account(0);
    CHECK(std::vector{received, sent, born, tracker.balance(0)} == std::vector<std::int64_t>{4, 6, 5, 3});
    CHECK(tracker.top_origins(2) == std::vector<VertexId>{0, 1});
    CHECK(tracker.top_origins(9) == std::vector<VertexId>{0, 1, 3});
}

TEST_CASE("A bad interaction is rejected for its reason, and changes nothing") {
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    struct Row {
        std::uint64_t source, destination;
        double time, quantity;
    };
    Tracker<Fifo, double, double> tracker(Fifo{}, {.max_vertices = 10});
    CHECK(reason_for(tracker, Row{0, 1, nan, 1}) == Reason::out_of_order);
    tracker.process(Row{0, 1, 5, 2});
    CHECK(reason_for(tracker, Row{1, 2, 9, -1}) == Reason::bad_quantity);
    CHECK(reason_for(tracker, Row{1, 2, 9, nan}) == Reason::bad_quantity);
    CHECK(reason_for(tracker, Row{1, 2, 9, std::numeric_limits<double>::infinity()}) == Reason::bad_quantity);
    CHECK(reason_for(tracker, Row{1, 2, 4, 1}) == Reason::out_of_order);
    CHECK(reason_for(tracker, Row{1, 10, 9, 1}) == Reason::vertex_limit);
    CHECK(reason_for(tracker, Row{1, std::uint64_t{1} << 32U, 9, 1}) == Reason::vertex_limit);
    CHECK(tracker.processed() == 1);
    tracker.process(Row{1, 9, 5, 2});
    CHECK(by_origin(tracker.provenance(9)) == from_vertices({{0, 2}}));
}

TEST_CASE("A quantity of zero is ignored, with its time and its ids") {
    auto tracker = exact(Fifo{});
    tracker.process(Stream{{0, 1, 5, 1}, {0, 4'000'000'000, 9, 0}, {0, 1, 1, 0}, {0, 1, 6, 1}});
    CHECK(tracker.balance(1) == 2);
}

TEST_CASE("In a range, the interactions before a rejected one stand") {
    constexpr Shape shape{5000, 5000, 5, 3000};
    Stream stream = random_stream(shape, 1);
    stream[2000] = {4'000'000'000, 0, stream[2000].time, 1};
    for_each_store([&](const auto& policy) {
        auto tracker = exact(policy);
        auto one_by_one = exact(policy);
        CHECK(reason_for(tracker, stream) == Reason::vertex_limit);
        CHECK(tracker.processed() == 2000);
        for (const auto& r : std::span(stream).first(2000)) one_by_one.process(r);
        CHECK(all_shares(tracker, shape) == all_shares(one_by_one, shape));
    });
}

TEST_CASE("A range that computes its interactions is read once, in order") {
    std::vector<std::uint32_t> asked;
    const auto make = [&](std::uint32_t i) { return Payment<>{asked.emplace_back(i), 9000, i, 1}; };
    exact(Fifo{}).process(std::views::iota(0U, 100U) | std::views::transform(make));
    CHECK(std::ranges::equal(asked, std::views::iota(0U, 100U)));
}

TEST_CASE("A terminal keeps what it receives, and only it may overdraw under strict") {
    auto tracker = exact(Fifo{}, {.terminals = {0, 1}, .strict = true});
    tracker.process(Stream{{0, 1, 0, 5}, {1, 2, 0, 3}, {1, 1, 0, 1}});
    CHECK(by_origin(tracker.provenance(1)) == from_vertices({{0, 5}, {1, 1}}));
    CHECK(by_origin(tracker.provenance(2)) == from_vertices({{1, 3}}));
    CHECK(reason_for(tracker, Payment<>{2, 3, 0, 4}) == Reason::overdraft);
    CHECK(reason_for(tracker, Payment<>{2, 3, 0, 3}) == std::nullopt);
}

TEST_CASE("A copy goes its own way, on another thread") {
    const Stream stream = random_stream(long_buffers, 2);
    const auto first = std::span(stream).first(4000);
    const auto rest = std::span(stream).subspan(4000);
    for_each_store([&](const auto& policy) {
        auto original = exact(policy);
        original.process(first);
        const auto before = all_shares(original, long_buffers);
        auto copy = original;
        std::async(std::launch::async, [&] { copy.process(rest); }).get();
        CHECK(all_shares(original, long_buffers) == before);
        auto moved = std::move(original);
        moved.process(rest);
        CHECK(all_shares(moved, long_buffers) == all_shares(copy, long_buffers));
    });
}

TEST_CASE("A tracker stops short of its byte limit, unchanged by the refusal") {
    constexpr Shape shape{2000, 2000, 5, 200'000};
    const Stream stream = random_stream(shape, 3);
    const auto limit = GENERATE(as<std::size_t>{}, 150'000, 400'000);
    for_each_store([&](const auto& policy) {
        auto limited = exact(policy, {.max_bytes = limit});
        REQUIRE(reason_for(limited, stream) == Reason::memory_limit);
        CHECK(limited.memory_used() <= limit);
        CHECK(limited.memory_used() > limit / 4);
        auto free = exact(policy);
        free.process(std::span(stream).first(limited.processed()));
        CHECK(all_shares(limited, shape) == all_shares(free, shape));
    });
}

TEST_CASE("An id whose tables would pass the byte limit is refused, and the tracker goes on") {
    auto tracker = exact(DenseProportional{}, {.max_bytes = 1'000'000});
    CHECK(reason_for(tracker, Payment<>{0, 100'000'000, 0, 1}) == Reason::memory_limit);
    CHECK_THROWS_AS(tracker.reserve(100'000'000), std::length_error);
    tracker.process(running_example());
    CHECK(tracker.balance(2) == 4);
}

TEST_CASE("A rejected interaction does not leave tables for its ids behind") {
    constexpr std::size_t limit = std::size_t{64} << 20U;
    auto tracker = exact(Fifo{}, {.terminals = {0}, .strict = true, .max_bytes = limit});
    tracker.process({0, 1, 0, std::numeric_limits<std::int64_t>::max()});
    const std::size_t before = tracker.memory_used();
    CHECK(reason_for(tracker, Payment<>{0, static_cast<VertexId>((limit - before - 100) / 24), 0, 1}) ==
          Reason::memory_limit);
    CHECK(reason_for(tracker, Payment<>{2, 1'000'000, 0, 1}) == Reason::overdraft);
    CHECK(reason_for(tracker, Payment<>{1'000'000, 1, 0, 1}) == Reason::overflow);
    CHECK(tracker.memory_used() == before);
    CHECK_THROWS_AS(exact(Selective{{20'000'000}}, {.max_bytes = limit}), std::invalid_argument);
}

TEST_CASE("A tracker of ten vertices takes a few kilobytes") {
    for_each_store([](const auto& policy) {
        auto tracker = exact(policy);
        tracker.process(random_stream({8, 2, 5, 40}, 4));
        CHECK(sizeof tracker + tracker.memory_used() < 10'000);
    });
}

TEST_CASE("Bad settings say what is wrong") {
    CHECK_THROWS_WITH(exact(Windowed{0}), "Windowed: the window must be at least 1 interaction long");
    CHECK_THROWS_WITH(exact(Budget{1}), "Budget: the capacity must be at least 2, for one named entry and unknown");
    for (const double keep : {0.0, 1.0, -0.5, std::numeric_limits<double>::quiet_NaN()})
        CHECK_THROWS_WITH(exact(Budget{5, keep}), "Budget: the fraction to keep must lie strictly between 0 and 1");
    CHECK_THROWS_AS(exact(Selective{{4'000'000'000}}), std::invalid_argument);
    CHECK_THROWS_AS(exact(Grouped{{4'000'000'000}}), std::invalid_argument);
    CHECK_THROWS_AS(exact(Fifo{}, {.terminals = {10}, .max_vertices = 10}), std::invalid_argument);
    CHECK_THROWS_AS(exact(Fifo{}, {.max_vertices = 4'000'000'000}), std::invalid_argument);
}

TEST_CASE("Origins of different kinds differ, also as keys") {
    const std::unordered_set origins{Origin::vertex(0), Origin::group(0), Origin::other(), Origin::unknown(),
                                     Origin::vertex(0)};
    CHECK(origins.size() == 4);
    CHECK(std::ranges::count_if(origins, &Origin::named) == 2);
}
