#include "support/allocator.hpp"
#include "support/checks.hpp"
#include "support/paths.hpp"
#include "support/transactions.hpp"

#include <tinprov/tinprov.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <fstream>
#include <sstream>

using namespace tinprov;
using namespace test;

namespace {

std::string saved(const auto& value) {
    std::ostringstream stream;
    save(stream, value);
    return std::move(stream).str();
}

template <class T>
T loaded(const std::string& bytes, const LoadOptions& options = {}) {
    std::istringstream stream(bytes);
    return load<T>(stream, options);
}

template <class T>
std::optional<BadCheckpoint::Reason> refusal(const std::string& bytes, const LoadOptions& options = {}) {
    try {
        static_cast<void>(loaded<T>(bytes, options));
    } catch (const BadCheckpoint& bad) {
        return bad.reason();
    }
    return std::nullopt;
}

template <class Policy>
Tracker<Policy, std::int64_t> opened(const Policy& policy) {
    Tracker<Policy, std::int64_t> tracker(policy, with_terminal());
    open_tracker(tracker);
    return tracker;
}

History<std::int64_t> opened_history() {
    History<std::int64_t> history({.since = BornSince{3}}, with_terminal());
    open_tracker(history);
    return history;
}

/// Calls `use` with a new tracker of each built-in policy, and a name for it.
void for_each_policy(auto use) {
    const Priority priority{{0, 2, -1, 1, 1}, {3}};
    use(opened(NoProvenance{}), "none");
    use(opened(Totals{}), "totals");
    use(opened(Fifo{}), "fifo");
    use(opened(Lifo{}), "lifo");
    use(opened(LeastRecentlyBorn{}), "lrb");
    use(opened(MostRecentlyBorn{}), "mrb");
    use(opened(priority), "priority");
    use(opened(Scoped{Fifo{}, Selective{{1, 3, 4}}, BornSince{4}, Shard{0, 2}}), "fifo-scoped");
    use(opened(Scoped{WithPaths<Fifo>{}}), "fifo-paths");
    use(opened(Scoped{WithPaths<Lifo>{}, Grouped{{1, 0, 1, 7}}}), "lifo-paths");
    use(opened(Scoped{WithPaths<LeastRecentlyBorn>{}}), "lrb-paths");
    use(opened(Scoped{WithPaths<MostRecentlyBorn>{}}), "mrb-paths");
    use(opened(Scoped{WithPaths{priority}}), "priority-paths");
    use(opened(DenseProportional{}), "dense");
    use(opened(SparseProportional{}), "sparse");
    use(opened(Selective{{0, 4}}), "selective");
    use(opened(Grouped{{1, 0, 1, 7}}), "grouped");
    use(opened(Windowed{70}), "windowed");
    use(opened(Budget{4, 0.5, priority}), "budget");
    use(opened_history(), "history");
}

template <class T>
void require_same_answers(const T& got, const T& want, std::uint32_t vertices) {
    REQUIRE(got.processed() == want.processed());
    for (VertexId v = 0; v < vertices; ++v) {
        REQUIRE(got.balance(v) == want.balance(v));
        require_close(by_origin(got.provenance(v)), by_origin(want.provenance(v)));
        if constexpr (requires { got.lots(v); }) REQUIRE(are_same(got, v, plain_lots(want, v)));
        if constexpr (requires { got.account(v); }) REQUIRE(got.account(v).sent == want.account(v).sent);
    }
}

std::string fixture(const std::string& version, const std::string& name) {
    const std::ifstream file(source_folder() / "tests/checkpoints" / version / (name + ".tinprov"), std::ios::binary);
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return std::move(bytes).str();
}

/// By time and leg.
std::map<std::pair<std::int64_t, std::size_t>, double> route_to_terminal(const auto& tracked) {
    std::map<std::pair<std::int64_t, std::size_t>, double> route;
    for (const auto& [time, quantity, leg] : trace_to(tracked, std::array{terminal}))
        route[{time, leg}] += static_cast<double>(quantity);
    return route;
}

/// With a valid frame, so that the loader itself must find any fault.
std::string framed(const std::string& values) {
    std::ostringstream stream;
    detail::BlockWriter blocks(stream);
    for (const char byte : values) blocks.put(static_cast<std::uint8_t>(byte));
    blocks.finish();
    return std::move(stream).str();
}

/// The values of a checkpoint of one block.
std::string unframed(const std::string& bytes) { return bytes.substr(16, bytes.size() - 28); }

/// Five couriers pass on what five mints have paid them, in one transaction. Two of them then pay another vertex.
std::array<WholeTransaction, 3> crowded_transactions() {
    std::array<WholeTransaction, 3> stream;
    for (VertexId v = 0; v < 5; ++v) {
        stream[0].inputs.push_back({v, 4});
        stream[0].outputs.push_back({5 + v, 4});
        stream[1].inputs.push_back({5 + v, v == 0 ? 1 : 4});
        stream[1].outputs.push_back({10 + v, v == 0 ? 1 : 4});
    }
    stream[2] = {0, {{5, 3}, {6, 1}}, {{15, 4}}};
    return stream;
}

struct Cents {
    long count = 0;

