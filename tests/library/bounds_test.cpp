#include "support/checks.hpp"
#include "support/investigation.hpp"

#include <tinprov/tinprov.hpp>

#include <set>

using namespace tinprov;
using namespace test;

namespace {

using ExactBounds = Bounds<std::int64_t>;

/// Every way in which whole units can be chosen. A world has the units of the origin that each vertex holds.
class EveryChoice {
public:
    explicit EveryChoice(std::vector<Origin> followed) : followed_(std::move(followed)) {}

    void process(const Payment<>& r, Twist twist) {
        const std::int64_t balance = balances_.at(r.source);
        const std::int64_t relayed = twist.is_terminal ? 0 : std::min(balance, r.quantity);
        const Origin birth = twist.mark ? Origin::mark(twist.mark->id) : Origin::vertex(r.source);
        const std::int64_t born = std::ranges::count(followed_, birth) * (r.quantity - (twist.mark ? 0 : relayed));
        for (const World& before : std::exchange(worlds_, {})) {
            const std::int64_t held = before.at(r.source);
            for (auto sent = std::max<std::int64_t>(0, relayed - (balance - held)); sent <= std::min(held, relayed);
                 ++sent) {
                World after = before;
                after.at(r.source) -= sent;
                after.at(r.destination) += born + (twist.mark ? 0 : sent);
                worlds_.insert(after);
            }
        }
        balances_.at(r.source) -= relayed;
        balances_.at(r.destination) += r.quantity;
    }

    [[nodiscard]] ExactBounds bounds(const std::vector<VertexId>& holders) const {
        std::set<std::int64_t> sums;
        for (const World& world : worlds_) {
            std::int64_t sum = 0;
            for (const VertexId v : holders) sum += world.at(v);
            sums.insert(sum);
        }
        return {*sums.begin(), *sums.rbegin()};
    }

private:
    using World = std::array<std::int64_t, 5>;

    std::vector<Origin> followed_;
    World balances_{};
    std::set<World> worlds_{World{}};
};

ArrivalGraph<> graph_of(const Stream& stream, Origin origin) {
    ArrivalGraph<> graph;
    graph.follow(std::array{origin});
    graph.process(stream);
    return graph;
}

} // namespace

TEST_CASE("The bounds are the least and the most over every choice of what leaves") {
    const std::vector followed{Origin::vertex(1), Origin::mark(0)};
    Dice dice(Catch::rngSeed());
    std::size_t open_ranges = 0;
    for (int round = 0; round < 60; ++round) {
        ArrivalGraph<> graph(with_terminal());
        EveryChoice model(followed);
        graph.follow(followed);
        for (const VertexId v : {0U, 1U}) {
            graph.open(v, 2);
            model.process({v, v, 0, 2}, {.is_terminal = true});
        }
        for (std::int64_t time = 0; time < 20; ++time) {
            const Payment<> r{dice.below(5), dice.below(5), time, dice.between(0, 4)};
            Twist twist{.is_terminal = r.source == terminal};
            if (dice.one_in(12)) twist.mark = Mark{dice.below(2)};
            graph.process(r, twist.mark);
            model.process(r, twist);
        }
        for (const std::vector<VertexId>& holders : {std::vector<VertexId>{0}, {1}, {terminal}, {3, 4}, {0, 1, 3}}) {
            CAPTURE(round, holders);
            const ExactBounds wanted = model.bounds(holders);
            REQUIRE(graph.bounds(holders) == wanted);
            if (wanted.least < wanted.most) ++open_ranges;
        }
        std::vector<VertexId> possible;
        for (VertexId v = 0; v < 5; ++v)
            if (model.bounds({v}).most > 0) possible.push_back(v);
        REQUIRE(graph.possible_holders() == possible);
    }
    CHECK(open_ranges > 100);
}

TEMPLATE_TEST_CASE("A policy's answer lies within the bounds", "", Fifo, Lifo, MostRecentlyBorn, SparseProportional) {
    const Stream stream = random_stream(many_vertices, Catch::rngSeed());
    const Origin origin = Origin::vertex(many_vertices.traders);
    const ArrivalGraph<> graph = graph_of(stream, origin);
    Tracker<TestType, std::int64_t> tracker;
    tracker.process(stream);
    CHECK(graph.size() < stream.size());
    for (VertexId v = 0; v < many_vertices.vertices(); ++v) {
        const auto [least, most, is_tight] = graph.bounds(std::array{v});
        const double held = by_origin(tracker.provenance(v))[origin];
        REQUIRE(static_cast<double>(least) <= held + 1e-6);
        REQUIRE(held <= static_cast<double>(most) + 1e-6);
    }
}

TEST_CASE("A search that is stopped gives a range that is wider, and says so") {
    const ArrivalGraph<> graph = graph_of(random_stream({30, 2, 5, 3000}, 1), Origin::vertex(30));
    std::size_t stopped = 0;
    for (VertexId v = 0; v < 30; ++v) {
        std::vector<double> steps;
        const ExactBounds tight = graph.bounds(std::array{v}, [&](double done) {
            steps.push_back(done);
            return true;
        });
        REQUIRE(tight.is_tight);
        REQUIRE(std::ranges::all_of(steps, [](double done) { return done >= 0 && done <= 1; }));
        const ExactBounds early = graph.bounds(std::array{v}, [](double /*done*/) { return false; });
        REQUIRE(early.is_tight == steps.empty());
        REQUIRE((early.least <= tight.least && early.most >= tight.most));
        if (!early.is_tight) ++stopped;
    }
    CHECK(stopped > 0);
}

TEST_CASE("Holders count once, an unseen one is empty, and balances that overflow together are refused") {
    const Stream stream{{0, 1, 1, 10}, {2, 1, 2, 6}, {1, 3, 3, 12}};
    const std::array origins{Origin::vertex(0)};
    CHECK(bounds(stream, origins, std::array{3U, 3U, 99U}) == ExactBounds{6, 10});
    CHECK(bounds(stream, origins, std::array{1U, 3U}) == ExactBounds{10, 10});
    CHECK(bounds(stream, origins, {}) == ExactBounds{0, 0});

    constexpr std::int64_t huge = std::numeric_limits<std::int64_t>::max();
    const Stream large{{0, 1, 1, huge}, {0, 2, 2, huge}, {1, 3, 3, huge - 1}};
    CHECK(bounds(large, origins, std::array{3U}) == ExactBounds{huge - 1, huge - 1});
    CHECK_THROWS_AS(bounds(large, origins, std::array{2U, 3U}), std::overflow_error);
}

TEST_CASE("An arrival graph rejects a mark that a tracker rejects, and then nothing has changed") {
    ArrivalGraph<> graph;
    graph.follow(std::array{Origin::mark(0)});
    graph.process(Payment<>{0, 1, 1, 5}, Mark{0});
    CHECK_THROWS_AS(graph.process(Payment<>{1, 2, 2, 3}, Mark{1U << 29U}), Rejected);
    CHECK(graph.bounds(std::array<VertexId, 1>{1}) == ExactBounds{5, 5});
}
