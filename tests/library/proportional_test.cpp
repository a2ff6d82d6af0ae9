#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

using namespace tinprov;
using namespace test;

namespace {

void for_each_stream(const std::invocable<const Stream&, Shape> auto& check) {
    constexpr Shape thin_lists{400, 2000, 3, 4000};
    for (const Shape shape : {few_vertices, many_vertices, hopping_pots, thin_lists}) {
        for (std::uint64_t seed = 0; seed < 4000 / shape.length; ++seed) {
            CAPTURE(shape.length, seed);
            check(random_stream(shape, seed + Catch::rngSeed()), shape);
        }
    }
}

template <class Policy>
void require_as_model(const Policy& policy, const Naming& naming) {
    for_each_stream([&](const Stream& stream, Shape shape) {
        Tracker<Policy, std::int64_t> tracker(policy);
        MixModel model(naming);
        for (const auto& r : stream) {
            const Shares arrived = model.process(r);
            if (r.source != r.destination) require_close(by_origin(tracker.outgoing(r.source, r.quantity)), arrived);
            tracker.process(r);
        }
        for (VertexId v = 0; v < shape.vertices(); ++v)
            require_close(by_origin(tracker.provenance(v)), model.shares(v));
    });
}

/// Applies the budget rule, but lets the tracker's answer choose among near ties.
void shrink(Shares& shares, const Shares& got, const Budget& budget, std::size_t kept) {
    const auto priority = [&](Origin origin) {
        return origin.id < budget.priority.vertices.size() ? budget.priority.vertices[origin.id] : 0;
    };
    const auto rank = [&](Origin origin) {
        return std::pair(priority(origin), shares[origin] * (got.contains(origin) ? 1 + 1e-9 : 1));
    };
    std::vector<Origin> named;
    for (const auto& [origin, quantity] : shares)
        if (origin.named()) named.push_back(origin);
    std::ranges::sort(named, std::greater{}, rank);
    for (const Origin origin : std::span(named).subspan(kept))
        shares[Origin::unknown()] += shares.extract(origin).mapped();
}

std::size_t named_after_a_shrink(std::size_t capacity, double keep) {
    Tracker<Budget, std::int64_t> tracker(Budget{capacity, keep});
    for (VertexId v = 1; v <= capacity + 1; ++v) tracker.process({v, 0, 0, 1});
    return tracker.provenance(0).size() - 1;
}

} // namespace

TEMPLATE_TEST_CASE("Proportional shares are those of the plain model", "", DenseProportional, SparseProportional) {
    require_as_model(TestType{}, Origin::vertex);
}

TEST_CASE("Selective shares are those of the plain model") {
    const auto naming = [](VertexId v) { return v == 0 || v == 4 || v == 170 ? Origin::vertex(v) : Origin::other(); };
    const Selective scope{{170, 0, 4, 0}};
    require_as_model(scope, naming);
    require_as_model(Scoped{SparseProportional{}, scope}, naming);
}

TEST_CASE("Grouped shares are those of the plain model") {
    const auto naming = [](VertexId v) { return v < 300 && v != 2 ? Origin::group(1000 * (v % 37)) : Origin::other(); };
    Grouped scope;
    for (VertexId v = 0; v < 300; ++v) scope.group_of.push_back(naming(v).named() ? naming(v).id : Grouped::none);
    require_as_model(scope, naming);
}

TEST_CASE("A window names just the births after its horizon") {
    const auto length = GENERATE(as<std::size_t>{}, 1, 7, 100, 1000);
    for_each_stream([&](Stream stream, Shape shape) {
        Tracker<Windowed, std::int64_t> tracker(Windowed{length});
        tracker.process(stream);

        std::erase_if(stream, [](const auto& r) { return r.quantity == 0; });
        std::size_t number = 0;
        MixModel model([&](VertexId v) {
            return number + length > stream.size() / length * length ? Origin::vertex(v) : Origin::unknown();
        });
        for (const auto& r : stream) {
            ++number;
            model.process(r);
        }
        for (VertexId v = 0; v < shape.vertices(); ++v)
            require_close(by_origin(tracker.provenance(v)), model.shares(v));
    });
}

