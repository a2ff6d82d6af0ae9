#include "contenders.hpp"
#include "parts.hpp"
#include "textbook_lots.hpp"
#include "textbook_mixtures.hpp"

#include <fmt/format.h>
#include <tinprov/tracker.hpp>

#include <functional>

namespace yardstick {
namespace {

using tinprov::Tracker;

struct Shape {
    std::string stream;
    double scale;
};

using Shapes = std::vector<Shape>;

double geometric_mean(const std::vector<double>& values) {
    double logs = 0;
    for (const double value : values) logs += std::log(value);
    return std::exp(logs / static_cast<double>(values.size()));
}

/// Prints a row for each policy and stream, and keeps the ratios for a summary.
class Comparison {
public:
    explicit Comparison(Settings settings) : settings_(std::move(settings)) {
        fmt::print(
            "| Policy | Stream | Rows | Baseline, s | Speed-up | One at a time | Baseline, MiB | tinprov, MiB |\n"
            "| --- | --- | --: | --: | --: | --: | --: | --: |\n");
    }

    void begin_family(const std::string& name) { families_.push_back({name, {}, {}}); }

    void add(const std::string& policy, const Shapes& shapes, Maker auto theirs, Maker auto ours,
             double tolerance = 1e-9) {
        const bool has_file = !settings_.file.empty();
        for (const auto& [name, scale] : has_file ? Shapes{{settings_.file, 1}} : shapes) {
            if (!settings_.wants(policy, name)) continue;
            const Stream stream =
                has_file ? read_stream(name) : generate(name, scale * settings_.scale, settings_.seed);
            const auto outcomes = in_turn(
                settings_.rounds, [&] { return run_baseline(stream, theirs); },
                [&] { return run_library(stream, ours); },
                [&] { return run_library<Feed::one_at_a_time>(stream, ours); });
            record(policy, name, stream.rows.size(), outcomes, tolerance);
        }
    }

    void summarise() const {
        fmt::print("\n| Family | Mean speed-up | Least | Mean, one at a time | Least, one at a time |\n"
                   "| --- | --: | --: | --: | --: |\n");
        for (const auto& [name, range, single] : families_)
            if (!range.empty())
                fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |\n", name, geometric_mean(range),
                           std::ranges::min(range), geometric_mean(single), std::ranges::min(single));
        if (!memory_.empty())
            fmt::print("\nWhere the baseline takes 20 MiB or more, tinprov takes {:.2f} of that, and at most {:.2f}.\n",
                       geometric_mean(memory_), std::ranges::max(memory_));
    }

private:
    struct Family {
        std::string name;
        std::vector<double> range; // Speed-ups.
        std::vector<double> single;
    };

    void record(const std::string& policy, const std::string& stream, std::size_t rows,
                const std::array<Outcome, 3>& outcomes, double tolerance) {
        const auto& [theirs, range, single] = outcomes;
        if (!range.agrees_with(theirs, tolerance) || !single.agrees_with(theirs, tolerance))
            throw std::runtime_error(fmt::format("the answers differ for {}/{}", policy, stream));
        fmt::print("| {} | {} | {} | {:.3f} | {:.2f} | {:.2f} | {:.0f} | {:.0f} |\n", policy, stream, rows,
                   theirs.seconds, theirs.seconds / range.seconds, theirs.seconds / single.seconds, theirs.mebibytes,
                   range.mebibytes);
        if (stream == "peel") return; // The baseline is quadratic there, which would swamp a mean.
        families_.back().range.push_back(theirs.seconds / range.seconds);
        families_.back().single.push_back(theirs.seconds / single.seconds);
        if (theirs.mebibytes >= 20) memory_.push_back(std::max(range.mebibytes, 1.0) / theirs.mebibytes);
    }

