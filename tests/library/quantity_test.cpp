#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <limits>

using namespace tinprov;
using namespace test;

namespace {

using Checked256 = boost::multiprecision::checked_uint256_t;

template <class Policy, class Quantity>
void require_as_model(auto model, double slack) {
    Tracker<Policy, Quantity> tracker;
    for (const auto& r : random_stream(hopping_pots, Catch::rngSeed())) {
        tracker.process(r.as<Quantity>());
        model.process(r);
    }
    const auto copy = tracker;
    for (VertexId v = 0; v < hopping_pots.traders; ++v)
        require_close(by_origin(copy.provenance(v)), model.shares(v), slack);
}

} // namespace

TEMPLATE_TEST_CASE("Each type of quantity gives the plain model's answers", "", float, std::uint32_t, Checked256,
                   boost::multiprecision::cpp_int) {
    require_as_model<Lifo, TestType>(LotModel(Order::lifo), 0);
    require_as_model<LeastRecentlyBorn, TestType>(LotModel(Order::lrb), 0);
    require_as_model<DenseProportional, TestType>(MixModel(), 0);
}

TEMPLATE_TEST_CASE("A balance may reach the largest value of its type, and no more", "", float, double, std::int64_t,
                   Checked256) {
    const TestType most = std::numeric_limits<TestType>::max();
    Tracker<Lifo, TestType> tracker;
    tracker.process({1, 0, 0, most});
    CHECK_THROWS_WITH(tracker.process({2, 0, 0, TestType(most / 1000)}),
                      "interaction 1 rejected: a sum would overflow the Quantity type, or its time the Time type");
    tracker.process({0, 0, 0, most});
    tracker.process({0, 2, 0, most});
    CHECK(tracker.balance(0) == 0);
    CHECK(tracker.provenance(2) == std::vector<Share<TestType>>{{Origin::vertex(1), most}});
}

TEMPLATE_TEST_CASE("A range that is read ahead gives what its interactions give one at a time", "", Lifo,
                   LeastRecentlyBorn, DenseProportional) {
    std::vector<Payment<float>> stream; // Four bytes, beside which a buffer is least aligned.
    for (const auto& r : random_stream({5000, 100, 5, 8000}, Catch::rngSeed())) stream.push_back(r.as<float>());
    Tracker<TestType, float> whole;
    Tracker<TestType, float> single;
    whole.process(stream);
    for (const auto& r : stream) single.process(r);
    for (VertexId v = 0; v < 5000; ++v) REQUIRE(whole.provenance(v) == single.provenance(v));
}

TEST_CASE("Totals that would overflow are rejected, though the balances fit") {
    constexpr std::int64_t large = std::numeric_limits<std::int64_t>::max() - 1;
    Tracker<Totals, std::int64_t> tracker;
    tracker.process(Stream{{0, 1, 0, large}, {1, 0, 0, large}});
    CHECK_THROWS_AS(tracker.process({0, 1, 0, 2}), Rejected);
    CHECK(tracker.account(0).sent == large);
}

TEST_CASE("Lots of 256 bits keep every digit") {
    const Checked256 huge = Checked256(1) << 250U;
    Tracker<Lifo, Checked256> tracker;
    tracker.process({1, 0, 0, huge});
    tracker.process(Payment<>{2, 0, 0, 3});
    tracker.process({0, 3, 0, huge + 2});
    CHECK(tracker.provenance(0) == std::vector<Share<Checked256>>{{Origin::vertex(1), 1}});
    CHECK_THROWS_AS(tracker.process(Payment<>{2, 0, 0, -3}), Rejected);
}

TEMPLATE_TEST_CASE_SIG("Rounding neither leaves dust nor gives birth to it", "",
                       ((class Policy, class Real, int N), Policy, Real, N), (Fifo, double, 0), (Lifo, float, 0),
                       (LeastRecentlyBorn, float, 0), (DenseProportional, double, 0)) {
    const auto tenths = [](int count) { return static_cast<Real>(count) / 10; };
    for (int a = 1; a < 30; ++a) {
        for (int b = 1; b < 30; ++b) {
            CAPTURE(a, b);
            Tracker<Policy, Real> tracker;
            tracker.process({1, 0, 0, tenths(a)});
            tracker.process({2, 0, 0, tenths(b)});
            tracker.process({0, 3, 0, tenths(a + b)});
            REQUIRE(tracker.balance(0) == 0);
            REQUIRE(tracker.provenance(0).empty());
            require_close(by_origin(tracker.provenance(3)), from_vertices({{1, a / 10.0}, {2, b / 10.0}}), 1e-6);
        }
    }
}

TEST_CASE("A payment that matches some lots but for rounding takes just those") {
    const double first = GENERATE(0.1, 0.7, 1000.1);
    Tracker<Fifo> tracker;
    Shares expected = from_vertices({{1, first}, {2, 0.2}});
    const VertexId residents = GENERATE(range(0U, 40U)); // So that the destination has room for all, some or none.
    for (VertexId v = 10; v < 10 + residents; ++v) {
        tracker.process({v, 4, 0, 1});
        expected[Origin::vertex(v)] = 1;
    }
    tracker.process(std::vector<Payment<double>>{{1, 0, 0, first}, {2, 0, 0, 0.2}, {3, 0, 0, 5}, {5, 0, 0, 6}});
    tracker.process({0, 4, 0, std::round(10 * (first + 0.2)) / 10});
    CHECK(by_origin(tracker.provenance(0)) == from_vertices({{3, 5}, {5, 6}}));
    CHECK(by_origin(tracker.provenance(4)) == expected);
}

TEMPLATE_TEST_CASE("However floats drift, a vertex has lots just when it has a balance, and they add up to it", "",
                   Lifo, LeastRecentlyBorn) {
    Tracker<TestType, float> tracker;
    for (const auto& r : random_stream(long_buffers, Catch::rngSeed()))
        tracker.process({r.source, r.destination, r.time, static_cast<float>(r.quantity) / 7});
    for (const auto& r : random_stream(hopping_pots, Catch::rngSeed())) {
        tracker.process({r.source, r.destination, 1'000'000, static_cast<float>(r.quantity) / 7});
        double sum = 0;
        for (const auto& [origin, quantity] : by_origin(tracker.provenance(r.source))) sum += quantity;
        REQUIRE((sum > 0) == (tracker.balance(r.source) > 0));
        REQUIRE(sum == Approx(tracker.balance(r.source)).margin(0.1));
    }
}
