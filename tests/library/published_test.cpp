// Answers that others have published: the paper's worked examples, and cases from other projects' tests.
#include "support/checks.hpp"

#include <tinprov/tinprov.hpp>

#include <array>
#include <map>
#include <string>

using namespace tinprov;
using namespace test;

namespace {

/// Runs the paper's example, and compares `read(tracker, v)` with a table's row after each interaction.
template <class Policy, class Cell>
void require_table(const std::vector<std::array<Cell, 3>>& table, auto read) {
    Tracker<Policy, std::int64_t> tracker;
    const Stream stream = running_example();
    REQUIRE(table.size() == stream.size());
    for (std::size_t row = 0; row < stream.size(); ++row) {
        tracker.process(stream[row]);
        for (VertexId v = 0; v < 3; ++v) {
            CAPTURE(row, v);
            REQUIRE(read(tracker, v) == table[row].at(v));
        }
    }
}

using Tuples = std::vector<std::vector<std::int64_t>>;

struct Transfer {
    std::string from;
    std::string to;
    std::int64_t amount;
};

template <class Policy>
class Books {
public:
    Books(std::initializer_list<Transfer> transfers) {
        for (const auto& [from, to, amount] : transfers)
            tracker_.process({names_.intern(from), names_.intern(to), 0, amount});
    }

    std::map<std::string, double> operator[](const std::string& holder) {
        std::map<std::string, double> shares;
        for (const auto& [origin, quantity] : tracker_.provenance(names_.intern(holder)))
            shares[names_.name(origin.id)] = static_cast<double>(quantity);
        return shares;
    }

private:
    Names<> names_;
    Tracker<Policy, std::int64_t> tracker_;
};

using ByName = std::map<std::string, double>;

/// Three lots bought on three days, which reach one account in another order.
template <class Policy>
Books<Policy> sale_of(std::int64_t amount) {
    return {{"first", "a", 4},   {"second", "b", 5},  {"third", "c", 6},           {"b", "account", 5},
            {"a", "account", 4}, {"c", "account", 6}, {"account", "buyer", amount}};
}

} // namespace

TEST_CASE("Balances follow the paper's table for Algorithm 1") {
    require_table<NoProvenance, std::int64_t>({{0, 0, 3}, {5, 0, 0}, {2, 3, 0}, {2, 0, 7}, {2, 2, 5}, {3, 2, 4}},
                                              [](const auto& tracker, VertexId v) { return tracker.balance(v); });
    require_table<Totals, std::int64_t>({{0, 3, 0}, {0, 3, 2}, {0, 3, 2}, {0, 7, 2}, {0, 7, 2}, {0, 7, 2}},
                                        [](const auto& tracker, VertexId v) { return tracker.account(v).born; });
}

TEST_CASE("Triples of origin, birth and quantity follow the paper's oldest-first table") {
    const auto triples = [](const auto& tracker, VertexId v) {
        Tuples lots;
        for (const auto& lot : tracker.lots(v)) lots.push_back({lot.origin().id, lot.birth_time(), lot.quantity()});
        return lots;
    };
    require_table<LeastRecentlyBorn, Tuples>({{Tuples{}, {}, {{1, 1, 3}}},
                                              {Tuples{{1, 1, 3}, {2, 3, 2}}, {}, {}},
                                              {Tuples{{2, 3, 2}}, {{1, 1, 3}}, {}},
                                              {Tuples{{2, 3, 2}}, {}, {{1, 1, 3}, {1, 5, 4}}},
                                              {Tuples{{2, 3, 2}}, {{1, 1, 2}}, {{1, 1, 1}, {1, 5, 4}}},
                                              {Tuples{{1, 1, 1}, {2, 3, 2}}, {{1, 1, 2}}, {{1, 5, 4}}}},
                                             triples);
}

TEST_CASE("Stacks follow the paper's LIFO table") {
    const auto bottom_up = [](const auto& tracker, VertexId v) {
        Tuples lots;
        for (const auto& lot : tracker.lots(v)) lots.insert(lots.begin(), {lot.origin().id, lot.quantity()});
        return lots;
    };
    std::vector<std::array<Tuples, 3>> table{{Tuples{}, {}, {{1, 3}}},
                                             {Tuples{{1, 3}, {2, 2}}, {}, {}},
                                             {Tuples{{1, 2}}, {{2, 2}, {1, 1}}, {}},
                                             {Tuples{{1, 2}}, {}, {{1, 1}, {2, 2}, {1, 4}}},
                                             {Tuples{{1, 2}}, {{1, 2}}, {{1, 1}, {2, 2}, {1, 2}}},
                                             {Tuples{{1, 2}, {1, 1}}, {{1, 2}}, {{1, 1}, {2, 2}, {1, 1}}}};
    // The paper prints v1's third row top first. Lots with paths never merge; without, v0's last two do.
    require_table<WithPaths<Lifo>, Tuples>(table, bottom_up);
    table.back().front() = {{1, 3}};
    require_table<Lifo, Tuples>(table, bottom_up);
}

