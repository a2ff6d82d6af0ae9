// The experiments of the paper's section 7, on generated streams.
#include "engine/kernels.hpp"
#include "networks.hpp"
#include "tables.hpp"

#include <tinprov/tinprov.hpp>

#include <CLI/CLI.hpp>
#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <iostream>
#include <span>
#include <string>

namespace bench {
namespace {

using namespace tinprov;
using Rows = std::span<const Row>;
using Counters = benchmark::UserCounters;

constexpr double megabyte = 1e6;

/// Runs one network's experiments. Its stream is made when first needed, and only one is kept at a time.
class Lab {
public:
    Lab(const Network& network, std::size_t max_bytes) : network_(network), max_bytes_(max_bytes) {}

    void add_all() const {
        add_sizes();
        add_policies();
        if (network_.is_large) add_scopes();
        if (network_.is_large) add_limits();
        if (network_.name == "CTU") add_shards();
        add_taint("FIFO", Fifo{});
        add_taint("LIFO", Lifo{});
        add("Paths", "LIFO", [](const Lab& lab) { return lab.track(Lifo{}); });
        add("Paths", "LIFO with paths", [](const Lab& lab) { return lab.track(WithPaths<Lifo>{}); });
    }

private:
    [[nodiscard]] Rows rows() const {
        static std::pair<std::string_view, std::vector<Row>> kept;
        if (kept.first != network_.name) kept = {network_.name, network_.generate(network_)};
        return kept.second;
    }

    void add(const std::string& experiment, const std::string& setting,
             std::function<Counters(const Lab&)> measure) const {
        const auto run = [lab = *this, measure = std::move(measure)](benchmark::State& state) {
            for ([[maybe_unused]] const auto iteration : state) {
                state.counters = measure(lab);
                if (state.counters.contains("seconds")) state.SetIterationTime(state.counters["seconds"]);
            }
        };
        const std::string name = experiment + '/' + std::string(network_.name) + '/' + setting;
        benchmark::RegisterBenchmark(name.c_str(), run)->Iterations(1)->UseManualTime();
    }

    /// Times a new tracker over the first `count` rows. No counters if it does not fit.
    template <bool OneAtATime = false, class Policy>
    [[nodiscard]] Counters track(const Policy& policy, std::size_t count = std::dynamic_extent) const {
        Rows rest = rows().first(std::min(count, rows().size()));
        const auto start = std::chrono::steady_clock::now();
        Tracker tracker(policy, {.max_bytes = max_bytes_, .kernels = cli::best_kernels()});
        std::size_t peak = 0;
        try {
            if (count == std::dynamic_extent) tracker.reserve(network_.vertices);
            for (constexpr std::size_t batch = 4096; !rest.empty(); rest = rest.subspan(std::min(batch, rest.size()))) {
                if constexpr (const Rows some = rest.first(std::min(batch, rest.size())); OneAtATime) {
                    for (const Row& row : some) tracker.process(row);
                } else {
                    tracker.process(some);
                }
                peak = std::max(peak, tracker.memory_used());
            }
        } catch (const Rejected&) {
            return {};
        }
        const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
        Counters counters{{"seconds", time.count()}, {"MB", static_cast<double>(peak) / megabyte}};
        if constexpr (requires { tracker.mean_path_length(); }) counters["mean hops"] = tracker.mean_path_length();
        if constexpr (requires { tracker.shrink_statistics(); }) {
            counters["mean shrinks"] = tracker.shrink_statistics().mean_shrinks;
            counters["% of vertices shrunk"] = 100 * tracker.shrink_statistics().fraction_shrunk;
        }
        return counters;
    }

    void add_sizes() const {
        add("Streams", "vertices", [](const Lab& lab) {
            std::vector<bool> seen(lab.network_.vertices);
            for (const Row& row : lab.rows()) seen[row.source] = seen[row.destination] = true;
            return Counters{{"size", static_cast<double>(std::count(seen.begin(), seen.end(), true))}};
        });
        add("Streams", "interactions",
            [](const Lab& lab) { return Counters{{"size", static_cast<double>(lab.rows().size())}}; });
        add("Streams", "mean quantity", [](const Lab& lab) {
            double total = 0;
            for (const Row& row : lab.rows()) total += row.quantity;
            return Counters{{"size", total / static_cast<double>(lab.rows().size())}};
        });
    }

