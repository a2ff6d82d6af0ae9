#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

#include <set>

using namespace tinprov;
using namespace test;

namespace {

/// Mints pay couriers, who pass it on at once to three hubs. Those grow long buffers with nothing of a neighbour's,
/// until a courier overdraws or a mint pays them itself; and they are rid of that again as they trade and spend.
Stream couriers(std::uint64_t seed) {
    Dice dice(seed);
    Stream stream;
    for (std::int64_t time = 0; time < 4000; ++time) {
        const VertexId hub = dice.below(3);
        const VertexId courier = 3 + dice.below(5);
        const VertexId mint = 10 + dice.below(900);
        const std::int64_t quantity = dice.between(1, 50);
        const bool slips = time > 1000 && dice.one_in(400);
        if (dice.one_in(4))
            stream.push_back(
                {hub, time > 1000 && dice.one_in(3) ? dice.below(3) : 9, time, dice.one_in(200) ? 20'000 : quantity});
        else if (slips && dice.one_in(2))
            stream.push_back({mint, hub, time, quantity});
        else
            stream.insert(stream.end(),
                          {{mint, courier, time, quantity}, {courier, hub, time, quantity + (slips ? 1 : 0)}});
    }
    return stream;
}

/// A pot of many origins hops among fresh vertices and a few that its origins have paid, and sheds a little each time.
Stream wandering_pot(std::uint64_t seed) {
    Dice dice(seed);
    Stream stream;
    for (VertexId v = 0; v < 300; ++v)
        stream.insert(stream.end(), {{v, 300, 0, 40}, {v, v % 10 == 0 ? 301 + v : 9999, 0, 1}});
    std::int64_t pot = 12'000;
    for (VertexId holder = 300, hop = 0; hop < 200; ++hop) {
        const VertexId next = 301 + dice.below(300);
        pot -= dice.between(0, 50);
        stream.push_back({std::exchange(holder, next), next, 1, pot});
    }
    return stream;
}

/// A pot goes whole among hubs that each have many neighbours. Now and then one of those pays into it, or a stranger.
Stream pot_among_hubs(std::uint64_t seed) {
    Dice dice(seed);
    Stream stream;
    for (VertexId v = 0; v < 400; ++v)
        stream.insert(stream.end(), {{v + 10, v % 4, 0, 1}, {v % 4, 5, 0, 1}, {v + 500, 4, 0, 2}});
    std::int64_t pot = 800;
    for (VertexId holder = 4, hop = 0; hop < 300; ++hop) {
        const VertexId next = (holder + 1 + dice.below(3)) % 4;
        stream.push_back({std::exchange(holder, next), next, 1, pot});
        if (dice.one_in(30))
            stream.insert(stream.end(), {{10 + dice.below(900), 6, 1, 2}, {6, holder, 1, 2}, {holder, 5, 1, 2}});
    }
    return stream;
}

void require_describes(const auto& alert, Shares shares) {
    const auto unknown = shares.extract(Origin::unknown());
    REQUIRE(static_cast<double>(alert.unknown) == Approx(unknown ? unknown.mapped() : 0));
    REQUIRE(alert.origins == shares.size());
    std::vector<double> sizes;
    for (const auto& [origin, quantity] : shares) sizes.push_back(quantity);
    std::ranges::sort(sizes, std::greater{});
    REQUIRE(alert.top.size() == std::min<std::size_t>(3, sizes.size()));
    for (std::size_t i = 0; i < alert.top.size(); ++i) {
        REQUIRE(static_cast<double>(alert.top[i].quantity) == Approx(sizes[i]));
        REQUIRE(shares.at(alert.top[i].origin) == Approx(sizes[i]));
    }
}

/// Decides each alert afresh from the whole provenance. Returns how many of them were at a vertex with many origins.
template <class Quantity, class Policy>
std::size_t require_as_defined(const Policy& policy, const Stream& stream, Quantity divisor) {
    const Quantity threshold = 30 / divisor;
    Alerts alerts(Tracker<Policy, Quantity>(policy), threshold, 3);
    std::set<std::pair<VertexId, VertexId>> edges;
    std::size_t long_ones = 0;
    for (const auto& r : stream) {
        std::optional<typename decltype(alerts)::alert_type> raised;
        alerts.process({r.source, r.destination, r.time, static_cast<Quantity>(r.quantity) / divisor},
                       [&](const auto& alert) { raised = alert; });
        const bool counts = r.quantity > 0 && r.source != r.destination;
        if (counts) edges.emplace(r.source, r.destination);
        const auto list = alerts.tracker().provenance(r.destination);
        const auto is_neighbour = [&](const auto& share) {
            return share.origin.named() && edges.contains({share.origin.id, r.destination});
        };
        REQUIRE(raised.has_value() == (counts && alerts.tracker().balance(r.destination) > threshold &&
                                       std::ranges::none_of(list, is_neighbour)));
        if (!raised) continue;
        REQUIRE(std::tuple(raised->time, raised->vertex, raised->balance) ==
                std::tuple(r.time, r.destination, alerts.tracker().balance(r.destination)));
        require_describes(*raised, by_origin(list));
        long_ones += raised->origins > 100 ? 1U : 0U;
    }
    return long_ones;
}

template <class Quantity = std::int64_t>
void require_as_defined(const auto& policy, Quantity divisor = 1) {
    const std::uint64_t seed = Catch::rngSeed();
    for (const Shape shape : {few_vertices, many_vertices, hopping_pots})
        require_as_defined(policy, random_stream(shape, seed), divisor);
    CHECK(require_as_defined(policy, couriers(1), divisor) > 100);
    require_as_defined(policy, couriers(seed + 2), divisor);
    require_as_defined(policy, wandering_pot(seed), divisor);
    require_as_defined(policy, pot_among_hubs(seed), divisor);
}

} // namespace

TEMPLATE_TEST_CASE("Alerts are raised just when their definition says", "", Fifo, Lifo, LeastRecentlyBorn,
                   MostRecentlyBorn, DenseProportional, SparseProportional) {
    require_as_defined(TestType{});
}

TEST_CASE("Alerts under priorities are raised just when their definition says") {
    Priority priority;
    for (VertexId v = 0; v < 1000; ++v) priority.vertices.push_back(v % 7);
    require_as_defined(priority);
}

TEST_CASE("Alerts under a window or a budget give the unknown part") {
    require_as_defined(Windowed{1500});
    require_as_defined(Budget{150});
}

TEST_CASE("Rounding in sums of tenths does not decide whether a neighbour's lot is left") {
    require_as_defined(Fifo{}, 10.0);
}

TEMPLATE_TEST_CASE("A hub can raise an alert at each of 200,000 deposits", "", Fifo, SparseProportional) {
    constexpr VertexId deposits = 200'000;
    Stream stream;
    for (VertexId v = 2; v < deposits + 2; ++v) stream.insert(stream.end(), {{v, 1, 0, v}, {1, 0, 0, v}});
    Alerts alerts(Tracker<TestType, std::int64_t>(), 0);
    std::size_t right = 0;
    alerts.process(stream,
                   [&](const auto& alert) { right += alert.top.front().origin.id == alert.origins + 1 ? 1U : 0U; });
    CHECK(right == deposits);
}

TEMPLATE_TEST_CASE("A pot of 100,000 origins can raise an alert at each of as many hops", "", Fifo,
                   SparseProportional) {
    constexpr VertexId deposits = 100'000;
    Stream stream;
    for (VertexId v = 0; v < deposits; ++v) stream.push_back({v, deposits, 0, 10});
    for (VertexId hop = 0; hop < deposits; ++hop)
        stream.push_back({deposits + hop, deposits + hop + 1, 1, (10 * deposits) - 1 - hop});
    Alerts alerts(Tracker<TestType, std::int64_t>(), 0);
    std::size_t raised = 0;
    alerts.process(stream, [&](const auto& alert) { raised += alert.origins >= deposits * 9 / 10 ? 1U : 0U; });
    CHECK(raised == deposits);
}

TEMPLATE_TEST_CASE("A pot of 100,000 origins can go back and forth as often between their hub and another", "", Fifo,
                   SparseProportional) {
    constexpr VertexId deposits = 100'000;
    Stream stream;
    for (VertexId v = 0; v < deposits; ++v) stream.push_back({v + 2, 0, 0, 2});
    for (VertexId hop = 0; hop < deposits; ++hop)
        stream.push_back({hop % 2, 1 - (hop % 2), 1, 2 * std::int64_t{deposits}});
    std::size_t raised = 0;
    Alerts(Tracker<TestType, std::int64_t>(), 0).process(stream, [&](const auto& alert) { raised += alert.vertex; });
    CHECK(raised == deposits / 2);
}

namespace {

void expect_three_largest(const Shares& largest, Shares rest) {
    std::vector<double> shown;
    double other = 0;
    for (const auto& [origin, quantity] : largest) {
        if (!origin.named()) other = quantity;
        if (origin.named()) REQUIRE(shown.emplace_back(rest.extract(origin).mapped()) == Approx(quantity));
    }
    std::ranges::sort(shown, std::greater{});
    for (const auto& [origin, quantity] : rest) {
        if (origin.named() && (shown.size() < 3 || quantity > shown[2] * (1 + 1e-9))) FAIL("it leaves out " << origin);
        other -= quantity;
    }
    REQUIRE(other == Approx(0).margin(1e-6));
}

} // namespace

TEMPLATE_TEST_CASE("The largest origins are those of the whole provenance, and other has the rest", "", Lifo,
                   SparseProportional) {
    Selective most;
    for (VertexId v = 0; v < 1000; ++v)
        if (v % 50 != 0) most.ids.push_back(v);
    for (const Stream& stream : {couriers(Catch::rngSeed()), wandering_pot(Catch::rngSeed())}) {
        Tracker<Scoped<TestType>, std::int64_t> tracker(Scoped{TestType{}, most});
        LargestOrigins largest(tracker, 3);
        for (std::size_t i = 0; const auto& r : stream) {
            if (++i % 700 == 0)
                tracker.process(r, Mark{1}, largest);
            else if (i % 450 == 0) // It may miss one.
                tracker.process(r);
            else
                tracker.process(r, largest);
            const VertexId v = i % 3 == 0 ? r.source : r.destination;
            expect_three_largest(by_origin(largest.provenance(tracker, v)), by_origin(tracker.provenance(v)));
        }
    }
}

TEST_CASE("Alerts refuse a tracker that cannot tell the neighbours") {
    using Exact = Tracker<Scoped<Fifo>, std::int64_t>;
    CHECK_THROWS_WITH(Alerts(Exact(Scoped{Fifo{}, Selective{{1}}}), 5), "Alerts: a scope hides the neighbours");
    Exact used;
    used.process(running_example());
    CHECK_THROWS_AS(Alerts(used, 5), std::invalid_argument);
    CHECK_THROWS_AS(Alerts(Exact(), -1), std::invalid_argument);
}