TEMPLATE_TEST_CASE("Vectors follow the paper's proportional table, to its two decimals", "", DenseProportional,
                   SparseProportional) {
    using Cents = std::array<long, 3>;
    const auto cents = [](const auto& tracker, VertexId v) {
        Cents vector{};
        for (const auto& [origin, quantity] : tracker.provenance(v)) vector.at(origin.id) = std::lround(100 * quantity);
        return vector;
    };
    require_table<TestType, Cents>({{Cents{}, {}, {0, 300, 0}},
                                    {Cents{0, 300, 200}, {}, {}},
                                    {Cents{0, 120, 80}, {0, 180, 120}, {}},
                                    {Cents{0, 120, 80}, {}, {0, 580, 120}},
                                    {Cents{0, 120, 80}, {0, 166, 34}, {0, 414, 86}},
                                    {Cents{0, 203, 97}, {0, 166, 34}, {0, 331, 69}}},
                                   cents);
}

TEST_CASE("A budget of 5 that keeps 0.6 shrinks the paper's example to three origins and unknown") {
    constexpr VertexId v = 0;
    constexpr VertexId u = 1;
    constexpr VertexId w = 2;
    constexpr VertexId z = 3;
    constexpr VertexId x = 4;
    constexpr VertexId y = 5;
    constexpr VertexId sender = 6;
    Tracker<Budget, std::int64_t> tracker(Budget{5, 0.6});
    tracker.process(Stream{{v, v, 1, 1}, {u, v, 1, 3}, {w, v, 1, 2}, {z, v, 1, 1}});
    tracker.process(Stream{{x, sender, 2, 2}, {w, sender, 2, 1}, {y, sender, 2, 4}, {sender, v, 3, 7}});
    Shares want = from_vertices({{u, 3}, {w, 3}, {y, 4}});
    want[Origin::unknown()] = 4;
    REQUIRE(by_origin(tracker.provenance(v)) == want);
    REQUIRE(tracker.shrink_statistics().mean_shrinks == 1);
}

// The figures below are those of the named projects' tests. Their translation into interactions is model-labelled.

TEST_CASE("Sales take the oldest lots as in rp2") {
    Books<LeastRecentlyBorn> books{{"a", "wallet", 10}, {"b", "wallet", 20}, {"c", "wallet", 30}, {"wallet", "1", 6},
                                   {"wallet", "2", 4},  {"wallet", "3", 2},  {"wallet", "4", 18}, {"wallet", "5", 3}};
    CHECK(books["1"] == ByName{{"a", 6}});
    CHECK(books["2"] == ByName{{"a", 4}});
    CHECK(books["3"] == ByName{{"b", 2}});
    CHECK(books["4"] == ByName{{"b", 18}});
    CHECK(books["5"] == ByName{{"c", 3}});
}

TEST_CASE("Sales between purchases take the newest lots as in rp2") {
    Books<MostRecentlyBorn> books{{"a", "wallet", 10}, {"wallet", "1", 4},  {"b", "wallet", 20}, {"wallet", "2", 15},
                                  {"c", "wallet", 30}, {"wallet", "3", 27}, {"wallet", "4", 14}};
    CHECK(books["1"] == ByName{{"a", 4}});
    CHECK(books["2"] == ByName{{"b", 15}});
    CHECK(books["3"] == ByName{{"c", 27}});
    CHECK(books["4"] == ByName{{"a", 6}, {"b", 5}, {"c", 3}});
}

TEST_CASE("Lots are booked by date of purchase, not of arrival, as in Beancount") {
    auto oldest = sale_of<LeastRecentlyBorn>(7);
    CHECK(oldest["buyer"] == ByName{{"first", 4}, {"second", 3}});
    CHECK(oldest["account"] == ByName{{"second", 2}, {"third", 6}});
    auto newest = sale_of<MostRecentlyBorn>(12);
    CHECK(newest["buyer"] == ByName{{"first", 1}, {"second", 5}, {"third", 6}});
    CHECK(newest["account"] == ByName{{"first", 3}});
}

TEST_CASE("Satoshis keep their order through a split and a fee as in ord") {
    constexpr std::int64_t half = 2'500'000'000;
    Books<Fifo> even{
        {"low", "coin", half}, {"high", "coin", half}, {"coin", "tx", 2 * half}, {"tx", "0", half}, {"tx", "1", half}};
    CHECK(even["0"] == ByName{{"low", 2.5e9}});
    CHECK(even["1"] == ByName{{"high", 2.5e9}});

    Books<Fifo> fee{{"low", "coin", half},        {"high", "coin", half}, {"coin", "tx", 2 * half},
                    {"tx", "0", half - 5},        {"tx", "1", half - 5},  {"next low", "miner", half},
                    {"next high", "miner", half}, {"tx", "miner", 10}};
    CHECK(fee["0"] == ByName{{"low", 2'499'999'995}});
    CHECK(fee["1"] == ByName{{"low", 5}, {"high", 2'499'999'990}});
    CHECK(fee["miner"] == ByName{{"high", 10}, {"next low", 2.5e9}, {"next high", 2.5e9}});
}

TEMPLATE_TEST_CASE("A merge with a fee gets BlockSci's haircut, to the satoshi", "", DenseProportional,
                   SparseProportional) {
    Books<TestType> books{{"tainted", "a", 99'990'000}, {"clean", "b", 199'990'000},   {"a", "merge", 99'990'000},
                          {"b", "merge", 199'990'000},  {"merge", "out", 299'970'000}, {"merge", "fees", 10'000}};
    REQUIRE(books["out"].size() == 2);
    CHECK(std::abs(books["out"]["tainted"] - 99'986'666) <= 1);
    CHECK(std::abs(books["out"]["clean"] - 199'983'334) <= 1);
}
