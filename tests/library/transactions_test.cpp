// What vertices hold after transactions, in every store.
#include "support/checks.hpp"
#include "support/counted.hpp"
#include "support/transactions.hpp"

#include <tinprov/tinprov.hpp>

#include <forward_list>

using namespace tinprov;
using namespace test;

namespace {

template <class Policy>
void require_entries_as_model(const Policy& policy, const auto& empty) {
    for (const Shape shape : shapes_for(empty)) {
        Tracker<Policy, std::int64_t> tracker(policy, with_terminal());
        auto model = empty;
        enter_all(tracker, model, random_entries(shape, Catch::rngSeed()));
        REQUIRE(tracker.processed() == shape.length);
        for (VertexId v = 0; v <= tracker.vertices(); ++v) {
            CAPTURE(shape.length, v);
            require_close(by_origin(tracker.provenance(v)), model.shares(v));
            if constexpr (requires { model.lots(v); }) REQUIRE(are_same(tracker, v, model.lots(v)));
        }
    }
}

/// Each named share is at most the exact one, and with `unknown` at least that.
template <class Policy>
void require_entries_within_bounds(const Policy& policy, std::size_t most_shares) {
    Tracker<Policy, std::int64_t> tracker(policy, with_terminal());
    MixModel model;
    enter_all(tracker, model, random_entries(many_parties, Catch::rngSeed()));
    double forgotten = 0;
    for (VertexId v = 0; v < tracker.vertices(); ++v) {
        Shares got = by_origin(tracker.provenance(v));
        REQUIRE(got.size() <= most_shares);
        const double unknown = got[Origin::unknown()];
        double sum = unknown;
        for (const auto& [origin, exact] : model.shares(v)) {
            REQUIRE((got[origin] <= exact + 1e-6 && exact <= got[origin] + unknown + 1e-6));
            sum += got[origin];
        }
        REQUIRE(sum == Approx(static_cast<double>(tracker.balance(v))));
        forgotten += unknown;
    }
    CHECK(forgotten > 0);
}

Origin in_three_groups(VertexId v) { return v < 30 ? Origin::group(v % 3) : Origin::other(); }

Grouped three_groups() {
    Grouped groups;
    for (VertexId v = 0; v < 30; ++v) groups.group_of.push_back(v % 3);
    return groups;
}

} // namespace

// The figures of the first four are those of the named projects' tests. Their translation is model-labelled.

TEST_CASE("Inputs fill outputs in order, and the last of them pay the fee, as in ord") {
    Tracker<Fifo, std::int64_t> tracker;
    tracker.process(WholeTransaction{1, {{0, 2}, {1, 1}, {2, 3}}, {{3, 4}}, 4});
    CHECK(by_origin(tracker.provenance(3)) == from_vertices({{0, 2}, {1, 1}, {2, 1}}));
    CHECK(by_origin(tracker.provenance(4)) == from_vertices({{2, 2}}));
}

