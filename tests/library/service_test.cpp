// What a service that embeds a tracker needs.
#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

#include <chrono>
#include <sstream>
#include <string>
#include <tuple>

using namespace tinprov;
using namespace test;

namespace {

using Accounts = Named<Tracker<Fifo, std::int64_t>>;

struct Wire {
    std::string source;
    std::string destination;
    int time = 0;
    int quantity = 0;
};

} // namespace

TEST_CASE("A tracker takes options without a policy, and knows its last time and its vertices") {
    Tracker<Fifo, std::int64_t> tracker({.terminals = {1}, .strict = true});
    CHECK(tracker.vertices() == 0);
    tracker.reserve(100);
    tracker.open(4, 10);
    CHECK(tracker.last_time() == std::nullopt);
    CHECK(tracker.vertices() == 5);
    tracker.process({1, 7, 3, 2});
    tracker.process({50, 60, 9, 0});
    CHECK(tracker.try_process({7, 70, 4, 3}) == Rejected::Reason::overdraft);
    CHECK(tracker.last_time() == 3);
    CHECK(tracker.vertices() == 8);

    std::stringstream file;
    save(file, tracker);
    const auto loaded = load<decltype(tracker)>(file);
    CHECK(loaded.vertices() == 8);
    CHECK(loaded.last_time() == 3);
}

TEMPLATE_TEST_CASE("Trying an interaction gives the reason that process would throw", "", (Tracker<Lifo, std::int64_t>),
                   History<std::int64_t>) {
    using enum Rejected::Reason;
    TestType tracker(Options{.max_vertices = 10});
    CHECK(tracker.try_process({0, 1, 5, std::numeric_limits<std::int64_t>::max()}) == std::nullopt);
    CHECK(tracker.try_process({0, 2, 5, -1}) == bad_quantity);
    CHECK(tracker.try_process({0, 2, 4, 1}) == out_of_order);
    CHECK(tracker.try_process({0, 1, 5, 1}) == overflow);
    CHECK(tracker.try_process({0, 10, 5, 1}) == vertex_limit);
    CHECK(tracker.try_process({0, 2, 5, 1}, Mark{1U << 29U}) == vertex_limit);
    CHECK(tracker.try_process({0, 2, 5, 1}, Mark{1}) == std::nullopt);
    CHECK(tracker.processed() == 2);
    CHECK(by_origin(tracker.provenance(2)) == Shares{{Origin::mark(1), 1}});
}

TEST_CASE("Named vertices are numbered as they are accepted, and observers can already ask for their names") {
    Accounts accounts;
    accounts.assign("exchange", {.terminal = true});
    accounts.open("victim", 100);
    std::string seen;
    const auto note = [&](const auto& transfer) { seen += accounts.name(transfer.destination) + ' '; };
    accounts.process({"victim", "mule", 1, 80}, Mark{0}, note);
    accounts.process(Wire{"mule", "exchange", 2, 50}, note);
    accounts.process({"stranger", "other stranger", 2, 1});
    accounts.process({"loner", "loner", 2, 1}, note);
    CHECK_THROWS_AS(accounts.process({"late", "later", 1, 1}, note), Rejected);
    CHECK(accounts.try_process(Wire{"bad", "mule", 3, -1}) == Rejected::Reason::bad_quantity);
    CHECK_THROWS_AS(accounts.open("too late", 1), Rejected);

    CHECK(seen == "mule exchange loner ");
    CHECK(accounts.names().size() == 6);
    CHECK(accounts.tracker().vertices() == 6);
    CHECK(by_origin(accounts.tracker().provenance(accounts.id("exchange"))) == Shares{{Origin::mark(0), 50}});
    CHECK(accounts.name(accounts.tracker().provenance(accounts.id("other stranger")).front().origin.id) == "stranger");
    CHECK(accounts.tracker().provenance(accounts.id("late")).empty());
    CHECK_THROWS_AS(Accounts(accounts.tracker()), std::invalid_argument);
}

TEST_CASE("Names are saved with their tracker, and with its observers") {
    Accounts accounts;
    FlowObserver flows(accounts.tracker(), {{Origin::vertex(0)}});
    accounts.process({"a", "b", 1, 5}, flows);
    std::stringstream file;
    save(file, accounts);
    save(file, std::tie(accounts, flows));
    save(file, accounts);

    CHECK(load<Accounts>(file).id("b") == 1);
    auto [loaded, loaded_flows] = load<std::tuple<Accounts, decltype(flows)>>(file);
    loaded.process({"b", "c", 2, 3}, loaded_flows);
    CHECK(loaded_flows.edges(Origin::vertex(0)).back() == Flow<std::int64_t>{1, loaded.id("c"), 3});
    CHECK_THROWS_AS((load<Tracker<Fifo, std::int64_t>>(file)), BadCheckpoint);
}

TEST_CASE("A history takes names too, of any type") {
    Named<History<std::int64_t>, std::uint64_t> history;
    constexpr std::uint64_t wide = std::uint64_t{1} << 60U;
    history.process({wide, 7, 1, 5});
    history.process({7, 9, 2, 5}, Mark{3});
    CHECK(history.name(history.tracker().provenance(history.id(7), 1).front().origin.id) == wide);
}

TEST_CASE("A reorder buffer gives a late stream back in order, with equal times as they came") {
    Dice dice(Catch::rngSeed());
    Stream late;
    for (VertexId i = 0; i < 2000; ++i) late.push_back({i, 0, (i / 3) - dice.between(0, 10), 1});
    ReorderBuffer<Payment<>> buffer(10);
    std::vector<VertexId> got;
    for (const Payment<>& r : late) {
        buffer.push(r);
        while (const auto due = buffer.pop()) got.push_back(due->source);
        REQUIRE(buffer.size() <= 33);
    }
    while (const auto rest = buffer.pop_any()) got.push_back(rest->source);
    std::ranges::stable_sort(late, {}, &Payment<>::time);
    CHECK(std::ranges::equal(got, late, {}, {}, &Payment<>::source));
}

TEST_CASE("What is later than a reorder buffer allows is due at once, and bad times are refused") {
    using namespace std::chrono;
    struct Ride {
        std::string source, destination;
        sys_seconds time;
        int quantity;
    };
    ReorderBuffer<Ride> rides(1min);
    rides.push({"a", "b", sys_seconds(1000s), 1});
    CHECK_FALSE(rides.pop());
    rides.push({"c", "d", sys_seconds(900s), 1});
    CHECK(rides.pop().value_or(Ride{}).source == "c");
    CHECK_THROWS_AS(ReorderBuffer<Ride>(-1s), std::invalid_argument);

    struct Reading {
        int source, destination;
        double time, quantity;
    };
    CHECK_THROWS_AS(ReorderBuffer<Reading>(1).push({0, 1, std::nan(""), 1}), std::invalid_argument);
}