TEST_CASE("A window's memory does not grow with the stream") {
    Tracker<Windowed, std::int64_t> tracker(Windowed{200});
    const Stream stream = random_stream({500, 500, 5, 200'000}, 1);
    tracker.process(std::span(stream).first(20'000));
    const std::size_t early = tracker.memory_used();
    tracker.process(std::span(stream).subspan(20'000));
    CHECK(tracker.memory_used() <= 2 * early);
}

TEST_CASE("A budget keeps what the plain model keeps, and counts its shrinks") {
    const auto settings = GENERATE(std::pair(Budget{2, 0.5}, 1U), std::pair(Budget{10}, 7U),
                                   std::pair(Budget{40, 0.9}, 36U), std::pair(Budget{5, 0.6, {{0, 2, -1, 1, 1}}}, 3U));
    const Budget& budget = settings.first;
    for_each_stream([&](const Stream& stream, Shape shape) {
        Tracker<Budget, std::int64_t> tracker(budget);
        MixModel model;
        std::vector<double> shrinks(shape.vertices());
        for (const auto& r : stream) {
            tracker.process(r);
            model.process(r);
            const Shares got = by_origin(tracker.provenance(r.destination));
            if (model.shares(r.destination).size() > budget.capacity) {
                shrink(model.shares(r.destination), got, budget, settings.second);
                ++shrinks[r.destination];
            }
            require_close(got, model.shares(r.destination));
        }
        double holders = 0;
        ShrinkStatistics sums;
        for (VertexId v = 0; v < shape.vertices(); ++v) {
            if (model.shares(v).empty()) continue;
            ++holders;
            sums = {sums.mean_shrinks + shrinks[v], sums.fraction_shrunk + std::min(shrinks[v], 1.0)};
        }
        CHECK(tracker.shrink_statistics().mean_shrinks == sums.mean_shrinks / holders);
        CHECK(tracker.shrink_statistics().fraction_shrunk == sums.fraction_shrunk / holders);
    });
}

TEST_CASE("A budget rounds halves up, and keeps between one entry and all but one") {
    CHECK(named_after_a_shrink(5, 0.5) == 3);
    CHECK(named_after_a_shrink(45, 0.7) == 32);
    CHECK(named_after_a_shrink(4, 0.01) == 1);
    CHECK(named_after_a_shrink(4, 0.99) == 3);
}

TEST_CASE("Among equal entries a budget keeps the lower ids") {
    Tracker<Budget, std::int64_t> tracker(Budget{3, 0.6});
    for (const VertexId v : {4U, 2U, 3U, 1U}) tracker.process({v, 0, 0, 5});
    CHECK(by_origin(tracker.provenance(0)) ==
          Shares{{Origin::vertex(1), 5}, {Origin::vertex(2), 5}, {Origin::unknown(), 10}});
}

TEMPLATE_TEST_CASE("The last unit of a huge balance keeps its origins", "", DenseProportional, SparseProportional) {
    constexpr std::int64_t huge = 1'000'000'000'000'000'000;
    Tracker<TestType, std::int64_t> tracker;
    tracker.process(Stream{{1, 0, 0, huge}, {2, 0, 0, 1}, {0, 3, 1, huge}});
    require_close(by_origin(tracker.provenance(0)), from_vertices({{1, 1}, {2, 1e-18}}));
}

TEMPLATE_TEST_CASE("A vertex that is nearly drained again and again keeps finite shares", "", DenseProportional,
                   SparseProportional) {
    Tracker<TestType, std::int64_t> tracker;
    for (VertexId round = 0; round < 500; ++round)
        tracker.process(Stream{{1 + (round % 2), 0, 0, round == 0 ? 1'000'000 : 999'999}, {0, 3, 0, 999'999}});
    require_close(by_origin(tracker.provenance(0)), from_vertices({{1, 1 / (1e6 + 1)}, {2, 1e6 / (1e6 + 1)}}));
}

TEST_CASE("One wide row does not widen the others, in a tracker or in its copy") {
    constexpr VertexId holders = 50'000;
    Tracker<DenseProportional, std::int64_t> tracker;
    for (VertexId v = 100; v < holders; ++v) tracker.process(Stream{{1, v, 0, 1}, {2, v, 0, 1}});
    for (VertexId v = 1; v < 60; ++v) tracker.process({v, 0, 0, 1});
    const auto copy = tracker;
    CHECK(tracker.memory_used() / holders < 150);
    CHECK(copy.memory_used() / holders < 150);
}

TEMPLATE_TEST_CASE("A copy goes on as its original does, to the last bit", "", DenseProportional, SparseProportional) {
    for_each_stream([](const Stream& stream, Shape shape) {
        Tracker<TestType, std::int64_t> original;
        original.process(std::span(stream).first(stream.size() / 2));
        auto copy = original;
        for (auto* tracker : {&original, &copy}) tracker->process(std::span(stream).subspan(stream.size() / 2));
        for (VertexId v = 0; v < shape.vertices(); ++v) REQUIRE(copy.provenance(v) == original.provenance(v));
    });
}

TEST_CASE("A full list that an origin far beyond reaches does not become a long row") {
    Tracker<SparseProportional, std::int64_t> tracker;
    constexpr VertexId origins = 50'000;
    constexpr VertexId holders = 500;
    for (VertexId v = 0; v < origins; ++v) tracker.process({v, origins + (v < 20 ? 0 : 1), 0, holders});
    tracker.process({origins, origins + 2, 0, 1});
    const std::size_t before = tracker.memory_used();
    for (VertexId v = origins + 3; v < origins + holders; ++v)
        tracker.process(Stream{{origins, v, 0, 1}, {origins - 1, v, 0, 1}});
    CHECK(tracker.provenance(origins + 3).size() == 21);
    CHECK(tracker.memory_used() - before < 4'000'000);
}
