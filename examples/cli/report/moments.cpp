// The balance over time.
#include "report/json.hpp"
#include "report/sections.hpp"
#include "verbs/namesakes.hpp"

#include <algorithm>
#include <set>

namespace cli {
namespace {

struct Moment {
    std::size_t rows;
    Amount whole;
    std::vector<Amount> bands; ///< One for each main party, and then the rest, and what is unknown.
};

/// The rows that may change the picture. The first stands for the opening balances too.
std::vector<std::size_t> changes_of(const Study& study, std::size_t end) {
    std::set<std::pair<VertexId, VertexId>> edges;
    for (const auto& [destination, quantity, source] : study.flows)
        edges.insert({{source, destination}, {source, tinprov::no_vertex}, {tinprov::no_vertex, destination}});
    const Network& network = *study.network;
    const auto first_twin = [&](VertexId v) { return v == tinprov::no_vertex ? v : network.first_twin(v); };
    const bool is_vertex = study.subject().kind == Origin::Kind::vertex;
    const bool has_openings = !study.context.roles->openings(*study.network).empty();
    std::vector<std::size_t> changes;
    for (std::size_t i = 0; i < end; ++i) {
        const auto [source, destination] = network.ends(i);
        const bool touches = is_vertex && (source == study.subject().id || destination == study.subject().id);
        const bool opens = i == 0 && has_openings;
        if (!touches && !opens && !edges.contains({first_twin(source), first_twin(destination)})) continue;
        i = network.whole_from(i + 1) - 1;
        changes.push_back(i);
    }
    return changes;
}

/// Evenly spaced, with the first and the last.
std::vector<std::size_t> some_of(const std::vector<std::size_t>& all, std::size_t most) {
    if (all.size() <= most) return all;
    std::vector<std::size_t> some(most);
    for (std::size_t i = 0; i < most; ++i) some[i] = all[i * (all.size() - 1) / (most - 1)];
    return some;
}

Moment moment_of(const Study& study, Analysis& analysis, std::size_t rows) {
    const std::vector<Origin>& parties = study.main_parties;
    analysis.advance_to(rows);
    Moment moment{rows, {}, std::vector<Amount>(parties.size() + 2)};
    const auto add = [&](Origin party, const Amount& quantity) {
        const auto index = static_cast<std::size_t>(std::ranges::find(parties, party) - parties.begin());
        Amount& band = party == Origin::unknown() ? moment.bands.back() : moment.bands[index];
        band += quantity;
        moment.whole += quantity;
    };
    if (study.looks_forward) {
        for (const Placed& place : study.spread(analysis, 0, Aspect::held).places)
            add(Origin::vertex(place.vertex), place.quantity);
    } else {
        for (const auto& [origin, quantity] : analysis.engines().shares(0, {study.subject().id}))
            add(by_name(*study.network, origin), quantity);
        moment.whole = Amount(analysis.engines()[0].balance(study.subject().id));
    }
    return moment;
}

} // namespace

/// Only the main parties are tracked by name, which is exact at any size. Forwards, each point costs a pass over the
/// vertices, so a large network gets fewer.
Value timeline_section(Study& study) {
    Question question = study.question(study.looks_forward ? Verb::destinations : Verb::timeline);
    if (!study.looks_forward)
        for (const Origin party : study.main_parties) question.origins.push_back(plain_text(study.spell.origin(party)));
    Pass pass(study.context, *study.network, study.plan(std::move(question), study.rules()));
    std::vector<std::size_t> changes = changes_of(study, pass.analysis().position().end);
    const std::size_t most =
        study.looks_forward ? std::clamp<std::size_t>(40'000'000 / (study.network->vertices() + 1), 30, 1000) : 2000;
    std::vector<Moment> moments;
    for (const std::size_t row : some_of(changes, most)) moments.push_back(moment_of(study, pass.analysis(), row + 1));
    const auto first = std::ranges::find_if(moments, [](const Moment& moment) { return moment.whole > Amount{}; });
    if (first != moments.end()) {
        std::erase_if(changes, [&](std::size_t row) { return row + 1 < first->rows; });
        moments.erase(moments.begin(), first);
    }
    if (!moments.empty() && moments.back().whole == Amount{})
        study.fullest_row =
            std::ranges::max(moments, {}, [](const Moment& moment) { return static_cast<double>(moment.whole); }).rows;

    const auto amount = [&](const Amount& quantity) { return json_amount(study, quantity); };
    const auto point = [&](const Moment& moment) {
        return object_of({{"time", json_time(study, (*study.network)[moment.rows - 1].time)},
                          {"whole", amount(moment.whole)},
                          {"bands", json_array(moment.bands, amount)}});
    };
    return object_of(
        {{"parties", json_array(study.main_parties, [&](Origin party) { return json_party(study, party); })},
         {"changes", count_value(changes.size())},
         {"points", json_array(moments, point)}});
}

} // namespace cli