    friend Cents operator+(Cents a, Cents b) { return {a.count + b.count}; }
    friend Cents operator-(Cents a, Cents b) { return {a.count - b.count}; }
    friend auto operator<=>(Cents, Cents) = default;
    explicit operator double() const { return static_cast<double>(count); }
};

} // namespace

template <>
struct tinprov::Codec<Cents> {
    static void write(Encoder& out, Cents cents) { out.write(cents.count); }
    static Cents read(Decoder& in) { return {in.read<long>()}; }
};

TEST_CASE("Stopping anywhere, saving, loading and going on gives the answer of one unbroken run") {
    for_each_policy([]<class T>(const T& start, const char* name) {
        for (const Shape shape : {few_vertices, many_vertices, hopping_pots, long_buffers}) {
            CAPTURE(name, shape.length);
            T unbroken = start;
            T resumed = start;
            const Stream stream = random_stream(shape, Catch::rngSeed());
            for (std::size_t i = 0; i < stream.size(); ++i) {
                if (i % (stream.size() / 7) == 0) resumed = loaded<T>(saved(resumed));
                feed(unbroken, stream[i], i);
                feed(resumed, stream[i], i);
            }
            require_same_answers(resumed, unbroken, shape.traders);
            if constexpr (requires { start.shrink_statistics(); }) REQUIRE(saved(resumed) == saved(unbroken));
            CHECK_THROWS_AS(loaded<T>(saved(resumed)).process({0, 1, -9, 1}), Rejected);
        }
    });
}

TEST_CASE("The files of format version 1 load, and go on as if never stopped") {
    const Stream stream = random_stream(few_vertices, 1);
    constexpr std::size_t saved_at = 100;
    for_each_policy([&]<class T>(T unbroken, const char* name) {
        CAPTURE(name);
        for (std::size_t i = 0; i < saved_at; ++i) feed(unbroken, stream[i], i);
        T resumed = loaded<T>(fixture("1", name));
        require_same_answers(resumed, unbroken, few_vertices.traders);
        for (std::size_t i = saved_at; i < saved_at + 30; ++i) {
            feed(unbroken, stream[i], i);
            feed(resumed, stream[i], i);
        }
        require_same_answers(resumed, unbroken, few_vertices.traders);
    });
}

TEST_CASE("Stopping between transactions gives the answer of one unbroken run too") {
    const Entries entries = random_entries(many_parties, Catch::rngSeed());
    for_each_policy([&]<class T>(T unbroken, const char* name) {
        CAPTURE(name);
        T resumed = unbroken;
        for (std::size_t i = 0; i < entries.size(); ++i) {
            if (i % 60 == 0) resumed = loaded<T>(saved(resumed));
            enter(unbroken, entries[i], i);
            enter(resumed, entries[i], i);
        }
        require_same_answers(resumed, unbroken, many_parties.traders);
    });
}

TEST_CASE("The paths and the history of format version 2 load, with the legs and conversions of their routes") {
    const Entries entries = random_entries(few_vertices, 1);
    constexpr std::size_t saved_at = 50;
    const auto check = [&]<class T>(T unbroken, const char* name) {
        CAPTURE(name);
        for (std::size_t i = 0; i < saved_at; ++i) enter(unbroken, entries[i], i);
        T resumed = loaded<T>(fixture("2", name));
        for (std::size_t i = saved_at; i < saved_at + 30; ++i) {
            enter(unbroken, entries[i], i);
            enter(resumed, entries[i], i);
        }
        require_same_answers(resumed, unbroken, few_vertices.traders);
        auto route = route_to_terminal(resumed);
        CHECK(route.size() == route_to_terminal(unbroken).size());
        for (const auto& [leg, quantity] : route_to_terminal(unbroken)) REQUIRE(route[leg] == Approx(quantity));
    };
    check(opened(Scoped{WithPaths<Fifo>{}}), "fifo-paths");
    check(opened(Scoped{WithPaths{Priority{{0, 2, -1, 1, 1}, {3}}}}), "priority-paths");
    check(opened_history(), "history");
}

