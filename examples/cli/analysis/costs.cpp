#include "analysis/costs.hpp"

#include "base/side_by_side.hpp"
#include "engine/setup.hpp"

#include <tinprov/rejected.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <thread>

namespace cli {
namespace {

constexpr std::size_t most_tried = std::size_t{256} << 20U; // Bytes, under proportional selection.

/// Tracks one network under policy after policy, on any thread. The thread that made it shows its progress.
class Trials {
public:
    Trials(const Network& network, Notes& notes) : network_(&network), notes_(&notes) {}

    /// Null if it goes past the setup's memory.
    [[nodiscard]] std::unique_ptr<Engine> tracked(Policy policy, const Setup& setup, std::size_t rows) const {
        std::unique_ptr<Engine> engine = make_engine({.policy = policy, .width = network_->width()}, setup);
        const std::string activity = fmt::format("trying {}", name_of(policy));
        try {
            network_->for_each_batch(network_->width(), 0, rows, [&](const Batch& batch) {
                engine->process(batch, {});
                if (std::this_thread::get_id() != owner_) return;
                notes_->show_progress(activity, static_cast<double>(engine->processed()) / static_cast<double>(rows));
            });
        } catch (const tinprov::Rejected& rejected) {
            if (rejected.reason() != tinprov::Rejected::Reason::memory_limit) throw;
            return nullptr;
        }
        return engine;
    }

    [[nodiscard]] Cost cost(Policy policy, std::size_t max_bytes) const {
        const auto engine = tracked(policy, {.max_bytes = max_bytes}, network_->size());
        return engine ? Cost{policy, engine->memory_used(), Cost::Basis::measured}
                      : Cost{policy, max_bytes, Cost::Basis::at_least};
    }