    Settings settings_;
    std::vector<Family> families_;
    std::vector<double> memory_;
};

/// What `column` gives for each number below `count`.
template <std::invocable<std::uint32_t> Column = std::identity>
std::vector<std::uint32_t> ids(std::uint32_t count, Column column = {}) {
    std::vector<std::uint32_t> all(count);
    for (std::uint32_t v = 0; v < count; ++v) all[v] = column(v);
    return all;
}

void add_lots(Comparison& table) {
    const Shapes all{{"taxis", 10}, {"flights", 0.1}, {"prosper", 1}, {"ctu", 1}, {"bitcoin", 0.1}, {"peel", 0.004}};
    table.begin_family("FIFO and LIFO");
    table.add("fifo", all, baseline<textbook::Fifo>, library<Tracker<tinprov::Fifo>>);
    table.add("lifo", all, baseline<textbook::Lifo>, library<Tracker<tinprov::Lifo>>);
    table.begin_family("Least and most recently born");
    table.add("lrb", all, baseline<textbook::LeastRecentlyBorn>, library<Tracker<tinprov::LeastRecentlyBorn>>);
    table.add("mrb", all, baseline<textbook::MostRecentlyBorn>, library<Tracker<tinprov::MostRecentlyBorn>>);
    table.begin_family("Paths");
    table.add("paths", {{"taxis", 2}, {"flights", 0.03}, {"prosper", 1}, {"ctu", 0.3}, {"bitcoin", 0.03}},
              baseline<textbook::LifoWithPaths>, library<Tracker<tinprov::WithPaths<tinprov::Lifo>>>);
}

void add_exact_mixtures(Comparison& table) {
    table.begin_family("Dense");
    table.add(
        "dense", {{"taxis", 10}, {"flights", 0.2}},
        [](const Stream& s) { return textbook::Columns(ids(s.vertices), ids(s.vertices)); },
        library<Tracker<tinprov::DenseProportional>>);
    table.begin_family("Sparse");
    table.add("sparse", {{"taxis", 5}, {"flights", 0.1}, {"prosper", 1}, {"ctu", 0.01}, {"bitcoin", 0.001}},
              baseline<textbook::Sparse>, library<Tracker<tinprov::SparseProportional>>);
}

void add_scopes(Comparison& table) {
    static constexpr std::uint32_t k = 32; // Tracked vertices, or groups.
    const Shapes large{{"prosper", 1}, {"ctu", 1}, {"bitcoin", 0.1}};
    const auto groups = [](const Stream& s) { return ids(s.vertices, [](std::uint32_t v) { return v % k; }); };
    table.begin_family("Selective and grouped");
    table.add(
        "selective", large,
        [](const Stream& s) {
            return textbook::Columns(ids(s.vertices, [](std::uint32_t v) { return std::min(v, k); }),
                                     ids(k + 1, [](std::uint32_t v) { return v < k ? v : textbook::unnamed; }));
        },
        [](const Stream&) { return Tracker(tinprov::Selective{ids(k)}); });
    table.add(
        "grouped", large, [&](const Stream& s) { return textbook::Columns(groups(s), ids(k)); },
        [&](const Stream& s) { return Tracker(tinprov::Grouped{groups(s)}); });
}

void add_forgetful_mixtures(Comparison& table) {
    const Shapes lists{{"prosper", 1}, {"ctu", 0.1}, {"bitcoin", 0.02}};
    table.begin_family("Windowed");
    table.add(
        "windowed", lists, [](const Stream& s) { return textbook::Windowed(s.vertices, 10'000); },
        [](const Stream&) { return Tracker(tinprov::Windowed{10'000}); });
    // Which of two nearly equal entries survives a shrink depends on rounding, hence the wide tolerance.
    table.begin_family("Budget");
    table.add(
        "budget", lists, [](const Stream& s) { return textbook::Sparse(s.vertices, 50); },
        [](const Stream&) { return Tracker(tinprov::Budget{50, 0.7}); }, 0.1);
}

} // namespace

void compare_policies(const Settings& settings) {
    Comparison table(settings);
    add_lots(table);
    add_exact_mixtures(table);
    add_scopes(table);
    add_forgetful_mixtures(table);
    table.summarise();
}

void compare_sizes(const Settings& settings) {
    const Stream small = generate("peel", settings.scale / 10, settings.seed);
    const Stream large = generate("peel", settings.scale, settings.seed);
    fmt::print("| Policy | {} rows, s | {} rows, s | Ratio |\n| --- | --: | --: | --: |\n", small.rows.size(),
               large.rows.size());
    const auto add = [&](const std::string& policy, Maker auto make) {
        if (!settings.wants(policy, "peel")) return;
        const auto [few, many] = in_turn(
            settings.rounds, [&] { return run_library(small, make); }, [&] { return run_library(large, make); });
        fmt::print("| {} | {:.3f} | {:.3f} | {:.1f} |\n", policy, few.seconds, many.seconds,
                   many.seconds / few.seconds);
    };
    add("fifo", library<Tracker<tinprov::Fifo>>);
    add("lifo", library<Tracker<tinprov::Lifo>>);
    add("lrb", library<Tracker<tinprov::LeastRecentlyBorn>>);
    add("mrb", library<Tracker<tinprov::MostRecentlyBorn>>);
    add("paths", library<Tracker<tinprov::WithPaths<tinprov::Lifo>>>);
}

} // namespace yardstick
