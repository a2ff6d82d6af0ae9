#include "analysis/engine_choice.hpp"

#include <tinprov/algorithm/proportional_method.hpp>

namespace cli {
namespace {

/// How many names a birth can get, in the rows that have been read.
std::size_t possible_origins(const Plan& plan, const VertexRoles& roles, const Network& network) {
    const Rules& rules = plan.rules;
    if (plan.narrows) return plan.question.origins.size();
    if (rules.selects()) return rules.select_top.value_or(rules.select.size());
    if (rules.has_groups()) return rules.clusters.value_or(roles.groups().size());
    return network.vertices();
}

/// A timeline asks once for each interaction at its vertex.
std::size_t count_queries(const Question& question, const Network& network, std::size_t rows) {
    if (question.verb != Verb::timeline) return question.vertices.size() + question.origins.size();
    std::size_t count = 0;
    for (const VertexId v : network.vertices_named(question.vertices.front()))
        for (std::size_t i = 0; i < rows; ++i) count += network[i].source == v || network[i].destination == v ? 1U : 0U;
    return count;
}

Policy method_for(const Plan& plan, const VertexRoles& roles, const Network& network, std::size_t rows) {
    tinprov::Workload workload{possible_origins(plan, roles, network)};
    workload.may_grow = workload.origins == network.vertices() && (plan.input.is_sorted || plan.state.saves());
    if (plan.allows_history) workload.questions = count_queries(plan.question, network, rows);
    const tinprov::ProportionalMethod method = tinprov::proportional_method(workload);
    if (method == tinprov::ProportionalMethod::dense) return Policy::dense;
    return method == tinprov::ProportionalMethod::sparse ? Policy::sparse : Policy::history;
}

} // namespace

std::vector<EngineKind> choose_engines(const Plan& plan, const VertexRoles& roles, const Network& network,
                                       std::size_t rows) {
    std::vector<EngineKind> kinds = plan.engines;
    if (plan.counts_totals) kinds.push_back({.keeps = Keeps::totals});
    for (EngineKind& kind : kinds) {
        kind.width = network.width();
        if (kind.policy == Policy::proportional) kind.policy = method_for(plan, roles, network, rows);
        if (kind.policy == Policy::history) kind.keeps = Keeps::origins;
    }
    return kinds;
}

Setup setup_for(const Plan& plan, const VertexRoles& roles, const Network& network, Policy policy) {
    const Rules& rules = plan.rules;
    Setup setup{
        .mark_priorities = roles.mark_priorities(policy), .window = {rules.window.value_or(0)}, .strict = rules.strict};
    setup.budget = {rules.budget.value_or(0), rules.keep.value_or(setup.budget.keep), {.marks = setup.mark_priorities}};
    if (rules.selects() || plan.narrows) setup.scope.names = tinprov::Selective{};
    if (rules.has_groups()) setup.scope.names = tinprov::Grouped{};
    if (rules.born_since) {
        const Instant since = network.dataset().instant("--born-since", *rules.born_since);
        setup.scope.since = {
            plan.timing == Timing::time ? since : Instant{static_cast<std::int64_t>(network.count_before(since)), 0}};
    }
    setup.scope.shard = {rules.shard.index, rules.shard.count};
    return setup;
}

std::string_view ways_to_need_less(const Plan& plan, const EngineKind& kind) {
    if (plan.rules.policy == Policy::all && plan.engines.size() > 1) return "one --policy at a time";
    if (plan.engines.size() > 1)
        return "an earlier --at; or origins or destinations, since a report tracks every policy";
    if (kind.keeps == Keeps::totals) return "an earlier --at";
    if (kind.forgetting == EngineKind::Forgetting::window) return "a shorter --window, or --budget";
    if (kind.forgetting == EngineKind::Forgetting::budget) return "a smaller --budget";
    if (kind.keeps == Keeps::paths && plan.question.verb != Verb::paths)
        return "--policy fifo or lifo, or an earlier --at";
    if (kind.keeps == Keeps::paths)
        return "--origin with --policy fifo or lifo, or the verb origins, which keeps no paths";
    if (kind.keeps == Keeps::alerts)
        return is_proportional(kind.policy) ? "--budget 50 or --window 10000, which forget; or --policy fifo"
                                            : "an earlier --at, or --budget 10";
    if (!is_proportional(kind.policy) || kind.policy == Policy::history)
        return "--policy fifo or lifo with --select, --groups or --shard; or an earlier --at";
    if (plan.question.verb == Verb::rank) return "--budget 50 or --window 10000, which forget; or --policy fifo";
    if (plan.rules.policy == Policy::dense)
        return "--policy sparse; --policy proportional with --vertex, which is exact at any size; fewer origins with "
               "--select, --groups or --shard; or --budget 50 or --window 10000, which forget";
    return "--policy history with --vertex, which is exact at any size; fewer origins with --select, --groups or "
           "--shard; --budget 50 or --window 10000, which forget; or --policy fifo";
}

} // namespace cli