    /// A row adds about one lot, and a vertex takes about as much as two. So the first rows of many show enough.
    [[nodiscard]] Cost cost_of_lots(Policy policy, std::size_t max_bytes) const {
        constexpr std::size_t enough_rows = 1'000'000;
        if (network_->size() <= 2 * enough_rows) return cost(policy, max_bytes);
        const std::size_t rows = network_->whole_from(enough_rows);
        const auto engine = tracked(policy, {.max_bytes = max_bytes}, rows);
        if (!engine) return {policy, max_bytes, Cost::Basis::at_least};
        const double growth = static_cast<double>(network_->size() + (2 * network_->vertices())) /
                              static_cast<double>(rows + (2 * network_->vertices_in(0, rows)));
        return {policy, static_cast<std::size_t>(growth * static_cast<double>(engine->memory_used())),
                Cost::Basis::estimated};
    }

private:
    const Network* network_;
    Notes* notes_;
    std::thread::id owner_ = std::this_thread::get_id();
};

std::vector<VertexId> origins_of(const Network& network, const AccountQueries& totals) {
    std::vector<VertexId> origins;
    for (VertexId v = 0; v < network.vertices(); ++v)
        if (totals.account(v).born > 0) origins.push_back(v);
    return origins;
}

/// A list has 12 bytes for each origin that its vertex holds, until a row of 8 for each up to the last is smaller. One
/// late origin makes a dense row full, which no sample shows, so all count as full. Sharing is left out.
std::array<Cost, 2> estimates(const Network& network, const std::vector<VertexId>& origins, std::size_t max_bytes,
                              const Trials& trials) {
    constexpr std::size_t most_sampled = 256;
    constexpr std::size_t most_asked = 200'000; // Vertices.
    std::vector<VertexId> sample;
    const std::size_t step = (origins.size() / most_sampled) + 1;
    for (std::size_t i = step / 2; i < origins.size(); i += step) sample.push_back(origins[i]);
    const auto engine =
        trials.tracked(Policy::sparse, {.scope = {tinprov::Selective{sample}}, .max_bytes = max_bytes}, network.size());
    if (!engine)
        return {
            {{Policy::dense, max_bytes, Cost::Basis::at_least}, {Policy::sparse, max_bytes, Cost::Basis::at_least}}};

    auto& queries = engine->as<OriginQueries>();
    std::size_t lists = 0;
    std::size_t rows = 0;
    const std::size_t stride = (network.vertices() / most_asked) + 1;
    for (std::size_t i = stride / 2; i < network.vertices(); i += stride) {
        const auto v = static_cast<VertexId>(i);
        std::size_t held = 0;
        VertexId last = 0;
        queries.ask({v});
        const std::vector<Shares> answers = queries.answers();
        for (const Share& share : answers.front()) {
            held += share.origin.named() ? step : 0;
            last = std::max(last, share.origin.named() ? share.origin.id : 0);
        }
        const auto width =
            held == 0 ? 0 : static_cast<std::size_t>(std::ranges::upper_bound(origins, last) - origins.begin());
        lists += std::min(12 * held, 8 * width);
        rows += engine->balance(v) > 0 ? 8 * origins.size() : 0;
    }
    const auto estimate = [&](Policy policy, std::size_t bytes) {
        return Cost{policy, std::max(stride * bytes, engine->memory_used()), Cost::Basis::estimated};
    };
    return {estimate(Policy::dense, rows), estimate(Policy::sparse, lists)};
}

std::vector<Cost> proportional_costs(const Network& network, const std::vector<VertexId>& origins,
                                     std::size_t max_bytes, const Trials& trials) {
    constexpr double most_steps = 1e10;
    const bool is_quick = static_cast<double>(origins.size()) * static_cast<double>(network.size()) <= most_steps;
    std::optional<std::array<Cost, 2>> estimated;
    std::vector<Cost> costs;
    for (const Policy policy : {Policy::dense, Policy::sparse}) {
        Cost cost =
            is_quick ? trials.cost(policy, std::min(max_bytes, most_tried)) : Cost{policy, 0, Cost::Basis::at_least};
        if (cost.basis != Cost::Basis::measured) {
            if (!estimated) estimated = estimates(network, origins, max_bytes, trials);
            if (estimated->at(costs.size()).bytes > cost.bytes) cost = estimated->at(costs.size());
        }
        costs.push_back(cost);
    }
    return costs;
}

} // namespace

/// Trials that run side by side share the memory, so one that lacks some runs again alone.
std::vector<Cost> find_costs(const Network& network, const AccountQueries& totals, std::size_t max_bytes,
                             std::size_t threads, Notes& notes) {
    constexpr std::array of_lots{Policy::fifo, Policy::lifo, Policy::lrb, Policy::mrb};
    const Trials trials(network, notes);
    const std::vector<VertexId> origins = origins_of(network, totals);
    const auto try_out = [&](std::size_t i, std::size_t bytes) {
        return i < of_lots.size() ? std::vector{trials.cost_of_lots(of_lots.at(i), bytes)}
                                  : proportional_costs(network, origins, bytes, trials);
    };

    constexpr std::size_t few_rows = 100'000;
    std::array<std::vector<Cost>, of_lots.size() + 1> found;
    const std::size_t at_once = network.size() <= few_rows ? 1 : std::min(threads, found.size());
    const auto try_slowest_first = [&](std::size_t turn) {
        const std::size_t i = found.size() - 1 - turn;
        found.at(i) = try_out(i, max_bytes / at_once);
    };
    for (std::future<void>& trial : side_by_side(found.size(), at_once, try_slowest_first)) trial.get();

    std::vector<Cost> costs;
    for (std::size_t i = 0; std::vector<Cost> & some : found) {
        const auto may_have_lacked = [&](const Cost& cost) {
            return cost.basis == Cost::Basis::at_least ||
                   (cost.basis == Cost::Basis::estimated && max_bytes / at_once < most_tried);
        };
        if (at_once > 1 && std::ranges::any_of(some, may_have_lacked)) some = try_out(i, max_bytes);
        costs.insert(costs.end(), some.begin(), some.end());
        ++i;
    }
    return costs;
}

} // namespace cli
