#include "support/checks.hpp"
#include "support/counted.hpp"
#include "support/investigation.hpp"

#include <tinprov/tinprov.hpp>

using namespace tinprov;
using namespace test;

namespace {

constexpr std::array<Origin, 3> traced_origins{Origin::vertex(1), Origin::vertex(4), Origin::mark(0)};

double traced_part(const Shares& shares) {
    double sum = 0;
    for (const Origin origin : traced_origins)
        if (const auto share = shares.find(origin); share != shares.end()) sum += share->second;
    return sum;
}

bool is_about(double got, double wanted) { return std::abs(got - wanted) <= 1e-9 * (1 + wanted); }

/// The time of each interaction is its position, so that a time cites an interaction.
Stream numbered(Stream stream) {
    for (std::int64_t position = 0; Payment<> & r : stream) r.time = position++;
    return stream;
}

template <class Policy>
void check_tracer(auto model) {
    Tracker<Policy, std::int64_t> tracker(with_terminal());
    open_tracker(tracker);
    open_model(model);
    Tracer tracer(tracker, traced_origins);
    std::size_t carriers = 0;
    for (std::size_t i = 0; const Payment<>& r : random_stream(few_vertices, Catch::rngSeed())) {
        const Twist twist = twist_of(r, i++);
        const double arrived = traced_part(model.process(r, twist));
        const auto [quantity, source_holds, destination_holds] = tracer.process(tracker, r, twist.mark);
        CAPTURE(i);
        REQUIRE(is_about(static_cast<double>(quantity), r.source == r.destination ? 0 : arrived));
        REQUIRE(is_about(static_cast<double>(source_holds), traced_part(model.shares(r.source))));
        REQUIRE(is_about(static_cast<double>(destination_holds), traced_part(model.shares(r.destination))));
        if (quantity > 0) ++carriers;
    }
    CHECK(carriers > 50);
}

} // namespace

TEMPLATE_TEST_CASE("A tracer says what each interaction carried, as the model's lots do", "", Fifo, Lifo,
                   LeastRecentlyBorn, MostRecentlyBorn) {
    check_tracer<TestType>(LotModel(order_of(TestType{})));
}

TEMPLATE_TEST_CASE("So it does under proportional selection", "", DenseProportional, SparseProportional) {
    check_tracer<TestType>(MixModel());
}

TEST_CASE("A trace visits only the interactions that carried the origin, and a rejected one changes nothing") {
    const Stream stream{{0, 1, 1, 10}, {2, 1, 2, 5}, {1, 3, 3, 12}, {1, 3, 4, 3}};
    const std::array origins{Origin::vertex(0)};
    Tracker<Fifo, std::int64_t> tracker;
    std::map<std::int64_t, Traced<std::int64_t>> visited;
    trace(tracker, stream, origins, [&](const Payment<>& r, const auto& traced) { visited[r.time] = traced; });
    CHECK(visited == decltype(visited){{1, {10, 0, 10}}, {3, {10, 0, 10}}});

    Tracer late(tracker, origins);
    CHECK_THROWS_AS(late.process(tracker, Payment<>{3, 4, 0, 4}), Rejected);
    CHECK(late.process(tracker, Payment<>{3, 4, 5, 4}) == Traced<std::int64_t>{4, 6, 4});
}

TEMPLATE_TEST_CASE("The routes to some holders, and their hops, are those of the model's lots", "", Fifo, Lifo,
                   MostRecentlyBorn) {
    Tracker<WithPaths<TestType>, std::int64_t> tracker(with_terminal());
    LotModel model(order_of(TestType{}));
    open_tracker(tracker);
    open_model(model);
    for (std::size_t i = 0; const Payment<>& r : numbered(random_stream(few_vertices, Catch::rngSeed()))) {
        feed(tracker, r, i);
        model.process(r, twist_of(r, i++));
    }
    const std::array<VertexId, 2> holders{terminal, 0};
    for (const auto origins : {std::span<const Origin>(traced_origins), std::span<const Origin>()}) {
        std::map<std::int64_t, std::int64_t> by_position;
        std::map<std::tuple<VertexId, std::size_t, Origin>, std::int64_t> by_hops;
        for (const VertexId v : holders) {
            for (const LotModel::Lot& lot : model.lots(v)) {
                if (!origins.empty() && std::ranges::count(origins, lot.origin) == 0) continue;
                for (const std::int64_t position : lot.times) by_position[position] += lot.quantity;
                by_hops[{v, lot.times.size(), lot.origin}] += lot.quantity;
            }
        }
        std::vector<Carried<std::int64_t, std::int64_t>> wanted;
        wanted.reserve(by_position.size());
        for (const auto& [position, quantity] : by_position) wanted.push_back({position, quantity});
        CHECK(wanted.size() > 10);
        CHECK(trace_to(tracker, holders, origins) == wanted);

        decltype(by_hops) exposed;
        for (const auto& [v, hops, origin, quantity] : exposures(tracker, holders, origins))
            exposed[{v, hops, origin}] += quantity;
        CHECK(exposed == by_hops);
    }
}

TEST_CASE("A proportional route has what a mark on its interaction would bring to the holder") {
    const Stream stream = numbered(random_stream({4, 1, 5, 80}, Catch::rngSeed()));
    History<std::int64_t> history(with_terminal());
    history.process(stream);
    std::vector<double> routed(stream.size());
    for (const auto& [position, quantity, leg] : trace_to(history, std::array{terminal}, traced_origins))
        routed.at(static_cast<std::size_t>(position)) = quantity;

    const Mark probe{7};
    MixModel model;
    for (std::size_t i = 0; i < stream.size(); ++i) {
        MixModel marked = model;
        for (std::size_t j = i; j < stream.size(); ++j)
            marked.process(stream[j], {j == i ? std::optional(probe) : std::nullopt, stream[j].source == terminal});
        const double carried = traced_part(model.process(stream[i], {.is_terminal = stream[i].source == terminal}));
        const bool moves = stream[i].source != stream[i].destination && carried > 0;
        const double kept = marked.shares(terminal)[Origin::mark(probe.id)];
        CAPTURE(i);
        REQUIRE(is_about(routed[i], moves ? carried * kept / static_cast<double>(stream[i].quantity) : 0));
    }
    CHECK(std::ranges::max(routed) > 0);
}

TEST_CASE("A trace of a peel chain ten times as long takes about ten times the work") {
    const auto traced = [](const std::vector<Payment<Counted>>& stream) {
        Tracker<Fifo, Counted> tracker;
        std::size_t visits = 0;
        trace(tracker, stream, std::array{Origin::vertex(0)}, [&](const auto& /*r*/, const auto& /*t*/) { ++visits; });
        CHECK(visits >= stream.size() / 3);
    };
    CHECK(growth_of_work(peel_chain, traced) < 15);
}
