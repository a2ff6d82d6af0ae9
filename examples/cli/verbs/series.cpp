#include "verbs/series.hpp"

#include "verbs/namesakes.hpp"
#include "verbs/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

namespace cli {

VertexMerger::VertexMerger(const Analysis& analysis)
    : analysis_(&analysis), holders_(analysis.subjects().vertices().begin(), analysis.subjects().vertices().end()) {
    const auto is_named = [&](VertexId v) {
        return !analysis.plan().named_by_label.contains(std::string(analysis.network().name(v)));
    };
    for (const VertexId v : holders_)
        if (is_named(v)) named_holders_.insert(v);
    for (const Origin origin : analysis.subjects().origins())
        if (origin.kind == Origin::Kind::vertex && is_named(origin.id)) named_origins_.insert(origin);
}

bool VertexMerger::is_wanted(VertexId v) const {
    const Question& question = analysis_->question();
    return (question.vertices.empty() || holders_.contains(v)) &&
           (!question.terminals_only || analysis_->subjects().role(v).terminal);
}

VertexId VertexMerger::vertex(VertexId v) const {
    const VertexId first = analysis_->network().first_twin(v);
    return named_holders_.contains(v) ? first : merged(first);
}

VertexId VertexMerger::merged(VertexId v) const {
    if (analysis_->question().by_group) {
        const std::uint32_t group = analysis_->subjects().role(v).group;
        return group == tinprov::Grouped::none ? v : first_group_id + group;
    }
    const Network& network = analysis_->network();
    const std::optional<NameId> label =
        analysis_->question().by_label ? network.dataset().directory().find(network.name(v)) : std::nullopt;
    return label ? first_label_id + *label : v;
}

Origin VertexMerger::origin(Origin origin) const {
    const bool stays = origin.kind != Origin::Kind::vertex || named_origins_.contains(origin);
    origin = by_name(analysis_->network(), origin);
    return stays ? origin : Origin::vertex(merged(origin.id));
}

Wide whole_of(const Analysis& analysis, VertexId v) {
    return analysis.question().received ? analysis.engines().totals()->account(v).received
                                        : analysis.engines().balance(v);
}

std::vector<Holder> holders_of(const Analysis& analysis) {
    const VertexMerger merger(analysis);
    const Network& network = analysis.network();
    std::vector<Holder> holders;
    std::map<std::pair<NameId, VertexId>, Wide> of_others; // By asset and id: of the members that have another id.
    const auto add = [&](VertexId v) {
        if (!merger.is_wanted(v) || network.is_turning(v)) return;
        const Holder& holder = holders.emplace_back(Holder{merger.vertex(v), v, network.asset_of(v)});
        if (holder.id != v) of_others[{holder.asset, holder.id}] += whole_of(analysis, v);
    };
    const bool has_list = !analysis.question().vertices.empty();
    for (const VertexId v : analysis.subjects().vertices()) add(v);
    for (VertexId v = 0; !has_list && v < analysis.position().seen; ++v) add(v);
    if (!of_others.empty()) std::ranges::stable_sort(holders, {}, &Holder::id);
    if (!has_list || !of_others.empty())
        std::ranges::stable_sort(holders, std::greater{}, [&](Holder holder) {
            const Wide own = holder.id < first_label_id ? whole_of(analysis, holder.id) : Wide{};
            const auto others = of_others.find({holder.asset, holder.id});
            return others == of_others.end() ? own : own + others->second;
        });
    if (network.links_assets()) std::ranges::stable_sort(holders, {}, &Holder::asset);
    return holders;
}

/// Removes the amounts of `libr` from a comparison and returns them. The spread, the order and the agreement then do
/// not depend on whether origins are followed.
std::map<Origin, Amount> HoldingSeries::take_libr(Comparison& comparison) const {
    std::map<Origin, Amount> libr;
    const std::size_t last = analysis_->engines().policies() - 1;
    if (last == 0 || analysis_->engines().kinds()[last].policy != Policy::libr) return libr;
    for (const auto& [key, amounts] : std::exchange(comparison, Comparison(last)).rows()) {
        libr[key] = amounts[last];
        for (std::size_t policy = 0; policy < last; ++policy) comparison.add(policy, key, amounts[policy]);
    }
    return libr;
}

/// --top never hides the origin unknown. A share can exceed 1 only under destinations --received, where one quantity
/// may arrive several times.
void HoldingSeries::add(Comparison comparison, double whole, const std::function<HoldingRecord(Origin key)>& blank) {
    constexpr double rounding = 1e-12;
    const Question& question = analysis_->question();
    const bool compares = analysis_->engines().policies() > 1;
    const bool may_exceed = question.received && question.verb == Verb::destinations;
    const std::map<Origin, Amount> libr = take_libr(comparison);
    if (compares) agreement_ += comparison.agreement();
    TopFilter top(question, *answer_);
    for (Comparison::Row& row : comparison.rows()) {
        const auto amount = libr.find(row.key);
        if (amount != libr.end() && (amount->second > row.most() || row.least() > amount->second))
            has_libr_apart_ = true;
        if (row.key != Origin::unknown() && !top.admits()) continue;
        const double share =
            (static_cast<double>(row.most()) - (compares ? static_cast<double>(row.least()) : 0)) / whole;
        HoldingRecord record = blank(row.key);
        record.amounts = std::move(row.amounts);
        record.share = compares && share < rounding ? 0 : std::min(share, may_exceed ? share : 1);
        if (amount != libr.end()) record.libr = amount->second;
        if (analysis_->plan().shows_bounds) record.bounds = bounds_.find(record.vertex, record.origin);
        answer_->add(record);
    }
}

void HoldingSeries::remark(NameId asset) const {
    if (bounds_.has_given_up())
        answer_->remark(
            "least and most are left empty where they would take long to compute; the verb bounds computes them");
    if (agreement_.whole() == 0) return;
    const double part = agreement_.fraction();
    const std::string extent = part > 1 - 1e-9 ? "all of this answer"
                                               : fmt::format("{} of this answer, and the rest depends on the choice",
                                                             Spelling::fraction(part).shown());
    answer_->remark(about_asset(*analysis_, asset,
                                has_libr_apart_
                                    ? "libr lies outside the spread of the other policies, which agree on " + extent
                                    : "the policies agree on " + extent));
}

} // namespace cli
