#include "support/checks.hpp"
#include "support/transactions.hpp"

#include <tinprov/tinprov.hpp>

using namespace tinprov;
using namespace test;

TEST_CASE("An overdraft is born and owed, and the next arrivals repay it") {
    constexpr VertexId account = 0;
    constexpr VertexId creditor = 9;
    Tracker<Fifo, std::int64_t> tracker;
    Overdrafts<std::int64_t> overdrafts(creditor);
    overdrafts.allow(account, 5);
    std::vector<VertexId> payees;
    const auto note = [&](const auto& transfer) { payees.push_back(transfer.destination); };
    for (const Payment<>& r : Stream{{account, 1, 0, 25}, {account, account, 0, 99}, {2, account, 1, 20}})
        overdrafts.process(tracker, r, note);
    CHECK(std::pair(overdrafts.owed(account), tracker.balance(account)) ==
          std::pair<std::int64_t, std::int64_t>(10, 0));
    CHECK(payees == std::vector<VertexId>{1, account, creditor});

    overdrafts.process(tracker, Payment<>{3, account, 2, 14}, Mark{0});
    CHECK(overdrafts.debts() == std::map<VertexId, std::int64_t>{{account, 0}});
    CHECK(by_origin(tracker.provenance(account)) == Shares{{Origin::mark(0), 4}});
    CHECK(by_origin(tracker.provenance(creditor)) == Shares{{Origin::vertex(2), 20}, {Origin::mark(0), 10}});
    CHECK(by_origin(tracker.provenance(1)) == from_vertices({{account, 25}}));
}

TEST_CASE("A vertex that may be overdrawn holds or owes just its net receipts, and never both") {
    Tracker<Fifo, std::int64_t> tracker(with_terminal());
    Overdrafts<std::int64_t> overdrafts(terminal);
    std::map<VertexId, std::int64_t> net{{0, 0}, {3, 0}};
    for (const auto& [v, none] : net) overdrafts.allow(v);
    std::size_t in_debt = 0;
    for (const Entry& entry : random_entries(few_vertices, Catch::rngSeed())) {
        if (const auto* const r = std::get_if<Payment<>>(&entry)) {
            overdrafts.process(tracker, *r);
            net[r->source] -= r->quantity;
            net[r->destination] += r->quantity;
        } else {
            overdrafts.process(tracker, std::get<WholeTransaction>(entry));
            for (const LegEffect& effect : legs_in(std::get<WholeTransaction>(entry)))
                net[effect.leg.vertex] += effect.is_input ? -effect.leg.quantity : effect.leg.quantity;
        }
        for (const auto& [v, debt] : overdrafts.debts()) {
            REQUIRE(tracker.balance(v) == std::max<std::int64_t>(net[v], 0));
            REQUIRE(debt == std::max<std::int64_t>(-net[v], 0));
            in_debt += debt > 0 ? 1U : 0U;
        }
    }
    CHECK(in_debt > 0);
}

TEST_CASE("What is rejected adds no debt, and a debt that would overflow is rejected") {
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    Tracker<Fifo, std::int64_t> tracker;
    Overdrafts<std::int64_t> overdrafts(9);
    overdrafts.allow(0);
    overdrafts.process(tracker, Payment<>{0, 1, 5, most - 1});
    CHECK_THROWS_AS(overdrafts.process(tracker, Payment<>{0, 2, 4, 1}), Rejected);
    CHECK_THROWS_AS(overdrafts.process(tracker, Payment<>{0, 2, 5, -1}), Rejected);
    CHECK_THROWS_AS(overdrafts.process(tracker, Payment<>{0, 2, 5, 2}), Rejected);
    CHECK_THROWS_AS(overdrafts.process(tracker, WholeTransaction{5, {{0, 1}, {0, 1}}, {{2, 2}}}), Rejected);
    CHECK(overdrafts.owed(0) == most - 1);
    CHECK(tracker.processed() == 1);
}

TEST_CASE("Rounding is no debt, and leaves none") {
    Tracker<Fifo> tracker;
    Overdrafts<double> overdrafts(9);
    overdrafts.allow(0);
    overdrafts.process(tracker, Payment<double>{1, 0, 0, 0.3});
    overdrafts.process(tracker, Payment<double>{0, 2, 0, 0.1 + 0.2});
    CHECK(overdrafts.owed(0) == 0);
    overdrafts.process(tracker, Payment<double>{0, 2, 0, 0.1 + 0.2});
    overdrafts.process(tracker, Payment<double>{1, 0, 0, 0.3});
    CHECK(overdrafts.owed(0) == 0);
}
