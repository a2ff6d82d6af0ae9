#include "support/checks.hpp"
#include "support/counted.hpp"

#include <tinprov/tinprov.hpp>

using namespace tinprov;
using namespace test;

namespace {

constexpr double about_linear = 15;

/// Each of `size` senders pays one hub through a courier, and then the hub pays out as often.
Stream busy_hub(std::uint32_t size) {
    Stream stream;
    for (VertexId v = 3; v < size + 3; ++v) stream.insert(stream.end(), {{v, 1, 0, 4}, {1, 0, 0, 4}});
    stream.insert(stream.end(), size, {0, 2, 1, 3});
    return stream;
}

/// One balance of `size` origins goes back and forth as often.
Stream back_and_forth(std::uint32_t size) {
    Stream stream;
    for (VertexId v = 0; v < size; ++v) stream.push_back({v + 2, 0, 0, 2});
    for (VertexId hop = 0; hop < size; ++hop) stream.push_back({hop % 2, 1 - (hop % 2), 1, 2 * std::int64_t{size}});
    return stream;
}

} // namespace

TEMPLATE_TEST_CASE("Ten times the peel chain or the hub takes about ten times the work", "", Fifo, Lifo,
                   LeastRecentlyBorn, WithPaths<MostRecentlyBorn>) {
    for (const auto shape : {peel_chain, busy_hub, back_and_forth})
        CHECK(growth_of_work(shape, [](const auto& stream) { Tracker<TestType, Counted>().process(stream); }) <
              about_linear);
}

TEST_CASE("So it does with alerts, flows and the largest origins after each interaction") {
    const auto observed = [](const std::vector<Payment<Counted>>& stream) {
        Tracker<Fifo, Counted> tracker;
        AlertObserver alerts(tracker, 0);
        FlowObserver flows(tracker, {{Origin::vertex(7)}});
        LargestOrigins largest(tracker, 3);
        std::size_t shares = 0;
        for (const Payment<Counted>& r : stream) {
            tracker.process(r, alerts.notifying([](const auto& /*alert*/) {}), flows, largest);
            shares += largest.provenance(tracker, r.destination).size();
        }
        CHECK(shares >= stream.size());
    };
    for (const auto shape : {peel_chain, busy_hub, back_and_forth}) CHECK(growth_of_work(shape, observed) < 20);
}

TEST_CASE("The count sees quadratic work, as of an observer that is told every lot of a peel chain") {
    const auto told = [](const auto& stream) {
        Tracker<Fifo, Counted>().process(stream, [](const auto& /*transfer*/) {});
    };
    CHECK(growth_of_work(peel_chain, told) > 60);
}