TEST_CASE("The alerts of format version 2 load, with the neighbours of a large transaction") {
    const auto stream = crowded_transactions();
    Alerts alerts(Tracker<Fifo, std::int64_t>(), 0);
    alerts.process(stream, [](const auto& /*alert*/) {});
    auto resumed = loaded<decltype(alerts)>(GENERATE(true, false) ? saved(alerts) : fixture("2", "alerts"));
    std::vector<VertexId> raised;
    const auto note = [&](const auto& alert) { raised.push_back(alert.vertex); };
    resumed.process(WholeTransaction{0, {{15, 4}}, {{10, 3}, {11, 1}}}, note); // The last unit was born at 6.
    CHECK(raised == std::vector{10U});
}

TEST_CASE("A changed byte under valid checksums is refused, or gives what takes a transaction and answers") {
    const auto check = [&]<class T>(const T& /*kind*/, const char* name, auto use) {
        const std::string values = unframed(fixture("2", name));
        std::size_t refused = 0;
        for (std::size_t i = values.size() - 60; i < values.size(); ++i) {
            for (const int bits : {0x01, 0x7E}) {
                std::string changed = values;
                changed[i] = static_cast<char>(changed[i] ^ bits);
                if (refusal<T>(framed(changed)))
                    ++refused;
                else
                    REQUIRE_NOTHROW(use(loaded<T>(framed(changed))));
            }
        }
        CHECK(refused > 30);
    };
    const WholeTransaction next{99, {{0, 5}, {11, 5}}, {{terminal, 4}, {12, 6}}};
    const auto trace_next = [&](auto tracked) {
        tracked.process(next);
        return route_to_terminal(tracked);
    };
    check(opened(Scoped{WithPaths<Fifo>{}}), "fifo-paths", trace_next);
    check(opened_history(), "history", trace_next);
    check(Alerts(opened(Fifo{}), 0), "alerts",
          [&](auto alerts) { alerts.process(next, [](const auto& /*alert*/) {}); });
}

TEST_CASE("Alerts, flows and names go on from a checkpoint, and from their files of version 1") {
    const Stream stream = random_stream(many_vertices, 1);
    Alerts alerts(opened(Fifo{}), 30, 2);
    Flows flows(opened(Fifo{}), {{Origin::vertex(1), Origin::mark(0)}, {0}});
    Names<> names;
    for (const char* name : {"b", "", "a\nc"}) names.intern(name);
    for (std::size_t i = 0; i < 300; ++i) {
        feed(alerts, stream[i], i, [](const auto& /*alert*/) {});
        feed(flows, stream[i], i);
    }
    std::istringstream file(GENERATE(true, false) ? saved(alerts) + saved(flows) + saved(names)
                                                  : fixture("1", "alerts-flows-names"));
    auto later_alerts = load<decltype(alerts)>(file);
    auto later_flows = load<decltype(flows)>(file);
    CHECK(load<Names<>>(file).find("a\nc") == 2U);

    const auto go_on = [&](auto& some_alerts, auto& some_flows) {
        std::vector<std::pair<VertexId, std::vector<Share<std::int64_t>>>> raised;
        for (std::size_t i = 300; i < stream.size(); ++i) {
            feed(some_alerts, stream[i], i, [&](const auto& alert) { raised.emplace_back(alert.vertex, alert.top); });
            feed(some_flows, stream[i], i);
        }
        REQUIRE(!raised.empty());
        return std::tuple(raised, some_flows.edges(Origin::mark(0)), some_flows.born(Origin::vertex(1)),
                          by_origin(some_flows.received(0)));
    };
    CHECK((go_on(later_alerts, later_flows) == go_on(alerts, flows)));
}

TEST_CASE("Every cut and every flipped byte is refused, with its reason") {
    using Refusal = BadCheckpoint::Reason;
    using Plain = Tracker<Fifo, std::int64_t>;
    const std::string bytes = fixture("1", "fifo");
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        REQUIRE(refusal<Plain>(bytes.substr(0, i)) == Refusal::cut_short);
        std::string flipped = bytes;
        flipped[i] = static_cast<char>(flipped[i] ^ (1 << (i % 8)));
        REQUIRE(refusal<Plain>(flipped).has_value());
    }
    CHECK(refusal<Plain>("source,destination") == Refusal::foreign);
    CHECK(refusal<Plain>(std::string(bytes).replace(8, 1, "\3")) == Refusal::newer);
    CHECK_THROWS_WITH((loaded<Tracker<Lifo, std::int64_t>>(bytes)),
                      "the checkpoint holds Tracker<Fifo, integer, integer>, not Tracker<Lifo, integer, integer>");
    STATIC_REQUIRE(detail::crc32("123456789", 0) == 0xCBF4'3926U);
}

