// Conversions at the limits of each type of quantity. Those of small numbers are in every test of transactions.
#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

#include <boost/multiprecision/cpp_int.hpp>

using namespace tinprov;
using namespace test;

namespace {

using Unbounded =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
__extension__ using Int128 = __int128;

/// Mostly within a few bits of `most`.
Unbounded up_to(const Unbounded& most, Dice& dice) {
    Unbounded number = 0;
    for (int i = 0; i < 20; ++i) number = (number * 65'536) + dice.below(65'536);
    return 1 + (number % (dice.one_in(4) ? std::min<Unbounded>(most, 1000) : most));
}

} // namespace

TEMPLATE_TEST_CASE("Each boundary of a conversion is rounded down from a product that does not fit the type", "",
                   std::int64_t, Int128, boost::multiprecision::checked_uint256_t) {
    const Unbounded most(std::numeric_limits<TestType>::max());
    const auto narrow = [](const Unbounded& number) { return static_cast<TestType>(number); };
    Dice dice(Catch::rngSeed());
    for (int round = 0; round < 40; ++round) {
        const Unbounded unit = round % 2 == 0 ? 1 : up_to(most / 7, dice);
        const Unbounded got = round == 0 ? most : unit * up_to(most / unit, dice);
        std::vector<Unbounded> boundaries{0, up_to(most, dice), up_to(most, dice), up_to(most, dice)};
        if (round % 4 == 2) boundaries.push_back(most);
        std::ranges::sort(boundaries);

        TransactionOf<TestType, std::int64_t> t{.outputs = {{9, narrow(got)}}, .converts = true, .unit = narrow(unit)};
        std::map<VertexId, Unbounded> want;
        const auto scaled = [&](VertexId i) { return boundaries[i] * got / boundaries.back() / unit * unit; };
        for (VertexId v = 1; v < boundaries.size(); ++v) {
            t.inputs.push_back({v, narrow(boundaries[v] - boundaries[v - 1])});
            if (scaled(v) > scaled(v - 1)) want[v] = scaled(v) - scaled(v - 1);
        }
        if (boundaries.back() == got) continue;
        Tracker<Lifo, TestType> tracker;
        tracker.process(t);
        std::map<VertexId, Unbounded> held;
        for (const auto& lot : tracker.lots(9)) held[lot.origin().id] = Unbounded(lot.quantity());
        REQUIRE(held == want);
        REQUIRE(Unbounded(tracker.balance(9)) == got);
    }
}

TEST_CASE("A fine unit lets three origins share one house, and equal totals round nothing") {
    Tracker<Fifo, std::int64_t> tracker;
    WholeTransaction purchase{0, {{0, 50}, {1, 50}, {2, 50}}, {{3, 1000}}, {}, true, 1};
    tracker.process(purchase);
    CHECK(by_origin(tracker.provenance(3)) == from_vertices({{0, 333}, {1, 333}, {2, 334}}));

    purchase.outputs = {{4, 1000}};
    purchase.unit = 1000;
    tracker.process(purchase);
    CHECK(by_origin(tracker.provenance(4)) == from_vertices({{2, 1000}}));

    purchase.outputs = {{5, 150}};
    tracker.process(purchase);
    CHECK(by_origin(tracker.provenance(5)) == from_vertices({{0, 50}, {1, 50}, {2, 50}}));
}

TEMPLATE_TEST_CASE("In doubles, a conversion keeps each origin's fraction", "", Fifo, DenseProportional) {
    const double got = GENERATE(1e-200, 0.7, 1e200);
    Tracker<TestType> tracker;
    tracker.process(TransactionOf<double, std::int64_t>{0, {{0, 0.1}, {1, 1e-30}, {2, 0.3}}, {{3, got}}, {}, true});
    require_close(by_origin(tracker.provenance(3)), from_vertices({{0, got / 4}, {1, got / 4e29}, {2, got * 0.75}}));
    tracker.process({4, 3, 1, got});
    tracker.process({3, 5, 1, 2 * got});
    CHECK(by_origin(tracker.provenance(5)).at(Origin::vertex(0)) / got == Approx(0.25));
}