TEST_CASE("A coin that is split in a transaction pays its last satoshis as the fee, as in ord") {
    constexpr std::int64_t half = 2'500'000'000;
    Tracker<Fifo, std::int64_t> tracker;
    tracker.process(WholeTransaction{0, {{0, half}, {1, half}}, {{2, 2 * half}}});
    tracker.process(WholeTransaction{1, {{2, 2 * half}}, {{3, half - 5}, {4, half - 5}}, 5});
    CHECK(by_origin(tracker.provenance(3)) == from_vertices({{0, 2'499'999'995}}));
    CHECK(by_origin(tracker.provenance(4)) == from_vertices({{0, 5}, {1, 2'499'999'990}}));
    CHECK(by_origin(tracker.provenance(5)) == from_vertices({{1, 10}}));
}

TEMPLATE_TEST_CASE("Every output and the fee get the same haircut, as in BlockSci", "",
                   (Tracker<DenseProportional, std::int64_t>), (Tracker<SparseProportional, std::int64_t>),
                   History<std::int64_t>) {
    TestType tracker;
    tracker.process(
        WholeTransaction{1, {{0, 40'000}, {1, 40'000}, {2, 20'000}}, {{3, 33'333}, {4, 33'333}, {5, 33'333}}, 6});
    std::map<VertexId, double> tainted;
    for (const auto& [v, quantity] : tracker.destinations(1)) tainted[v] = quantity;
    REQUIRE(tainted.size() == 4);
    for (const VertexId v : {3U, 4U, 5U}) CHECK(tainted[v] == Approx(13'333.2));
    CHECK(tainted[6] == Approx(0.4));
}

TEST_CASE("A transaction that merges two coins gets BlockSci's haircut, to the satoshi") {
    Tracker<SparseProportional, std::int64_t> tracker;
    tracker.process(WholeTransaction{1, {{0, 99'990'000}, {1, 199'990'000}}, {{2, 299'970'000}}, 3});
    require_close(by_origin(tracker.provenance(2)), from_vertices({{0, 99'986'666}, {1, 199'983'334}}), 1);
}

TEMPLATE_TEST_CASE("After transactions, lots and their paths are those of the plain model", "", Fifo, Lifo,
                   LeastRecentlyBorn, MostRecentlyBorn) {
    require_entries_as_model(TestType{}, LotModel(order_of(TestType{})));
    require_entries_as_model(Scoped{WithPaths<TestType>{}, three_groups()},
                             LotModel(order_of(TestType{}), in_three_groups));
}

TEST_CASE("After transactions, lots in order of priority are those of the plain model") {
    const Priority priority{{0, 2, -1, 1, 1, 0, 3}, {2.5}};
    LotModel model(Order::lrb);
    model.rank_by([&](Origin origin, std::int64_t /*quantity*/) {
        const std::vector<double>& table = origin.kind == Origin::Kind::mark ? priority.marks : priority.vertices;
        return origin.id < table.size() ? -table[origin.id] : 0;
    });
    require_entries_as_model(priority, model);
    require_entries_as_model(Scoped{WithPaths{priority}}, model);
}

TEST_CASE("After transactions, proportional shares are those of the plain model") {
    require_entries_as_model(DenseProportional{}, MixModel());
    require_entries_as_model(SparseProportional{}, MixModel());
    require_entries_as_model(three_groups(), MixModel(in_three_groups));
    require_entries_as_model(Selective{{4}},
                             MixModel([](VertexId v) { return v == 4 ? Origin::vertex(v) : Origin::other(); }));
    require_entries_as_model(Windowed{1'000'000}, MixModel());
    require_entries_as_model(Budget{1'000'000}, MixModel());
}

TEST_CASE("After transactions, a window and a budget keep their bounds") {
    require_entries_within_bounds(Windowed{30}, 1000);
    require_entries_within_bounds(Budget{5}, 5);
}

TEST_CASE("A window counts a transaction as one") {
    Tracker<Windowed, std::int64_t> tracker(Windowed{2});
    for (VertexId v = 1; v < 7; v += 2) tracker.process(WholeTransaction{0, {{v, 1}, {v + 1, 1}}, {{0, 1}, {0, 1}}});
    require_close(by_origin(tracker.provenance(0)), from_vertices({{1, 1}, {2, 1}, {3, 1}, {4, 1}, {5, 1}, {6, 1}}));
    tracker.process(WholeTransaction{0, {}, {{7, 1}}});
    Shares want = from_vertices({{5, 1}, {6, 1}});
    want[Origin::unknown()] = 4;
    require_close(by_origin(tracker.provenance(0)), want);
}

TEST_CASE("A birth in a transaction before the scope's time is other, and another shard's is unknown") {
    Tracker<Scoped<Fifo>, std::int64_t> tracker(Scoped{Fifo{}, BornSince{5}});
    tracker.process(WholeTransaction{4, {{0, 1}, {1, 2, Mark{0}}}, {{2, 7}}});
    tracker.process(WholeTransaction{5, {{0, 8}}, {{2, 24}}});
    CHECK(by_origin(tracker.provenance(2)) ==
          Shares{{Origin::other(), 7}, {Origin::vertex(0), 8}, {Origin::vertex(2), 16}});

    Shares named;
    for (std::uint32_t index = 0; index < 2; ++index) {
        Tracker<Scoped<Fifo>, std::int64_t> shard(Scoped{Fifo{}, Shard{index, 2}});
        shard.process(WholeTransaction{0, {{0, 1}, {1, 2}}, {{2, 7}}});
        for (const auto& [origin, quantity] : by_origin(shard.provenance(2))) named[origin] += quantity;
    }
    CHECK(named.extract(Origin::unknown()).mapped() == 7);
    CHECK(named == from_vertices({{0, 1}, {1, 2}, {2, 4}}));
}

TEST_CASE("Each leg counts as sent or received, and what no input covers only as born") {
    Tracker<Totals, std::int64_t> totals(with_terminal());
    LotModel model(Order::fifo);
    std::map<VertexId, Account<std::int64_t>> accounts;
    for (const Entry& entry : random_entries(few_vertices, Catch::rngSeed())) {
        const auto* const t = std::get_if<WholeTransaction>(&entry);
        if (t == nullptr) continue;
        totals.process(*t);
        for (const LegEffect& effect : model.process(*t, terminal)) {
            auto& [received, sent, born] = accounts[effect.leg.vertex];
            born += effect.born;
            effect.is_input ? sent += effect.leg.quantity : received += effect.leg.quantity - effect.born;
        }
    }
    for (const auto& [v, want] : accounts) {
        const auto [received, sent, born] = totals.account(v);
        REQUIRE(std::tie(received, sent, born) == std::tie(want.received, want.sent, want.born));
        REQUIRE(totals.balance(v) == received + born - sent);
    }
}

TEST_CASE("After transactions, a history knows what was held and received at any time, and where an origin is") {
    const Entries entries = random_entries(few_vertices, Catch::rngSeed());
    History<std::int64_t> history(with_terminal());
    MixModel model;
    open_tracker(history);
    open_model(model);
    for (std::size_t i = 0; i < entries.size(); ++i) enter(history, entries[i], i);
    std::map<VertexId, Shares> received;
    for (std::size_t i = 0; i < entries.size(); ++i) {
        for (const LegEffect& effect : enter_model(model, entries[i], i))
            for (const auto& [source, shares] : effect.by_input)
                for (const auto& [origin, quantity] : shares) received[effect.leg.vertex][origin] += quantity;
        if (i % 23 != 0) continue;
        const auto time = static_cast<std::int64_t>(i);
        std::map<VertexId, double> holdings;
        for (const auto& [v, quantity] : history.destinations(1, time)) holdings[v] = quantity;
        for (VertexId v = 0; v <= history.vertices(); ++v) {
            CAPTURE(i, v);
            Shares held = model.shares(v);
            require_close(by_origin(history.provenance(v, time)), held);
            require_close(by_origin(history.received(v, time)), received[v]);
            REQUIRE(holdings[v] == Approx(held[Origin::vertex(1)]));
        }
    }
}

TEMPLATE_TEST_CASE("A transaction that is rejected changes nothing", "", (Tracker<Fifo, std::int64_t>),
                   (Tracker<SparseProportional, std::int64_t>), History<std::int64_t>) {
    using Why = Rejected::Reason;
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    TestType tracker(Options{.terminals = {0, 1}, .strict = true, .max_vertices = 1'000'000, .max_bytes = 4 << 20});
    tracker.process(WholeTransaction{5, {{0, 6}, {1, 4}}, {{2, 10}}});
    tracker.process(WholeTransaction{5, {}, {{3, most - 1}}});
    const std::vector<std::pair<WholeTransaction, Why>> bad{
        {{5, {{2, 3}, {2, -1}}, {{4, 2}}}, Why::bad_quantity},
        {{5, {{2, 3}}, {{4, 7}}, {}, true, 2}, Why::bad_quantity},
        {{5, {{2, 3}}, {{4, 7}}, {}, true, 0}, Why::bad_quantity},
        {{4, {{2, 3}}, {{4, 3}}}, Why::out_of_order},
        {{5, {{0, most}, {2, 1}}, {{4, 1}}, 5}, Why::overflow},
        {{5, {{2, 3}}, {{4, 1}, {3, 1}, {3, 1}}}, Why::overflow},
        {{5, {{2, 6}, {2, 5}}, {{2, 11}}}, Why::overdraft},
        {{5, {{2, 3}}, {{4, 4}}}, Why::overdraft},
        {{5, {{2, 3}}, {{1'000'000, 3}}}, Why::vertex_limit},
        {{5, {{2, 3}}, {{4, 2}}, no_vertex}, Why::vertex_limit},
        {{5, {{2, 3}}, {{4, 3, Mark{1U << 29U}}}}, Why::vertex_limit},
        {{5, {{2, 3}}, {{999'999, 3}}}, Why::memory_limit},
        {{5, {{2, 3}}, {{4, 2}}}, Why::unbalanced},
        {{5, {{2, 3}}, {}, 4, true}, Why::unbalanced},
        {{5, {{2, 0}}, {{4, 2}}, {}, true}, Why::unbalanced}};
    for (std::size_t i = 0; const auto& [t, reason] : bad) {
        CAPTURE(i++);
        REQUIRE(tracker.try_process(t) == reason);
        REQUIRE(std::tuple(tracker.processed(), tracker.vertices(), tracker.balance(2), tracker.balance(3),
                           tracker.balance(4)) == std::tuple(2U, 4U, 10, most - 1, 0));
    }
    const std::vector<WholeTransaction> stream{{6, {{2, 10}}, {{4, 10}}}, bad.front().first};
    CHECK_THROWS_AS(tracker.process(stream), Rejected);
    require_close(by_origin(tracker.provenance(4)), from_vertices({{0, 6}, {1, 4}}));
}

TEST_CASE("A long buffer counts once against the memory limit, however many inputs draw on it") {
    Tracker<Fifo, std::int64_t> tracker(Options{.max_bytes = 16 << 20});
    for (VertexId v = 2; v < 5000; ++v) tracker.process({v, 0, 0, 1});
    tracker.process(WholeTransaction{0, std::vector<WholeLeg>(500, {0, 2}), {{1, 1000}}});
    CHECK(tracker.lots(1).size() == 1000);
}

TEST_CASE("A transaction with no quantity is ignored, whatever its time and its vertices") {
    Tracker<Fifo, std::int64_t> tracker;
    tracker.process({0, 1, 5, 1});
    tracker.process(WholeTransaction{0, {{7, 0}}, {{no_vertex, 0}}});
    CHECK(std::tuple(tracker.processed(), tracker.vertices(), tracker.last_time()) == std::tuple(2U, 2U, 5));
}

TEST_CASE("Any ranges of legs will do, and a stream that is read ahead gives the same") {
    struct Coin {
        long vertex;
        int quantity;
    };
    struct Spend {
        int time;
        std::forward_list<Coin> inputs;
        std::array<Coin, 2> outputs;
    };
    constexpr int coins = 5000;
    std::vector<Spend> chain;
    chain.reserve(coins);
    for (int i = 0; i < coins; ++i) chain.push_back({i, {{i, coins - i}}, {{{i + 1, coins - i - 1}, {coins + 1, 1}}}});
    Tracker<Fifo, std::int64_t> tracker;
    tracker.process(chain);
    CHECK(tracker.destinations(0) == std::vector<Holding<std::int64_t>>{{coins + 1, coins}});
    CHECK(tracker.try_process(Spend{coins, {{-1, 2}}, {{{0, 1}, {0, 1}}}}) == Rejected::Reason::vertex_limit);
}

TEMPLATE_TEST_CASE("Rounding in a transaction's totals makes no fee and no birth", "", Fifo, DenseProportional) {
    Dice dice(Catch::rngSeed());
    for (int round = 0; round < 50; ++round) {
        TransactionOf<double, std::int64_t> t{.fees = 0};
        std::int64_t tenths = 0;
        for (VertexId v = 1; v <= 20; ++v) {
            const std::int64_t more = dice.between(1, 50);
            t.inputs.push_back({v, static_cast<double>(more) / 10});
            tenths += more;
        }
        while (tenths > 0) {
            const std::int64_t part = std::min(tenths, dice.between(1, 50));
            t.outputs.push_back({static_cast<VertexId>(21 + t.outputs.size()), static_cast<double>(part) / 10});
            tenths -= part;
        }
        Tracker<TestType> tracker;
        tracker.process(t);
        REQUIRE(tracker.balance(0) == 0);
        for (const auto& output : t.outputs) {
            REQUIRE(tracker.balance(output.vertex) == output.quantity);
            REQUIRE(by_origin(tracker.provenance(output.vertex)).rbegin()->first.id <= 20);
        }
    }
}

TEMPLATE_TEST_CASE("A transaction with ten times the inputs and outputs takes about ten times the work", "", Fifo,
                   WithPaths<MostRecentlyBorn>) {
    const auto work = [](VertexId legs) {
        TransactionOf<Counted, std::int64_t> t;
        for (VertexId v = 0; v < legs; ++v) {
            t.inputs.push_back({v, 2 + (v % 2)});
            t.outputs.push_back({legs + v, 3 - (v % 2)});
        }
        Counted::operations() = 0;
        Tracker<TestType, Counted>().process(t);
        return static_cast<double>(Counted::operations());
    };
    CHECK(work(5000) / work(500) < 11);
}

TEST_CASE("The outputs of a transaction share one mixture") {
    constexpr VertexId legs = 2000;
    WholeTransaction t;
    for (VertexId v = 0; v < legs; ++v) {
        t.inputs.push_back({v, 1});
        t.outputs.push_back({legs + v, 1});
    }
    Tracker<SparseProportional, std::int64_t> tracker;
    tracker.process(t);
    CHECK(tracker.provenance(legs).size() == legs);
    CHECK(tracker.memory_used() < std::size_t{legs} * legs);
}
