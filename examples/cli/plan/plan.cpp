#include "plan/plan.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace cli {
namespace {

std::vector<std::string> in_order(std::vector<std::string> names) {
    std::ranges::sort(names);
    return names;
}

EngineKind kind_for(Policy policy, const Rules& rules) {
    using enum EngineKind::Forgetting;
    if (!rules.forgets()) return {policy, rules.keeps};
    return {Policy::sparse, rules.keeps, rules.window ? window : budget};
}

/// A history is quick for questions about some vertices, and as a state for such questions later.
void consider_history(Plan& plan) {
    const Question& question = plan.question;
    const bool has_vertices = !question.vertices.empty();
    const bool is_timeline = question.verb == Verb::timeline;
    const bool looks_back = question.verb == Verb::origins && has_vertices;
    plan.allows_replay = (looks_back || (is_timeline && has_vertices)) && plan.has_all_rows();
    if (is_timeline && plan.input.is_sorted) return;
    plan.allows_history = plan.state.saves()
                              ? plan.rules.keeps == Keeps::origins && (has_vertices || !question.origins.empty())
                              : plan.allows_replay || looks_back;
}

} // namespace

void infer_from_verb(Task& task) {
    Question& question = task.question;
    Rules& rules = task.rules;
    const Verb verb = question.verb;
    const bool looks_forward =
        verb == Verb::destinations || verb == Verb::flows || (verb == Verb::report && question.vertices.empty());
    if (looks_forward && question.origins.empty())
        question.origins = rules.followed.origins.empty() ? task.input.marks : rules.followed.origins;

    if (verb == Verb::paths) rules.keeps = Keeps::paths;
    if (verb == Verb::alerts) rules.keeps = Keeps::alerts;
    if (verb == Verb::flows || (verb == Verb::destinations && question.received)) {
        rules.keeps = Keeps::flows;
        rules.followed = {in_order(question.origins), {}, false};
    } else if (question.received && rules.policy != Policy::history) {
        rules.keeps = Keeps::flows;
        rules.followed = {{}, in_order(question.vertices), question.vertices.empty()};
    }
}

Plan make_plan(Task task) {
    Plan plan{std::move(task)};
    const Question& question = plan.question;
    const Rules& rules = plan.rules;
    const bool needs_only_totals = question.verb == Verb::balances || question.verb == Verb::inspect;
    if (!needs_only_totals || plan.has_state())
        for (const Policy policy : policies_of(rules)) plan.engines.push_back(kind_for(policy, rules));
    plan.counts_totals = needs_only_totals || (question.wants_remarks && !question.answers_on_the_way()) ||
                         question.received || plan.has_state() || (rules.forgets() && !question.origins.empty());
    plan.narrows =
        !question.origins.empty() && !plan.has_state() && !rules.selects() && !rules.has_groups() && !rules.forgets();
    consider_history(plan);
    return plan;
}

std::vector<Policy> policies_of(const Rules& rules) {
    return rules.policy == Policy::all ? compared_policies(rules) : std::vector{rules.chosen_policy()};
}

std::vector<Policy> compared_policies(const Rules& rules) {
    using enum Policy;
    if (rules.priorities.is_given()) return {fifo, lifo, lrb, mrb, priority, proportional};
    return {fifo, lifo, lrb, mrb, proportional};
}

} // namespace cli
