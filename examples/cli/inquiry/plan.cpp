#include "inquiry/plan.hpp"

#include <algorithm>

namespace cli {
namespace {

/// How many names a birth can get, in the rows that have been read.
std::size_t possible_origins(const Request& request, const Roster& roster, const Network& network) {
    const Rules& rules = request.rules;
    if (roster.narrows()) return request.origins.size();
    if (rules.selects()) return rules.select_top.value_or(rules.select.size());
    if (rules.has_groups()) return rules.clusters.value_or(roster.groups().size());
    return network.vertices();
}

/// A timeline asks once for each interaction at its vertex.
std::size_t questions(const Request& request, const Network& network, std::size_t rows) {
    if (request.verb != Verb::timeline) return request.vertices.size() + request.origins.size();
    const std::optional<VertexId> v = network.vertex(request.vertices.front());
    std::size_t count = 0;
    for (std::size_t i = 0; i < rows; ++i) count += network[i].source == v || network[i].destination == v ? 1U : 0U;
    return count;
}

/// Rows pay while they are short. Past that, lists are safer, and those that fill up become rows anyway. But among many
/// origins they can take vertices times origins, where a history takes a pass for every few questions.
Policy proportional_method(const Request& request, const Roster& roster, const Network& network, std::size_t rows) {
    constexpr std::size_t short_row = 64;
    constexpr std::size_t many_origins = 1000;
    constexpr std::size_t few_questions = 256;
    const std::size_t origins = possible_origins(request, roster, network);
    const bool may_grow = origins == network.vertices() && (request.input.is_sorted || !request.save.empty());
    if (origins <= short_row && !may_grow) return Policy::dense;
    const bool is_for_later = !request.save.empty() && request.rules.keeps == Keeps::origins &&
                              !(request.vertices.empty() && request.origins.empty());
    const bool looks_back = request.verb == Verb::origins && !request.vertices.empty() && request.save.empty();
    const bool suits = origins > many_origins && (can_use_history(request) || looks_back || is_for_later) &&
                       (request.verb != Verb::timeline || !request.input.is_sorted);
    return suits && questions(request, network, rows) <= few_questions ? Policy::history : Policy::sparse;
}

} // namespace

std::vector<Policy> policies_of(const Rules& rules) {
    using enum Policy;
    if (rules.policy != all) return {rules.chosen_policy()};
    if (rules.priorities.is_given()) return {fifo, lifo, lrb, mrb, priority, proportional};
    return {fifo, lifo, lrb, mrb, proportional};
}

bool can_use_history(const Request& request) {
    const Policy policy = request.rules.chosen_policy();
    return (policy == Policy::proportional || policy == Policy::all) && !request.rules.forgets() &&
           (request.verb == Verb::origins || request.verb == Verb::timeline) && !request.vertices.empty() &&
           !request.input.is_sorted && !request.has_state();
}

std::vector<Kind> plan_engines(const Request& request, const Roster& roster, const Network& network, std::size_t rows) {
    const Rules& rules = request.rules;
    const bool needs_only_totals = request.verb == Verb::balances || request.verb == Verb::inspect;
    std::vector<Kind> kinds;
    for (const Policy policy : needs_only_totals && !request.has_state() ? std::vector<Policy>{} : policies_of(rules)) {
        Kind& kind = kinds.emplace_back(Kind{.policy = policy, .keeps = rules.keeps, .width = network.width()});
        if (rules.forgets()) {
            kind.policy = Policy::sparse;
            kind.forgetting = rules.window ? Kind::Forgetting::window : Kind::Forgetting::budget;
        }
        if (kind.policy == Policy::proportional) kind.policy = proportional_method(request, roster, network, rows);
        if (kind.policy == Policy::history) kind.keeps = Keeps::origins;
    }
    const bool explains = !request.quiet && !request.answers_on_the_way();
    if (needs_only_totals || explains || request.received || request.has_state() ||
        (rules.forgets() && !request.origins.empty()))
        kinds.push_back({.keeps = Keeps::totals, .width = network.width()});
    return kinds;
}

Setup setup_for(const Request& request, const Roster& roster, const Dataset& data) {
    const Rules& rules = request.rules;
    Setup setup{
        .mark_priorities = roster.mark_priorities(), .window = {rules.window.value_or(0)}, .strict = rules.strict};
    setup.budget = {
        rules.budget.value_or(0), rules.keep.value_or(setup.budget.keep), {.marks = roster.mark_priorities()}};
    if (rules.selects() || roster.narrows()) setup.scope.names = tinprov::Selective{};
    if (rules.has_groups()) setup.scope.names = tinprov::Grouped{};
    if (rules.born_since) setup.scope.since = tinprov::BornSince{data.instant("--born-since", *rules.born_since)};
    setup.scope.shard = {rules.shard.index, rules.shard.count};
    return setup;
}

std::string_view ways_to_need_less(const Request& request, const Kind& kind) {
    if (request.rules.policy == Policy::all) return "one --policy at a time";
    if (kind.keeps == Keeps::totals) return "an earlier --at";
    if (kind.forgetting == Kind::Forgetting::window) return "a shorter --window, or --budget";
    if (kind.forgetting == Kind::Forgetting::budget) return "a smaller --budget";
    if (kind.keeps == Keeps::paths)
        return "--origin with --policy fifo or lifo, or the verb origins, which keeps no paths";
    if (kind.keeps == Keeps::alerts)
        return is_proportional(kind.policy) ? "--budget 50 or --window 10000, which forget; or --policy fifo"
                                            : "an earlier --at, or --budget 10";
    if (!is_proportional(kind.policy) || kind.policy == Policy::history)
        return "--policy fifo or lifo with --select, --groups or --shard; or an earlier --at";
    if (request.rules.policy == Policy::dense)
        return "--policy sparse; --policy proportional with --vertex, which is exact at any size; fewer origins with "
               "--select, --groups or --shard; or --budget 50 or --window 10000, which forget";
    return "--policy history with --vertex, which is exact at any size; fewer origins with --select, --groups or "
           "--shard; --budget 50 or --window 10000, which forget; or --policy fifo";
}

} // namespace cli
