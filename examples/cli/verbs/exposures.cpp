#include "verbs/remarks.hpp"
#include "verbs/series.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace cli {
namespace {

struct Exposed {
    Amount quantity;
    bool is_terminal = true;
};

using ByHops = std::map<std::tuple<VertexId, Origin, std::size_t>, Exposed>;

/// The records of one vertex or one origin, and what their shares are of.
struct ExposureSeries {
    ByHops sums;
    double whole = 0;
};

void write_series(const ExposureSeries& series, const Question& question, Answer& answer) {
    std::vector<HoldingRecord> records;
    records.reserve(series.sums.size());
    for (const auto& [key, sum] : series.sums) {
        const auto& [vertex, origin, hops] = key;
        records.push_back({vertex,
                           origin,
                           {sum.quantity},
                           std::min(static_cast<double>(sum.quantity) / series.whole, 1.0),
                           question.verb == Verb::destinations ? std::optional(sum.is_terminal) : std::nullopt,
                           hops});
    }
    std::ranges::stable_sort(records, std::greater{},
                             [](const HoldingRecord& record) { return record.amounts.front(); });
    TopFilter top(question, answer);
    for (const HoldingRecord& record : records)
        if (top.admits()) answer.add(record);
}

} // namespace

/// Under destinations there is a series for each origin. Under origins there is one for each vertex, whose key is the
/// vertex as an `Origin`.
void exposures(Analysis& analysis, Answer& answer) {
    const Question& question = analysis.question();
    const Network& network = analysis.network();
    const std::vector<Origin>& origins = analysis.subjects().origins();
    const bool is_by_origin = question.verb == Verb::destinations;
    const std::string_view holds_nothing =
        question.origins.empty() ? "the vertices that are asked about hold nothing at that time"
                                 : "the vertices that are asked about hold nothing of those origins at that time";
    answer.begin(is_by_origin ? went_nowhere(analysis.question()) : holds_nothing);
    if (!question.origins.empty() && origins.empty()) return;

    using Key = std::pair<NameId, Origin>; // With its asset.
    const VertexMerger merger(analysis);
    std::map<Key, ExposureSeries> series;
    std::vector<Key> order;
    const auto add_whole = [&](Key key, double part) {
        if (!series.contains(key)) order.push_back(key);
        series[key].whole += part;
    };
    std::vector<VertexId> members;
    for (const auto [id, member, asset] : holders_of(analysis)) {
        members.push_back(member);
        if (!is_by_origin) add_whole({asset, Origin::vertex(id)}, static_cast<double>(whole_of(analysis, member)));
    }
    const auto spreads = is_by_origin ? analysis.engines().spreads(0, origins, Aspect::held) : std::vector<Spread>();
    for (std::size_t i = 0; i < spreads.size(); ++i)
        for (const Placed& place : spreads[i].places)
            add_whole({network.asset_of(place.vertex), merger.origin(origins[i])}, static_cast<double>(place.quantity));
    for (const Origin origin : origins)
        if (const auto why = why_nothing_from(analysis, origin)) answer.explain_emptiness(*why);

    for (const auto& [v, hops, share] : analysis.engines()[0].as<PathQueries>().exposures(members, origins)) {
        const Origin origin = merger.origin(share.origin);
        const Key key{network.asset_of(v), is_by_origin ? origin : Origin::vertex(merger.vertex(v))};
        Exposed& sum = series[key].sums[{merger.vertex(v), origin, hops}];
        sum = {sum.quantity + share.quantity, sum.is_terminal && analysis.subjects().role(v).terminal};
    }
    std::ranges::stable_sort(order, {}, &Key::first);
    for (const Key& key : order) {
        answer.turn_to_asset(key.first);
        write_series(series[key], question, answer);
    }
}

} // namespace cli
