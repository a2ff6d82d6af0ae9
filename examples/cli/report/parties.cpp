// The table of origins or holders, under the chosen policy and under each.
#include "inquiry/plan.hpp"
#include "report/json.hpp"
#include "report/sections.hpp"
#include "report/side.hpp"
#include "verbs/lines.hpp"
#include "verbs/remarks.hpp"

#include <algorithm>
#include <functional>
#include <span>

namespace cli {
namespace {

// A line's amounts. The policies' follow.
constexpr std::size_t held_column = 0;
constexpr std::size_t received_column = 1;
constexpr std::size_t first_policy_column = 2;

/// One column for each policy of the inquiry, from `column` on.
void add_terms(const Study& study, Inquiry& inquiry, std::size_t column, std::vector<Term>& terms) {
    const bool received = column == received_column;
    if (study.looks_forward) {
        const auto aspect = received ? Spread::Aspect::received : Spread::Aspect::held;
        for (const std::vector<Spread>& spreads : inquiry.engines().spreads({&study.subject, 1}, aspect)) {
            for (const Placed& place : spreads.front().places)
                terms.push_back({Origin::vertex(place.vertex), column, place.quantity});
            ++column;
        }
        return;
    }
    inquiry.engines().ask(study.subject.id, received);
    for (const std::vector<Portions>& answers : inquiry.engines().answers()) {
        for (const auto& [origin, quantity] : answers.front()) terms.push_back({origin, column, quantity});
        ++column;
    }
}

void add_held(Study& study, Verb verb, std::vector<Term>& terms) {
    Side side(study.context, *study.network, verb, [](Request& request) { request.quiet = false; });
    Inquiry& inquiry = side.finished();
    add_terms(study, inquiry, held_column, terms);
    Overdrafts overdrafts(inquiry);
    for (const Term& term : terms)
        overdrafts.count(study.looks_forward ? study.subject : term.key, to_double(term.quantity));
    if (const auto remark = overdrafts.remark()) study.remarks.push_back(*remark);
    if (terms.empty()) {
        const auto why = study.looks_forward ? why_nothing_from(inquiry, study.subject, true)
                                             : why_nothing_at(inquiry, study.subject.id);
        if (why) study.remarks.push_back(*why);
    } else if (study.looks_forward && !inquiry.request().rules.terminals.empty()) {
        const auto spreads = inquiry.engines().spreads({&study.subject, 1}, Spread::Aspect::held);
        study.remarks.push_back(held_at_terminals(inquiry, study.subject, spreads.front().front()));
    }
}

void add_received(Study& study, Verb verb, std::vector<Term>& terms) {
    Side side(study.context, *study.network, verb, [](Request& request) { request.received = true; });
    add_terms(study, side.finished(), received_column, terms);
    if (study.looks_forward)
        study.flows =
            side.inquiry().engines().spreads({&study.subject, 1}, Spread::Aspect::edges).front().front().places;
}

std::vector<Policy> add_policies(const Study& study, Verb verb, std::vector<Term>& terms) {
    Side side(study.context, *study.network, verb, [](Request& request) {
        request.rules.policy = Policy::all;
        request.rules.window = request.rules.budget = std::nullopt;
    });
    add_terms(study, side.finished(), first_policy_column, terms);
    return policies_of(side.inquiry().request().rules);
}

/// The largest at the end, and then the largest that passed through.
std::vector<Origin> main_parties_of(const std::vector<Line>& lines) {
    std::vector<Origin> parties;
    for (const auto& [column, most] : {std::pair(held_column, 5U), std::pair(received_column, 7U)}) {
        std::vector<std::pair<double, Origin>> ranked;
        for (const Line& line : lines)
            if (line.key.named() && to_double(line.quantities[column]) > 0)
                ranked.emplace_back(-to_double(line.quantities[column]), line.key);
        std::ranges::sort(ranked);
        for (const auto& [size, party] : ranked)
            if (parties.size() < most && std::ranges::count(parties, party) == 0) parties.push_back(party);
    }
    return parties;
}

std::vector<Amount> column_sums(std::span<const Line> lines, std::size_t columns) {
    std::vector<Amount> sums(columns);
    for (const Line& line : lines)
        for (std::size_t i = 0; i < columns; ++i) sums[i] = sum(sums[i], line.quantities[i]);
    return sums;
}

} // namespace

Cell parties_section(Study& study) {
    const Verb verb = study.looks_forward ? Verb::destinations : Verb::origins;
    std::vector<Term> terms;
    add_held(study, verb, terms);
    add_received(study, verb, terms);
    const std::vector<Policy> policies = add_policies(study, verb, terms);
    const std::size_t columns = first_policy_column + policies.size();

    std::vector<Line> lines = lines_of(std::move(terms), columns);
    std::ranges::stable_sort(lines, std::greater{},
                             [](const Line& line) { return to_double(line.quantities[held_column]); });
    study.main_parties = main_parties_of(lines);
    double agreed = 0;
    for (const Line& line : lines)
        agreed += to_double(std::ranges::min(std::span(line.quantities).subspan(first_policy_column), {}, to_double));

    const std::vector<Amount> wholes = column_sums(lines, columns);
    std::vector<Line> listed;
    std::vector<Line> rest;
    for (Line& line : lines) {
        const bool is_listed = listed.size() < study.context.request->top.value_or(200) || !line.key.named() ||
                               std::ranges::count(study.main_parties, line.key) > 0;
        (is_listed ? listed : rest).push_back(std::move(line));
    }
    const auto amounts = [&](const std::vector<Amount>& all) {
        return json_array(all, [&](const Amount& amount) { return json_amount(study, amount); });
    };
    const auto row = [&](const Line& line) {
        return json_object({{"party", json_party(study, line.key)}, {"amounts", amounts(line.quantities)}});
    };
    return json_object(
        {{"policies", json_array(policies, [](Policy policy) { return Cell::text(std::string(name_of(policy))); })},
         {"rows", json_array(listed, row)},
         {"unlisted", json_count(rest.size())},
         {"rest", amounts(column_sums(rest, columns))},
         {"wholes", amounts(wholes)},
         {"agreed", Spelling::share(agreed == 0 ? 0 : agreed / to_double(wholes[first_policy_column]))}});
}

} // namespace cli