    void add_policies() const {
        const auto add_policy = [this](const char* name, auto policy) {
            add("Policies", name, [policy](const Lab& lab) { return lab.track(policy); });
        };
        add_policy("none", NoProvenance{});
        add_policy("LRB", LeastRecentlyBorn{});
        add_policy("MRB", MostRecentlyBorn{});
        add_policy("LIFO", Lifo{});
        add_policy("FIFO", Fifo{});
        add_policy("dense", DenseProportional{});
        add_policy("sparse", SparseProportional{});
        add("One at a time", "none", [](const Lab& lab) { return lab.track<true>(NoProvenance{}); });
        add("One at a time", "LRB", [](const Lab& lab) { return lab.track<true>(LeastRecentlyBorn{}); });
        add("One at a time", "FIFO", [](const Lab& lab) { return lab.track<true>(Fifo{}); });
    }

    [[nodiscard]] Selective top(std::size_t k) const {
        Tracker<Totals> totals;
        totals.process(rows());
        return {totals.top_origins(k)};
    }

    /// This one is not in the paper.
    void add_taint(const std::string& name, auto policy) const {
        add("Taint of the top 5", name, [policy](const Lab& lab) { return lab.track(Scoped{policy, lab.top(5)}); });
    }

    /// Nor is this: the largest of N shards. Sparse lists outgrow the memory after the first rows.
    void add_shards() const {
        for (const std::uint32_t count : {1U, 2U, 4U, 8U, 16U}) {
            const auto add_largest = [&](const std::string& name, auto policy, std::size_t rows) {
                add("Shards of " + name, "N = " + std::to_string(count), [=](const Lab& lab) {
                    double most = 0;
                    for (std::uint32_t index = 0; index < count; ++index)
                        most = std::max<double>(most, lab.track(Scoped{policy, Shard{index, count}}, rows)["MB"]);
                    return Counters{{"MB", most}};
                });
            };
            add_largest("sparse at 100K rows", SparseProportional{}, 100'000);
            add_largest("FIFO", Fifo{}, std::dynamic_extent);
        }
    }

    /// As in the paper, the selected vertices are the top generators and the groups are dealt round robin.
    void add_scopes() const {
        for (const std::uint32_t size : {5U, 10U, 20U, 50U, 100U}) {
            add("Selective", "k = " + std::to_string(size),
                [size](const Lab& lab) { return lab.track(lab.top(size)); });
            add("Grouped", "m = " + std::to_string(size), [size](const Lab& lab) {
                Grouped groups;
                for (VertexId v = 0; v < lab.network_.vertices; ++v) groups.group_of.push_back(v % size);
                return lab.track(groups);
            });
        }
    }

    void add_limits() const {
        for (const std::size_t count : {10'000U, 30'000U, 100'000U, 300'000U, 1'000'000U, 3'000'000U})
            add("Cumulative sparse", std::to_string(count / 1000) + "K rows", [count](const Lab& lab) {
                return count > lab.rows().size() ? Counters{} : lab.track(SparseProportional{}, count);
            });
        for (const std::size_t length : {1000U, 2000U, 4000U, 8000U, 16'000U})
            add("Windowed", "W = " + std::to_string(length),
                [length](const Lab& lab) { return lab.track(Windowed{length}); });
        for (const std::size_t capacity : {10U, 50U, 100U, 200U, 500U, 1000U})
            add("Budget", "C = " + std::to_string(capacity),
                [capacity](const Lab& lab) { return lab.track(Budget{capacity}); });
    }

    Network network_;
    std::size_t max_bytes_;
};

} // namespace
} // namespace bench

int main(int count, char** words) try {
    double scale = 1;
    double gigabytes = 8;
    CLI::App app("Reruns the paper's experiments on generated streams, and prints the tables.");
    app.add_option("--scale", scale, "Of the paper's sizes (1)")->check(CLI::Range(1e-6, 10.0));
    app.add_option("--gigabytes", gigabytes, "The most that a tracker may take (8)")->check(CLI::Range(0.5, 1e6));
    app.footer("It also takes Google Benchmark's flags, such as --benchmark_filter=Budget/CTU.\n");
    const auto is_help = [](std::string_view word) { return word == "--help"; };
    if (std::ranges::none_of(std::span(words, static_cast<std::size_t>(count)), is_help))
        benchmark::Initialize(&count, words);
    CLI11_PARSE(app, count, words);

    for (const bench::Network& network : bench::paper_networks())
        bench::Lab(network.scaled(scale), static_cast<std::size_t>(gigabytes * 1e9)).add_all();
    bench::TableReporter reporter;
    return benchmark::RunSpecifiedBenchmarks(&reporter) > 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