TEST_CASE("Blocks that have changed places are refused") {
    std::string text(4 * detail::block_bytes, 'a');
    text[(3 * detail::block_bytes) / 2] = 'b';
    std::string bytes = saved(text);
    CHECK(loaded<std::string>(bytes) == text);
    constexpr std::ptrdiff_t block = detail::block_bytes + 8;
    std::swap_ranges(bytes.begin() + 12 + block, bytes.begin() + 12 + (2 * block), bytes.begin() + 12 + (2 * block));
    CHECK(refusal<std::string>(bytes) == BadCheckpoint::Reason::damaged);
}

TEST_CASE("A stream that fails is an error") {
    std::ofstream full("/dev/full");
    CHECK_THROWS_AS(save(full, opened(Fifo{})), std::ios_base::failure);
}

TEST_CASE("A checkpoint loads in a wider type and a finer unit, and not in one that is too narrow") {
    using Wide = boost::multiprecision::checked_uint256_t;
    const std::string bytes = saved(opened(Fifo{}));
    const auto wide = loaded<Tracker<Fifo, Wide>>(bytes, {.more_decimals = 30});
    CHECK(wide.provenance(1).front().quantity == 42 * pow(Wide(10), 30));
    CHECK((refusal<Tracker<Fifo, std::int64_t>>(saved(wide)) == BadCheckpoint::Reason::mismatch));
    CHECK((refusal<Tracker<Fifo, std::int64_t>>(bytes, {.more_decimals = 18}) == BadCheckpoint::Reason::mismatch));
    const auto history = loaded<History<std::int64_t>>(saved(opened_history()), {.more_decimals = 2});
    CHECK(by_origin(history.provenance(1)) == Shares{{Origin::other(), 4200}});

    for (const std::int64_t number : {INT64_MIN, std::int64_t{-65}, std::int64_t{-1}, std::int64_t{64}, INT64_MAX})
        CHECK(loaded<std::int64_t>(saved(number)) == number);
    CHECK(loaded<std::int8_t>(saved(-128)) == -128);
    CHECK(refusal<std::int8_t>(saved(128)).has_value());
    CHECK(refusal<unsigned>(saved(-1)).has_value());
    CHECK(refusal<float>(saved(0.1)).has_value());
}

TEST_CASE("A quantity of one's own joins through a codec, and so does a chrono time") {
    using Time = std::chrono::sys_seconds;
    Tracker<SparseProportional, Cents, Time> tracker;
    tracker.process({0, 1, Time(std::chrono::seconds(5)), Cents{250}});
    auto copy = loaded<decltype(tracker)>(saved(tracker));
    CHECK(copy.balance(1) == Cents{250});
    CHECK_THROWS_AS(copy.process({0, 1, Time(std::chrono::seconds(4)), Cents{1}}), Rejected);
}

TEST_CASE("Shared paths and mixtures stay shared in a checkpoint and after it") {
    constexpr std::uint32_t deposits = 3000;
    Tracker<Scoped<WithPaths<Fifo>>, std::int64_t> paths;
    paths.process(peel_chain(deposits));
    CHECK(saved(paths).size() < std::size_t{200} * deposits);

    Tracker<SparseProportional, std::int64_t> mixtures;
    for (VertexId v = 1; v <= deposits; ++v) mixtures.process({v, 0, 0, 10});
    for (VertexId v = 1; v <= deposits; ++v) mixtures.process({0, deposits + v, 0, 1});
    CHECK(saved(mixtures).size() < std::size_t{50} * deposits);
    CHECK(loaded<decltype(mixtures)>(saved(mixtures)).memory_used() <= 2 * mixtures.memory_used());
}

TEST_CASE("After any allocation in process has failed, a tracker can be assigned from a checkpoint and go on") {
    const Stream stream = random_stream({8, 60, 12, 400}, Catch::rngSeed());
    for_each_policy([&]<class T>(const T& start, const char* name) {
        CAPTURE(name);
        const auto track = [&](T& tracker) {
            for (std::size_t i = 0; i < stream.size(); ++i) feed(tracker, stream[i], i);
        };
        T unbroken = start;
        track(unbroken);
        std::size_t failures = 0;
        for (T tracker = start;; tracker = loaded<T>(saved(start))) {
            fail_allocation(failures + 1);
            try {
                track(tracker);
            } catch (const std::bad_alloc&) {
                ++failures;
                continue;
            }
            fail_allocation(0);
            require_same_answers(tracker, unbroken, 8);
            break;
        }
        CHECK(failures > 0);
    });
}
