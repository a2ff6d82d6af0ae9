// The table of origins or holders, under the chosen policy and under each.
#include "base/text.hpp"
#include "report/json.hpp"
#include "report/sections.hpp"
#include "verbs/namesakes.hpp"
#include "verbs/remarks.hpp"
#include "verbs/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <span>

namespace cli {
namespace {

using Line = Comparison::Row;

// A line's amounts. The policies' follow.
constexpr std::size_t held_column = 0;
constexpr std::size_t received_column = 1;
constexpr std::size_t first_policy_column = 2;

/// Adds an engine for a policy, unless the plan's first gives that answer already. Returns the engine's index.
std::size_t engine_for(Policy policy, Plan& plan) {
    const Policy chosen = plan.rules.chosen_policy();
    if (!plan.rules.forgets() && policy == (is_proportional(chosen) ? Policy::proportional : chosen)) return 0;
    plan.engines.push_back({policy});
    return plan.engines.size() - 1;
}

/// The subject's origins, or its holders in their place.
Shares parties_under(const Study& study, Analysis& analysis, std::size_t engine, Aspect aspect) {
    if (!study.looks_forward)
        return by_name(*study.network,
                       analysis.engines().shares(engine, {study.subject().id, aspect == Aspect::received}));
    Shares holders;
    for (const Placed& place : study.spread(analysis, engine, aspect).places)
        holders.push_back({Origin::vertex(place.vertex), place.quantity});
    return holders;
}

void add_remarks(Study& study, const Analysis& analysis, const Shares& held) {
    OverdraftRemark overdrafts(analysis);
    for (const auto& [party, quantity] : held)
        overdrafts.count(study.looks_forward ? study.subject() : party, static_cast<double>(quantity));
    if (const auto remark = overdrafts.text()) {
        study.context.notes->note(*remark);
        study.remarks.push_back(fmt::format(
            "{} of this is from {} that also received. What a vertex sent beyond its balance counts as born there, "
            "which may only mean that some of its receipts are not in the records",
            Spelling::fraction(overdrafts.suspects().fraction()).shown(),
            counted(overdrafts.suspects().suspects().size(), "origin", "origins")));
    }
    if (held.empty()) {
        const auto why = study.looks_forward ? why_nothing_from(analysis, study.subject(), true)
                                             : why_nothing_at(analysis, study.subject().id);
        if (why) study.context.notes->note(study.remarks.emplace_back(*why));
    } else if (study.looks_forward && !analysis.plan().rules.terminals.empty()) {
        study.context.notes->note(
            held_at_terminals(analysis, study.subject(), study.spread(analysis, 0, Aspect::held)));
    }
}

struct Parties {
    std::vector<Line> lines; ///< What is held most comes first.
    double agreed;           ///< The part on which the policies agree.
    Value finding;
};

/// Tracks the rows once for each policy.
Parties find_parties(Study& study, const std::vector<Policy>& policies) {
    Question question = study.question(study.looks_forward ? Verb::destinations : Verb::origins);
    question.received = question.wants_remarks = true;
    Plan plan = study.plan(std::move(question), study.rules());
    plan.question.received = false; // The engines keep what was received, but the remarks are about what is held.
    std::vector<std::size_t> engines;
    engines.reserve(policies.size());
    for (const Policy policy : policies) engines.push_back(engine_for(policy, plan));
    Pass pass(study.context, *study.network, std::move(plan));
    Analysis& analysis = pass.analysis();
    analysis.advance_to(analysis.position().end);

    Comparison columns(first_policy_column + policies.size());
    tinprov::Comparison<Origin> by_policy(policies.size());
    const Shares held = parties_under(study, analysis, 0, Aspect::held);
    columns.add(held_column, held);
    columns.add(received_column, parties_under(study, analysis, 0, Aspect::received));
    for (std::size_t i = 0; i < policies.size(); ++i) {
        const Shares shares = engines[i] == 0 ? held : parties_under(study, analysis, engines[i], Aspect::held);
        columns.add(first_policy_column + i, shares);
        by_policy.add(i, shares);
    }
    add_remarks(study, analysis, held);
    if (study.looks_forward) study.flows = study.spread(analysis, 0, Aspect::edges).places;

    std::vector<Line> lines = columns.rows();
    const auto held_in = [](const Line& line) -> const Amount& { return line.amounts[held_column]; };
    const auto empty = std::ranges::stable_partition(lines, [&](const Line& line) { return held_in(line) > Amount{}; });
    std::ranges::stable_sort(lines.begin(), empty.begin(), std::greater{}, held_in);
    return {std::move(lines), by_policy.agreement().fraction(), finding_section(study, analysis, held)};
}

/// The parties that get a colour: up to five by what is held at the end, and then up to seven in all by what was
/// received.
std::vector<Origin> main_parties_of(const std::vector<Line>& lines) {
    std::vector<Origin> parties;
    for (const auto& [column, most] : {std::pair(held_column, 5U), std::pair(received_column, 7U)}) {
        std::vector<std::pair<double, Origin>> ranked;
        for (const Line& line : lines)
            if (line.key.named() && line.amounts[column] > Amount{})
                ranked.emplace_back(-static_cast<double>(line.amounts[column]), line.key);
        std::ranges::sort(ranked);
        for (const auto& [size, party] : ranked)
            if (parties.size() < most && std::ranges::count(parties, party) == 0) parties.push_back(party);
    }
    return parties;
}

std::vector<Amount> column_sums(std::span<const Line> lines, std::size_t columns) {
    std::vector<Amount> sums(columns);
    for (const Line& line : lines)
        for (std::size_t i = 0; i < columns; ++i) sums[i] += line.amounts[i];
    return sums;
}

} // namespace

Value parties_section(Study& study) {
    const std::vector<Policy> policies = compared_policies(study.context.plan->rules);
    const std::size_t columns = first_policy_column + policies.size();
    auto [lines, agreed, finding] = find_parties(study, policies);
    study.main_parties = main_parties_of(lines);

    const std::vector<Amount> wholes = column_sums(lines, columns);
    std::vector<Line> listed;
    std::vector<Line> rest;
    for (Line& line : lines) {
        const bool is_listed = listed.size() < study.context.plan->question.top.value_or(200) || !line.key.named() ||
                               std::ranges::count(study.main_parties, line.key) > 0;
        if (is_listed && line.key.named() && line.amounts[held_column] > Amount{})
            study.listed_parties.push_back(line.key);
        (is_listed ? listed : rest).push_back(std::move(line));
    }
    const auto amounts = [&](const std::vector<Amount>& all) {
        return json_array(all, [&](const Amount& amount) { return json_amount(study, amount); });
    };
    const auto row = [&](const Line& line) {
        return object_of({{"party", json_party(study, line.key)}, {"amounts", amounts(line.amounts)}});
    };
    return object_of({{"policies", json_array(policies, [](Policy policy) { return text_value(name_of(policy)); })},
                      {"rows", json_array(listed, row)},
                      {"unlisted", count_value(rest.size())},
                      {"rest", amounts(column_sums(rest, columns))},
                      {"wholes", amounts(wholes)},
                      {"agreed", Spelling::fraction(agreed)},
                      {"finding", finding}});
}

} // namespace cli
