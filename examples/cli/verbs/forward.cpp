// The verbs that start from an origin, and say where it went.
#include "verbs/lines.hpp"
#include "verbs/remarks.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace cli {
namespace {

constexpr std::string_view went_nowhere = "nothing of that origin is found there; if nothing was born at it, follow "
                                          "its payments with --mark, and for what only passed through see --received";

/// By policy and origin, with the remarks that go with them.
std::vector<std::vector<Spread>> spreads_of(const Inquiry& inquiry, Spread::Aspect aspect, Answer& answer) {
    if (inquiry.request().rules.forgets())
        inquiry.notes().warn(
            "a window or a budget forgets origins, so these are lower bounds; without it they are exact");
    auto spreads = inquiry.engines().spreads(inquiry.origins(), aspect);
    Overdrafts overdrafts(inquiry);
    for (std::size_t i = 0; const Origin origin : inquiry.origins()) {
        const double whole = spreads.front()[i++].whole;
        if (whole > 0) overdrafts.count(origin, whole);
        if (const auto why = why_nothing_from(inquiry, origin, whole == 0)) answer.explain_emptiness(*why);
    }
    if (const auto remark = overdrafts.remark()) answer.remark(*remark);
    return spreads;
}

struct Holders {
    std::vector<Term> terms;
    std::set<VertexId> not_terminal;
    double whole = 0; ///< What their shares are of.
};

/// Of the inquiry's origin with this index, under every policy.
Holders holders_of(const Inquiry& inquiry, const Merger& merger, const std::vector<std::vector<Spread>>& spreads,
                   std::size_t index) {
    Holders holders;
    for (std::size_t policy = 0; policy < spreads.size(); ++policy) {
        holders.whole = std::max(holders.whole, spreads[policy][index].whole);
        for (const Placed& place : spreads[policy][index].places) {
            if (!inquiry.request().vertices.empty() && !merger.is_asked(place.vertex)) continue;
            holders.terms.push_back({Origin::vertex(merger.vertex(place.vertex)), policy, place.quantity});
            if (!inquiry.role(place.vertex).terminal) holders.not_terminal.insert(holders.terms.back().key.id);
        }
    }
    const Origin origin = inquiry.origins()[index];
    if (inquiry.request().rules.forgets() && origin.kind == Origin::Kind::vertex)
        holders.whole = static_cast<double>(inquiry.engines().totals()->account(origin.id).born);
    return holders;
}

} // namespace

void destinations(Inquiry& inquiry, Answer& answer) {
    const Request& request = inquiry.request();
    Quantities quantities(inquiry);
    std::vector<std::string_view> fields{"vertex", "origin", "kind"};
    quantities.add_fields(fields);
    fields.emplace_back("terminal");
    answer.begin(fields, went_nowhere);

    const Spelling& spell = inquiry.spell();
    const Merger merger(inquiry);
    const auto spreads =
        spreads_of(inquiry, request.received ? Spread::Aspect::received : Spread::Aspect::held, answer);
    TopFilter top(request, answer);
    for (std::size_t i = 0; i < inquiry.origins().size(); ++i) {
        const Origin origin = inquiry.origins()[i];
        auto [terms, not_terminal, whole] = holders_of(inquiry, merger, spreads, i);
        if (request.format == Format::table && !request.rules.terminals.empty() && !request.received &&
            spreads.size() == 1 && !spreads.front()[i].places.empty())
            answer.remark(held_at_terminals(inquiry, origin, spreads.front()[i]));
        top.start_series();
        for (const Line& line : lines_of(std::move(terms), spreads.size())) {
            quantities.count(line);
            if (!top.admits()) continue;
            std::vector record{spell.vertex(line.key.id), spell.origin(origin), Spelling::kind(origin)};
            quantities.add_cells(line, whole, record);
            record.push_back(Cell::truth(!not_terminal.contains(line.key.id)));
            answer.add(std::move(record));
        }
    }
    quantities.remark(answer);
}

void flows(Inquiry& inquiry, Answer& answer) {
    const Request& request = inquiry.request();
    const bool is_for_gephi = request.format == Format::csv;
    std::vector<std::string_view> fields{"source", "destination", "quantity"};
    if (is_for_gephi) fields.insert(fields.end(), {"target", "weight"});
    answer.begin(fields, went_nowhere);

    const Merger merger(inquiry);
    const auto merged = [&](VertexId v) { return merger.origin(Origin::vertex(v)).id == v ? v : merger.vertex(v); };
    const auto spreads = spreads_of(inquiry, Spread::Aspect::edges, answer);
    std::map<std::pair<VertexId, VertexId>, Amount> sums;
    for (const Spread& spread : spreads.front()) {
        for (const auto& [destination, quantity, source] : spread.places) {
            if (!request.vertices.empty() && !merger.is_asked(source) && !merger.is_asked(destination)) continue;
            const auto [edge, is_new] = sums.try_emplace({merged(source), merged(destination)}, quantity);
            if (!is_new) edge->second = sum(edge->second, quantity);
        }
    }

    std::vector<std::pair<std::pair<VertexId, VertexId>, Amount>> edges(sums.begin(), sums.end());
    std::ranges::stable_sort(edges, [](const auto& a, const auto& b) { return a.second > b.second; });
    const Spelling& spell = inquiry.spell();
    TopFilter top(request, answer);
    for (const auto& [ends, quantity] : edges) {
        if (!top.admits()) continue;
        std::vector record{spell.vertex(ends.first), spell.vertex(ends.second), spell.amount(quantity)};
        if (is_for_gephi) record.insert(record.end(), {record[1], record[2]});
        answer.add(std::move(record));
    }
}

} // namespace cli
