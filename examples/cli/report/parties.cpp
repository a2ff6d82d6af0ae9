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
#include <iterator>
#include <optional>
#include <span>

namespace cli {
namespace {

using Line = Comparison::Row;

// A line's amounts. The policies' follow.
constexpr std::size_t held_column = 0;
constexpr std::size_t received_column = 1;
constexpr std::size_t first_policy_column = 2;

constexpr std::size_t most_coloured = 7;

std::size_t most_listed(const Study& study) { return study.context.plan->question.top.value_or(200); }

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
    std::vector<Line> lines;  ///< What is held most comes first.
    std::vector<Amount> rest; ///< By column, of the parties that have no line.
    std::size_t count;        ///< With those.
    double agreed;            ///< The part on which the policies agree.
    Value finding;
};

std::vector<Origin> distinct(std::vector<Origin> parties) {
    std::ranges::sort(parties);
    parties.erase(std::ranges::unique(parties).begin(), parties.end());
    return parties;
}

/// In order: those that have no name, and those that are among the `most` largest of some column. No other can be
/// listed, and a proportional answer may have millions.
std::vector<Origin> large_parties(const std::vector<Shares>& columns, std::size_t most) {
    std::vector<Origin> parties;
    for (const Shares& column : columns) {
        std::vector<double> sizes;
        for (const auto& [party, quantity] : column)
            if (party.named()) sizes.push_back(static_cast<double>(quantity));
        if (sizes.size() > most)
            std::ranges::nth_element(sizes, sizes.begin() + static_cast<std::ptrdiff_t>(most), std::greater{});
        const double least = sizes.size() > most ? sizes[most] : 0;
        for (const auto& [party, quantity] : column)
            if (!party.named() || static_cast<double>(quantity) >= least) parties.push_back(party);
    }
    return distinct(std::move(parties));
}

std::size_t count_parties(const std::vector<Shares>& columns) {
    std::vector<Origin> parties;
    for (const Shares& column : columns) std::ranges::transform(column, std::back_inserter(parties), &Share::origin);
    return distinct(std::move(parties)).size();
}

/// A party that the shortest answer lacks adds nothing to the agreement, so all those count as one.
double agreement_of(std::span<const Shares> answers) {
    std::vector<Origin> common;
    std::ranges::transform(*std::ranges::min_element(answers, {}, &Shares::size), std::back_inserter(common),
                           &Share::origin);
    std::ranges::sort(common);
    tinprov::Comparison<std::optional<Origin>> comparison(answers.size());
    for (std::size_t i = 0; i < answers.size(); ++i)
        for (const auto& [party, quantity] : answers[i])
            comparison.add(i, std::ranges::binary_search(common, party) ? std::optional(party) : std::nullopt,
                           static_cast<double>(quantity));
    return comparison.agreement().fraction();
}

Parties parties_in(const std::vector<Shares>& columns, std::size_t most, Value finding) {
    const std::vector<Origin> large = large_parties(columns, most);
    Comparison table(columns.size());
    std::vector<Amount> rest(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i)
        for (const auto& [party, quantity] : columns[i]) {
            if (std::ranges::binary_search(large, party))
                table.add(i, party, quantity);
            else
                rest[i] += quantity;
        }
    std::vector<Line> lines = table.rows();
    const auto held_in = [](const Line& line) -> const Amount& { return line.amounts[held_column]; };
    const auto empty = std::ranges::stable_partition(lines, [&](const Line& line) { return held_in(line) > Amount{}; });
    std::ranges::stable_sort(lines.begin(), empty.begin(), std::greater{}, held_in);
    return {std::move(lines), std::move(rest), count_parties(columns),
            agreement_of(std::span(columns).subspan(first_policy_column)), std::move(finding)};
}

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

    const Shares held = parties_under(study, analysis, 0, Aspect::held);
    std::vector<Shares> columns{held};
    columns.push_back(parties_under(study, analysis, 0, Aspect::received));
    for (const std::size_t engine : engines)
        columns.push_back(engine == 0 ? held : parties_under(study, analysis, engine, Aspect::held));
    add_remarks(study, analysis, held);
    if (study.looks_forward) study.flows = study.spread(analysis, 0, Aspect::edges).places;
    return parties_in(columns, std::max(most_listed(study), most_coloured), finding_section(study, analysis, held));
}

/// The parties that get a colour: up to five by what is held at the end, and then up to seven in all by what was
/// received.
std::vector<Origin> main_parties_of(const std::vector<Line>& lines) {
    std::vector<Origin> parties;
    for (const auto& [column, most] :
         {std::pair(held_column, std::size_t{5}), std::pair(received_column, most_coloured)}) {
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

std::vector<Amount> with_lines(std::vector<Amount> sums, std::span<const Line> lines) {
    for (const Line& line : lines)
        for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += line.amounts[i];
    return sums;
}

} // namespace

Value parties_section(Study& study) {
    const std::vector<Policy> policies = compared_policies(study.context.plan->rules);
    auto [lines, small, count, agreed, finding] = find_parties(study, policies);
    study.main_parties = main_parties_of(lines);

    const std::vector<Amount> wholes = with_lines(small, lines);
    std::vector<Line> listed;
    std::vector<Line> rest;
    for (Line& line : lines) {
        const bool is_listed = listed.size() < most_listed(study) || !line.key.named() ||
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
                      {"unlisted", count_value(count - listed.size())},
                      {"rest", amounts(with_lines(small, rest))},
                      {"wholes", amounts(wholes)},
                      {"agreed", Spelling::fraction(agreed)},
                      {"finding", finding}});
}

} // namespace cli
