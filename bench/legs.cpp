// Times the legs of transactions beside plain interactions that make the same payments.
#include "networks.hpp"

#include <tinprov/tinprov.hpp>

#include <algorithm>
#include <array>
#include <ctime>
#include <iomanip>
#include <iostream>
#include <limits>
#include <numeric>
#include <span>
#include <string>
#include <vector>

namespace {

using namespace tinprov;
using bench::Row;

struct PlainLeg {
    VertexId vertex;
    double quantity;
};

struct Batch {
    std::int64_t time;
    std::span<const PlainLeg> inputs;
    std::span<const PlainLeg> outputs;
};

/// Each `size` rows as one transaction, which has an input and an output for each.
class Batches {
public:
    Batches(std::span<const Row> rows, std::size_t size) {
        legs_.reserve(2 * rows.size());
        while (!rows.empty()) {
            const std::span some = rows.first(std::min(size, rows.size()));
            for (const Row& row : some) legs_.push_back({row.source, row.quantity});
            for (const Row& row : some) legs_.push_back({row.destination, row.quantity});
            const std::span legs = std::span(legs_).last(2 * some.size());
            batches_.push_back({some.front().time, legs.first(some.size()), legs.last(some.size())});
            rows = rows.subspan(some.size());
        }
    }

    [[nodiscard]] std::span<const Batch> all() const { return batches_; }

private:
    std::vector<PlainLeg> legs_;
    std::vector<Batch> batches_;
};

/// The processor's time for a copy of `empty` to take a stream.
double nanoseconds(const auto& empty, const auto& stream) {
    auto tracker = empty;
    const std::clock_t start = std::clock();
    tracker.process(stream);
    return 1e9 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Prints the least time of some rounds, in each of which all streams have a turn.
void compare(std::string_view network, std::span<const Row> rows, std::string_view policy, const auto& empty) {
    constexpr int rounds = 5;
    const std::array<Batches, 2> batches{Batches(rows, 1), Batches(rows, 8)};
    const auto count = static_cast<double>(rows.size());
    double plain = std::numeric_limits<double>::max();
    std::array<double, 2> legs{plain, plain};
    for (int round = 0; round < rounds; ++round) {
        plain = std::min(plain, nanoseconds(empty, rows) / count);
        for (std::size_t i = 0; i < legs.size(); ++i)
            legs.at(i) = std::min(legs.at(i), nanoseconds(empty, batches.at(i).all()) / (2 * count));
    }
    std::cout << "| " << network << " | " << policy << " | " << std::setprecision(1) << plain;
    for (const double leg : legs)
        std::cout << " | " << std::setprecision(1) << leg << " | " << std::setprecision(2) << leg / plain;
    std::cout << " |\n" << std::flush;
}

} // namespace

int main(int count, char** words) try {
    const std::size_t most_rows = count > 1 ? std::stoul(std::span(words, 2)[1]) : 2'000'000;
    Selective first_twenty{std::vector<VertexId>(20)};
    std::iota(first_twenty.ids.begin(), first_twenty.ids.end(), 0);

    std::cout << std::fixed << "| Network | Policy | Interaction, ns | Leg of 2, ns | Ratio | Leg of 16, ns | Ratio |\n"
              << "| --- | --- | --: | --: | --: | --: | --: |\n";
    for (const bench::Network& whole : bench::paper_networks()) {
        if (whole.name != "Bitcoin" && whole.name != "Flights") continue;
        const auto network =
            whole.scaled(std::min(1.0, static_cast<double>(most_rows) / static_cast<double>(whole.interactions)));
        const std::vector<Row> rows = network.generate(network);
        compare(network.name, rows, "No provenance", Tracker<NoProvenance>());
        compare(network.name, rows, "FIFO", Tracker<Fifo>());
        compare(network.name, rows, "Least recently born", Tracker<LeastRecentlyBorn>());
        compare(network.name, rows, "LIFO with paths", Tracker<WithPaths<Lifo>>());
        compare(network.name, rows, "Proportional, 20 origins", Tracker(first_twenty));
        compare(network.name, rows, "History", History<>());
    }
} catch (const std::exception& error) {
    std::cerr << "usage: legs [ROWS]: " << error.what() << '\n';
    return 1;
}
