#include "plan/plan.hpp"

#include "input/table/lexicon.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace cli {
namespace {

std::vector<std::string> in_order(std::vector<std::string> names) {
    std::ranges::sort(names);
    return names;
}

/// Each once, in the order given.
std::vector<std::string> distinct(std::vector<std::string> names) {
    Lexicon seen;
    std::erase_if(names, [&](const std::string& name) {
        const std::size_t before = seen.size();
        return seen.intern(name) < before;
    });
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
    if (question.verb == Verb::trace || (question.verb == Verb::timeline && question.received)) return;
    const bool has_vertices = !question.vertices.empty();
    const bool is_timeline = question.verb == Verb::timeline;
    const bool looks_back = question.verb == Verb::origins && has_vertices;
    plan.allows_replay = (looks_back || (is_timeline && has_vertices)) && plan.has_all_rows();
    if (is_timeline && plan.input.is_sorted) return;
    plan.allows_history = plan.state.saves()
                              ? plan.rules.keeps == Keeps::origins && (has_vertices || !question.origins.empty())
                              : plan.allows_replay || looks_back;
}

/// Positions (engine/positions.hpp) tell what some vertices hold, or where some origins are, but only under the rules
/// that a `tinprov::Index` supports.
bool suits_positions(const Plan& plan) {
    const Question& question = plan.question;
    const Rules& rules = plan.rules;
    const Policy policy = rules.chosen_policy();
    const bool has_subjects =
        question.verb == Verb::destinations || (question.verb == Verb::origins && !question.vertices.empty());
    const bool names_vertices = !rules.selects() && !rules.has_groups() && !rules.born_since && rules.shard.count == 1;
    return has_subjects && names_vertices && (policy == Policy::fifo || policy == Policy::lifo) &&
           rules.keeps == Keeps::origins && !plan.needs_every_row() && !rules.direct && !rules.openings.is_given();
}

} // namespace

void infer_from_verb(Task& task) {
    Question& question = task.question;
    Rules& rules = task.rules;
    const Verb verb = question.verb;
    if (question.looks_forward() && question.origins.empty()) {
        const std::vector<std::string>& saved =
            rules.followed.origins.empty() ? rules.leave_last : rules.followed.origins;
        question.origins = saved.empty() ? distinct(task.input.names_of_marks()) : saved;
    }
    const bool compares_libr = rules.policy == Policy::all && !question.origins.empty() && !task.has_state();
    if (rules.policy == Policy::libr || compares_libr) {
        if (!question.origins.empty()) rules.leave_last = in_order(question.origins);
        if (rules.leave_last.empty()) rules.leave_last = in_order(distinct(task.input.names_of_marks()));
    }

    if (verb == Verb::paths || question.by_hops) rules.keeps = Keeps::paths;
    if (verb == Verb::alerts) rules.keeps = Keeps::alerts;
    if (verb == Verb::flows || (verb == Verb::destinations && question.received)) {
        rules.keeps = Keeps::flows;
        rules.followed = {in_order(question.origins), {}, false};
    } else if (question.received && verb != Verb::timeline && rules.policy != Policy::history) {
        rules.keeps = Keeps::flows;
        rules.followed = {{}, in_order(question.vertices), question.vertices.empty()};
    }
}

Plan make_plan(Task task) {
    Plan plan{std::move(task)};
    const Question& question = plan.question;
    const Rules& rules = plan.rules;
    const Verb verb = question.verb;
    const bool needs_only_totals = verb == Verb::balances || verb == Verb::inspect || verb == Verb::reach ||
                                   (verb == Verb::bounds && !question.vertices.empty());
    if (!needs_only_totals || plan.has_state())
        for (const Policy policy : policies_of(plan)) plan.engines.push_back(kind_for(policy, rules));
    const bool has_remarks = verb != Verb::alerts && verb != Verb::timeline && verb != Verb::rank;
    plan.counts_totals = needs_only_totals || (question.wants_remarks && has_remarks) || question.received ||
                         plan.has_state() || (rules.forgets() && !question.origins.empty());
    plan.narrows = (!question.origins.empty() || verb == Verb::trace) && !plan.has_state() && !rules.selects() &&
                   !rules.has_groups() && !rules.forgets();
    plan.shows_bounds = rules.policy == Policy::all && (verb == Verb::origins || verb == Verb::destinations) &&
                        !question.received && plan.has_all_rows();
    plan.allows_positions = suits_positions(plan);
    consider_history(plan);
    return plan;
}

std::vector<Policy> policies_of(const Task& task) {
    if (task.rules.policy != Policy::all) return {task.rules.chosen_policy()};
    std::vector<Policy> policies = compared_policies(task.rules);
    if (!task.rules.leave_last.empty()) policies.push_back(Policy::libr);
    return policies;
}

std::vector<Policy> compared_policies(const Rules& rules) {
    using enum Policy;
    if (rules.priorities.is_given()) return {fifo, lifo, lrb, mrb, priority, proportional};
    return {fifo, lifo, lrb, mrb, proportional};
}

} // namespace cli
