#include "analysis/costs.hpp"

#include "engine/setup.hpp"

#include <tinprov/rejected.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

namespace cli {
namespace {

/// Null if it goes past the setup's memory.
std::unique_ptr<Engine> tracked(const Network& network, Policy policy, const Setup& setup, Notes& notes) {
    std::unique_ptr<Engine> engine = make_engine({.policy = policy, .width = network.width()}, setup);
    const std::string activity = fmt::format("trying {}", name_of(policy));
    try {
        network.for_each_batch(network.width(), 0, network.size(), [&](const Batch& batch) {
            engine->process(batch, {});
            notes.show_progress(activity,
                                static_cast<double>(engine->processed()) / static_cast<double>(network.size()));
        });
    } catch (const tinprov::Rejected& rejected) {
        if (rejected.reason() != tinprov::Rejected::Reason::memory_limit) throw;
        return nullptr;
    }
    return engine;
}

std::vector<VertexId> origins_of(const Network& network, const AccountQueries& totals) {
    std::vector<VertexId> origins;
    for (VertexId v = 0; v < network.vertices(); ++v)
        if (totals.account(v).born > 0) origins.push_back(v);
    return origins;
}

/// A list has 12 bytes for each origin that its vertex holds, until a row of 8 for each up to the last is smaller. One
/// late origin makes a dense row full, which no sample shows, so all count as full. Sharing is left out.
std::array<Cost, 2> estimates(const Network& network, const std::vector<VertexId>& origins, std::size_t max_bytes,
                              Notes& notes) {
    constexpr std::size_t most_sampled = 256;
    std::vector<VertexId> sample;
    const std::size_t step = (origins.size() / most_sampled) + 1;
    for (std::size_t i = step / 2; i < origins.size(); i += step) sample.push_back(origins[i]);
    const auto engine =
        tracked(network, Policy::sparse, {.scope = {tinprov::Selective{sample}}, .max_bytes = max_bytes}, notes);
    if (!engine)
        return {
            {{Policy::dense, max_bytes, Cost::Basis::at_least}, {Policy::sparse, max_bytes, Cost::Basis::at_least}}};

    auto& queries = engine->as<OriginQueries>();
    std::size_t lists = 0;
    std::size_t rows = 0;
    for (VertexId v = 0; v < network.vertices(); ++v) {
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
        return Cost{policy, std::max(bytes, engine->memory_used()), Cost::Basis::estimated};
    };
    return {estimate(Policy::dense, rows), estimate(Policy::sparse, lists)};
}

} // namespace

std::vector<Cost> find_costs(const Network& network, const AccountQueries& totals, std::size_t max_bytes,
                             Notes& notes) {
    const auto measure = [&](Policy policy, std::size_t most) {
        const auto engine = tracked(network, policy, {.max_bytes = most}, notes);
        return engine ? Cost{policy, engine->memory_used(), Cost::Basis::measured}
                      : Cost{policy, most, Cost::Basis::at_least};
    };
    std::vector<Cost> costs;
    for (const Policy policy : {Policy::fifo, Policy::lifo, Policy::lrb, Policy::mrb})
        costs.push_back(measure(policy, max_bytes));

    constexpr double most_steps = 1e10;
    constexpr std::size_t most_tried = std::size_t{256} << 20U;
    const std::vector<VertexId> origins = origins_of(network, totals);
    const bool is_quick = static_cast<double>(origins.size()) * static_cast<double>(network.size()) <= most_steps;
    std::optional<std::array<Cost, 2>> estimated;
    for (std::size_t i = 0; const Policy policy : {Policy::dense, Policy::sparse}) {
        Cost cost =
            is_quick ? measure(policy, std::min(max_bytes, most_tried)) : Cost{policy, 0, Cost::Basis::at_least};
        if (cost.basis != Cost::Basis::measured) {
            if (!estimated) estimated = estimates(network, origins, max_bytes, notes);
            if (estimated->at(i).bytes > cost.bytes) cost = estimated->at(i);
        }
        costs.push_back(cost);
        ++i;
    }
    return costs;
}

} // namespace cli
