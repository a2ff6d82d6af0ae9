// What is too large, too far or too fine for a type gives the right answer or an error, and never another answer.
#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

#include <chrono>
#include <sstream>

using namespace tinprov;
using namespace test;

namespace {

bool is_rejected_for(Rejected::Reason reason, std::invocable auto act) {
    try {
        act();
    } catch (const Rejected& rejected) {
        return rejected.reason() == reason;
    }
    return false;
}

} // namespace

TEST_CASE("An id that is too wide is no other vertex's") {
    const std::int64_t wide = GENERATE((std::int64_t{1} << 32U) + 1, 1 - (std::int64_t{1} << 32U));
    Tracker<Fifo, std::int64_t> tracker;
    CHECK(is_rejected_for(Rejected::Reason::vertex_limit, [&] { tracker.open(wide, 5); }));
    CHECK(is_rejected_for(Rejected::Reason::vertex_limit, [&] { tracker.process({0, wide, 1, 5}); }));
    CHECK_THROWS_AS(tracker.assign(wide, {.terminal = true}), std::invalid_argument);
    tracker.process({1, 1, 1, 5});
    CHECK(tracker.balance(wide) == 0);
    CHECK(tracker.provenance(wide).empty());
    CHECK(tracker.lots(wide).empty());
    CHECK(tracker.destinations(wide).empty());
    CHECK(tracker.destinations(Origin::vertex(wide)).empty());
    CHECK_THROWS_AS(tracker.outgoing(wide, 1), std::invalid_argument);
    CHECK(tracker.balance(std::uint64_t{1}) == 5);

    History<std::int64_t> history;
    history.process({0, 1, 1, 5});
    CHECK(history.provenance(wide, 1).empty());
    CHECK(history.received(wide).empty());
}

TEST_CASE("A time past a clock's range is later than all in a question, and rejected in an interaction") {
    using namespace std::chrono;
    using Time = sys_time<nanoseconds>;
    constexpr sys_days far = year(9999) / 1 / 1;
    constexpr sys_days early = year(1) / 1 / 1;
    History<std::int64_t, Time> history;
    history.process({0, 1, sys_days(year(2024) / 1 / 1), 5});
    CHECK(by_origin(history.provenance(1, far)) == from_vertices({{0, 5}}));
    CHECK(history.destinations(0, far).size() == 1);
    CHECK(history.provenance(1, early).empty());

    struct Daily {
        VertexId source = 0, destination = 0;
        sys_days time;
        int quantity = 0;
    };
    CHECK(is_rejected_for(Rejected::Reason::overflow, [&] { history.process({0, 1, far, 5}); }));
    CHECK(is_rejected_for(Rejected::Reason::overflow, [&] { history.process(Daily{0, 1, far, 5}); }));
    history.process(Daily{0, 1, year(2262) / 1 / 1, 5});
    CHECK(history.balance(1) == 10);
}

TEST_CASE("A role whose tables would pass the byte limit is refused") {
    constexpr std::size_t limit = 4 << 20;
    Tracker<Scoped<Priority>, std::int64_t> tracker(Scoped{Priority{}, Selective{}}, {.max_bytes = limit});
    const Role role = GENERATE(Role{.terminal = true}, Role{.selected = true}, Role{.priority = 1});
    const std::size_t before = tracker.memory_used();
    CHECK_THROWS_AS(tracker.assign(200'000'000, role), std::invalid_argument);
    CHECK(tracker.memory_used() == before);
    tracker.assign(200'000'000, {});
    tracker.assign(100'000, role);
    CHECK(tracker.memory_used() <= limit);
}

TEST_CASE("Flows refuse to follow an origin whose holdings overflow together, and go on") {
    Flows flows(Tracker<Fifo, int>(), {});
    for (const VertexId v : {1U, 2U, 3U}) flows.process({0, v, 1, 1'000'000'000});
    flows.process({4, 5, 1, 7});
    CHECK(is_rejected_for(Rejected::Reason::overflow,
                          [&] { flows.follow({.origins = {Origin::vertex(4), Origin::vertex(0)}}); }));
    CHECK_THROWS_AS(flows.born(Origin::vertex(4)), std::invalid_argument);
    flows.follow({.origins = {Origin::vertex(4), Origin::vertex(4)}});
    CHECK(flows.born(Origin::vertex(4)) == 7);
}

TEMPLATE_TEST_CASE("What a mark renames on successive hops is born once", "", Fifo, SparseProportional) {
    Flows flows(Tracker<TestType, std::int64_t>(), {.origins = {Origin::mark(0)}});
    flows.process({0, 1, 1, 100}, Mark{0});
    flows.process({1, 2, 2, 100}, Mark{0});
    flows.process({2, 3, 3, 130}, Mark{0});
    CHECK(flows.born(Origin::mark(0)) == 130);
}

TEST_CASE("Shares add up to a balance that has been too coarse to count them") {
    Tracker<Fifo, float> tracker;
    tracker.process({0, 2, 0, 2e7F});
    for (int i = 0; i < 1000; ++i) tracker.process({1, 2, 0, 1.0F});
    const auto total = [](const std::vector<Share<float>>& shares) {
        REQUIRE(shares.size() == 2);
        return static_cast<double>(shares[0].quantity) + static_cast<double>(shares[1].quantity);
    };
    CHECK(total(tracker.outgoing(2, 2e7F)) == Approx(2e7).epsilon(1e-7));
    tracker.process({2, 3, 1, 2e7F});
    CHECK(total(tracker.provenance(3)) == Approx(2e7).epsilon(1e-7));
    CHECK(tracker.lots(3).front().quantity() + tracker.lots(3).back().quantity() == Approx(2e7).epsilon(1e-7));
}

TEST_CASE("A cut checkpoint is a BadCheckpoint in a stream that is set to throw") {
    std::ostringstream out;
    save(out, std::string("some text"));
    for (std::size_t size = 0; size < out.str().size(); ++size) {
        std::istringstream in(out.str().substr(0, size));
        in.exceptions(std::ios::failbit | std::ios::eofbit | std::ios::badbit);
        CHECK_THROWS_AS(load<std::string>(in), BadCheckpoint);
    }
}
