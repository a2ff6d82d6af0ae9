#include "support/catch.hpp"
#include "support/checks.hpp"
#include "support/streams.hpp"

#include <tinprov/backtrace.hpp>
#include <tinprov/tracker.hpp>

#include <array>
#include <limits>
#include <ranges>

using namespace tinprov;
using namespace test;

namespace {

template <class Quantity>
Backtrace<Quantity> whole(const std::optional<Backtrace<Quantity>>& found) {
    REQUIRE(found.has_value());
    return found.value_or(Backtrace<Quantity>{});
}

std::pair<Rejected::Reason, std::uint64_t> backtrace_rejection(const Stream& stream) {
    try {
        std::ignore = tinprov::backtrace(stream, std::array{1U}, {.max_vertices = 100});
    } catch (const Rejected& rejected) {
        return {rejected.reason(), rejected.position()};
    }
    throw std::logic_error("the stream was accepted");
}

} // namespace

TEST_CASE("A backtrace gives each holder's origins and their accounts") {
    const Stream stream{{0, 2, 1, 10}, {1, 2, 2, 5}, {2, 3, 3, 12}};
    const auto [provenance, accounts] = whole(tinprov::backtrace(stream, std::array{2U, 3U, 3U, 99U}));
    CHECK(provenance.size() == 3);
    CHECK(by_origin(provenance.at(2)) == from_vertices({{1, 3}}));
    CHECK(by_origin(provenance.at(3)) == from_vertices({{0, 10}, {1, 2}}));
    CHECK(provenance.at(99).empty());
    CHECK(accounts.at(2) == Account<std::int64_t>{.received = 15, .sent = 12, .born = 0});
    CHECK(accounts.at(0) == Account<std::int64_t>{.received = 0, .sent = 10, .born = 10});

    CHECK(whole(tinprov::backtrace(stream, {})).provenance.empty());
    CHECK(whole(tinprov::backtrace(Stream{}, std::array{0U})).provenance.at(0).empty());
}

TEST_CASE("A backtrace answers as a tracker") {
    const Shape shape = GENERATE(few_vertices, many_vertices, hopping_pots, long_buffers);
    const Stream stream = random_stream(shape, Catch::rngSeed());
    Dice dice(Catch::rngSeed());
    const Options options =
        GENERATE(false, true) ? Options{.terminals = {dice.below(shape.traders), shape.traders}} : Options{};
    Tracker<Fifo, std::int64_t> tracker(options);
    Tracker<Totals, std::int64_t> totals(options);
    tracker.process(stream);
    totals.process(stream);

    std::vector<VertexId> holders;
    for (VertexId v = 0; v <= shape.traders; ++v)
        if (v == 0 || dice.one_in(2)) holders.push_back(v);
    const auto computed = stream | std::views::transform([](const Payment<>& payment) { return payment; });
    for (const auto& [provenance, accounts] :
         {whole(tinprov::backtrace(stream, holders, options)), whole(tinprov::backtrace(computed, holders, options))}) {
        for (const VertexId v : holders) {
            REQUIRE(by_origin(provenance.at(v)) == by_origin(tracker.provenance(v)));
            for (const auto& share : provenance.at(v)) REQUIRE(accounts.contains(share.origin.id));
        }
        for (const auto& [v, account] : accounts) REQUIRE(account == totals.account(v));
    }
}

TEST_CASE("A backtrace takes a visit for each hop, and gives up when it has had too few") {
    Stream chain;
    for (std::uint32_t v = 0; v < 10; ++v) chain.push_back({v, v + 1, 0, 5});
    for (std::uint32_t v = 20; v < 90; ++v) chain.push_back({v, v + 1, 0, 5});
    CHECK(by_origin(whole(tinprov::backtrace(chain, std::array{10U}, {}, 10)).provenance.at(10)) ==
          from_vertices({{0, 5}}));
    CHECK(!tinprov::backtrace(chain, std::array{10U}, {}, 9));
}

TEST_CASE("A backtrace rejects what a tracker does, and an account that overflows") {
    using enum Rejected::Reason;
    using Found = std::pair<Rejected::Reason, std::uint64_t>;
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    CHECK(backtrace_rejection({{0, 1, 2, 1}, {0, 1, 1, 1}}) == Found{out_of_order, 1});
    CHECK(backtrace_rejection({{0, 1, 1, most}, {2, 1, 1, 1}}) == Found{overflow, 1});
    CHECK(backtrace_rejection({{0, 1, 1, most}, {1, 2, 1, most}, {2, 1, 1, most}}) == Found{overflow, 2});
}
