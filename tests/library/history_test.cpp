#include "engine/kernels.hpp"
#include "support/checks.hpp"
#include "support/investigation.hpp"

#include <tinprov/tinprov.hpp>

using namespace tinprov;
using namespace test;

namespace {

/// By the holder, as if that were an origin.
Shares by_holder(const std::vector<Holding<double>>& holdings) {
    Shares shares;
    for (const auto& [v, quantity] : holdings) shares[Origin::vertex(v)] = quantity;
    return shares;
}

/// Asks a history afterwards what a tracker knew at the time.
void require_as_tracker(const Scope<>& scope, Shape shape, Kernels kernels) {
    Options options = with_terminal();
    options.kernels = kernels;
    History<std::int64_t> history(scope, options);
    Tracker<Scoped<SparseProportional>, std::int64_t> opened({{}, scope}, options);
    open_tracker(history);
    open_tracker(opened);
    Flows flows(opened, {.receivers = {0, 1, 2}});
    const std::vector origins{Origin::vertex(1), Origin::mark(0), Origin::other(), Origin::group(1), Origin::vertex(3)};

    std::vector<Probe> probes;
    std::vector<std::pair<Shares, Shares>> held_and_received;
    const Stream stream = random_stream(shape, Catch::rngSeed());
    const std::int64_t midway = stream[stream.size() / 2].time;
    auto then = opened;
    for (std::size_t i = 0; i < stream.size(); ++i) {
        feed(history, stream[i], i);
        feed(flows, stream[i], i);
        if (stream[i].time == midway) then = flows.tracker();
        if (i % (stream.size() / 12) != 0) continue;
        const auto v = static_cast<VertexId>(probes.size() % 3);
        probes.push_back(history.probe(v));
        held_and_received.emplace_back(by_origin(flows.tracker().provenance(v)), by_origin(flows.received(v)));
    }

    const auto held = history.provenance(probes);
    const auto received = history.received(probes);
    for (std::size_t i = 0; i < probes.size(); ++i) {
        require_close(by_origin(held[i]), held_and_received[i].first);
        require_close(by_origin(received[i]), held_and_received[i].second);
    }
    for (VertexId v = 0; v < 3; ++v) {
        require_close(by_origin(history.provenance(v)), by_origin(flows.tracker().provenance(v)));
        require_close(by_origin(history.provenance(v, midway)), by_origin(then.provenance(v)));
        require_close(by_origin(history.received(v)), by_origin(flows.received(v)));
    }
    const auto together = history.destinations(origins);
    for (std::size_t i = 0; i < origins.size(); ++i) {
        require_close(by_holder(together[i]), by_holder(flows.tracker().destinations(origins[i])));
        require_close(by_holder(history.destinations(origins[i], midway)), by_holder(then.destinations(origins[i])));
    }
}

} // namespace

TEST_CASE("A history answers as a sparse tracker did, at any moment, under any scope and in any lane") {
    const Kernels kernels = GENERATE(Kernels::of(), cli::best_kernels());
    for (const Shape shape : {few_vertices, many_vertices, hopping_pots, long_buffers}) {
        require_as_tracker({}, shape, kernels);
        require_as_tracker({Selective{{1, 3}}, BornSince{30}}, shape, kernels);
        require_as_tracker({Grouped{{1, 1, 0, 2}}, {}, Shard{1, 2}}, shape, kernels);
    }
}

TEST_CASE("A history keeps the origin of the last unit of a huge balance") {
    constexpr std::int64_t huge = 1'000'000'000'000'000'000;
    History<std::int64_t> history;
    history.process(Stream{{0, 1, 1, huge + 1}, {1, 2, 2, huge}, {2, 3, 3, 1}});
    require_close(by_origin(history.provenance(1)), from_vertices({{0, 1}}));
    require_close(by_holder(history.destinations(0)), from_vertices({{1, 1}, {2, 1e18}, {3, 1}}));
}

TEST_CASE("A history has nothing for an unseen vertex or an earlier time, and refuses another's probe") {
    History<std::int64_t> history;
    CHECK(history.provenance(5, 0).empty());
    CHECK(history.destinations(5).empty());
    history.open(1, 4);
    history.process({0, 1, 10, 3});
    CHECK(history.provenance(4'000'000'000U, 10).empty());
    CHECK(history.received(4'000'000'000U).empty());
    CHECK(by_origin(history.provenance(1, -99)) == from_vertices({{1, 4}}));
    CHECK(history.received(history.probe(1)) == history.received(1));
    CHECK_THROWS_AS(History<std::int64_t>().provenance(history.probe(1)), std::invalid_argument);
    CHECK_THROWS_AS(history.process({0, 1, 9, 3}), Rejected);
}

TEST_CASE("A long history takes under 22 bytes an interaction, and keeps to its limit") {
    constexpr std::size_t limit = 56'000'000;
    History<std::int64_t> history(Options{.max_bytes = limit});
    const auto fill = [&] {
        for (VertexId i = 0;; ++i) history.process({i % 1000, (i + 1) % 999, i, 1 + (i % 7)});
    };
    CHECK_THROWS_AS(fill(), Rejected);
    CHECK(history.memory_used() <= limit);
    CHECK(history.processed() > limit / 22);
}

TEST_CASE("A probe holds in a copy of its history, and in none that differs in any step before it") {
    Stream stream = random_stream(many_vertices, 1);
    History<std::int64_t> history;
    history.process(stream);
    const Probe probe = history.probe(1);
    History<std::int64_t> copy = history;
    copy.process({0, 1, stream.back().time, 5});
    CHECK(copy.provenance(probe) == history.provenance(probe));

    const auto births = [](std::size_t odd_one) {
        History<std::int64_t> made;
        for (std::size_t i = 0; i < 700; ++i) made.process({0, 1, 0, i == odd_one ? 6 : 5});
        return made;
    };
    for (const std::size_t odd_one : {0U, 255U, 256U, 699U})
        CHECK_THROWS_AS(births(odd_one).provenance(births(700).probe(1)), std::invalid_argument);
}

TEST_CASE("A role cannot rename the births that a history has logged") {
    History<std::int64_t> history(Scope<>{Selective{{0}}});
    history.process(Stream{{0, 1, 1, 5}, {1, 2, 2, 3}});
    CHECK_THROWS_AS(history.assign(0, {.terminal = true}), std::invalid_argument);
    history.assign(0, {.selected = true});
    history.assign(1, {.selected = true}); // It has only passed on.
    history.process({1, 2, 3, 3});
    CHECK_THROWS_AS(history.assign(1, {}), std::invalid_argument);
    CHECK(by_origin(history.provenance(2)) == from_vertices({{0, 5}, {1, 1}}));
}
