#include "verbs/series.hpp"

#include "verbs/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

namespace cli {

LabelMerger::LabelMerger(const Analysis& analysis)
    : network_(&analysis.network()), merges_(analysis.question().by_label),
      holders_(analysis.subjects().vertices().begin(), analysis.subjects().vertices().end()),
      origins_(analysis.subjects().origins().begin(), analysis.subjects().origins().end()) {}

VertexId LabelMerger::merged(VertexId v) const {
    const std::optional<NameId> label =
        merges_ ? network_->dataset().directory().find(network_->name(v)) : std::nullopt;
    return label ? first_label_id + *label : v;
}

Origin LabelMerger::origin(Origin origin) const {
    return origin.kind != Origin::Kind::vertex || origins_.contains(origin) ? origin
                                                                            : Origin::vertex(merged(origin.id));
}

Wide whole_of(const Analysis& analysis, VertexId v) {
    return analysis.question().received ? analysis.engines().totals()->account(v).received
                                        : analysis.engines()[0].balance(v);
}

std::vector<Holder> holders_of(const Analysis& analysis) {
    std::vector<Holder> holders;
    for (const VertexId v : analysis.subjects().vertices()) holders.push_back({v, v});
    if (!analysis.question().vertices.empty()) return holders;

    const LabelMerger merger(analysis);
    std::map<VertexId, Wide> of_label;
    for (VertexId v = 0; v < analysis.position().seen; ++v) {
        holders.push_back({merger.vertex(v), v});
        if (holders.back().id != v) of_label[holders.back().id] += whole_of(analysis, v);
    }
    if (!of_label.empty()) std::ranges::stable_sort(holders, {}, &Holder::id);
    std::ranges::stable_sort(holders, std::greater{}, [&](Holder holder) {
        return holder.id == holder.member ? whole_of(analysis, holder.id) : of_label.at(holder.id);
    });
    return holders;
}

/// What a window or a budget has forgotten always shows. Only what was received can be more than the whole.
void HoldingSeries::add(const Comparison& comparison, double whole,
                        const std::function<HoldingRecord(Origin key)>& blank) {
    constexpr double rounding = 1e-12;
    const Question& question = analysis_->question();
    const bool compares = analysis_->engines().policies() > 1;
    const bool may_exceed = question.received && question.verb == Verb::destinations;
    if (compares) agreement_ += comparison.agreement();
    TopFilter top(question, *answer_);
    for (Comparison::Row& row : comparison.rows()) {
        if (row.key != Origin::unknown() && !top.admits()) continue;
        const double share =
            (static_cast<double>(row.most()) - (compares ? static_cast<double>(row.least()) : 0)) / whole;
        HoldingRecord record = blank(row.key);
        record.amounts = std::move(row.amounts);
        record.share = compares && share < rounding ? 0 : std::min(share, may_exceed ? share : 1);
        answer_->add(record);
    }
}

void HoldingSeries::remark() const {
    if (agreement_.whole() == 0) return;
    const double part = agreement_.fraction();
    answer_->remark(about_asset(
        *analysis_, part > 1 - 1e-9
                        ? "the policies agree on all of this answer"
                        : fmt::format("the policies agree on {} of this answer, and the rest depends on the choice",
                                      Spelling::fraction(part).shown())));
}

} // namespace cli
