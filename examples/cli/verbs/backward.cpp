// The verbs that start from a vertex, and say what it has.
#include "verbs/namesakes.hpp"
#include "verbs/remarks.hpp"
#include "verbs/series.hpp"
#include "verbs/verbs.hpp"

#include <tinprov/algorithm/via.hpp>

#include <algorithm>
#include <numeric>
#include <set>

namespace cli {
namespace {

std::vector<Origin> sorted_origins(const Analysis& analysis) {
    std::vector<Origin> origins = analysis.subjects().origins();
    std::ranges::sort(origins);
    return origins;
}

/// The holders that have something to show. For those that have nothing, it gives the answer the reason.
std::vector<Holder> holders_with_any(const Analysis& analysis, Answer& answer) {
    const Subjects& asked = analysis.subjects();
    if (!analysis.question().origins.empty() && asked.origins().empty()) return {};
    for (const Origin origin : asked.origins())
        if (const auto why = why_nothing_from(analysis, origin)) answer.explain_emptiness(*why);
    std::vector<Holder> holders = holders_of(analysis);
    std::erase_if(holders, [&](Holder holder) {
        if (whole_of(analysis, holder.member) > 0) return false;
        if (const auto why = asked.vertices().empty() ? std::nullopt : why_nothing_at(analysis, holder.member))
            answer.explain_emptiness(*why);
        return true;
    });
    return holders;
}

std::string_view why_no_origins(const Plan& plan) {
    if (plan.rules.shard.count > 1) return "none of this shard's origins has reached the vertices that are asked about";
    if (plan.question.received)
        return plan.question.origins.empty() ? "nothing has arrived there by that time"
                                             : "the vertices that are asked about have received nothing of that origin";
    if (!plan.question.origins.empty())
        return "the vertices that are asked about have nothing of that origin; for what only passed through, give "
               "--received";
    return "nothing is held there at that time; --received shows what arrived, and the verb timeline what was held";
}

/// By policy, and then by holder.
std::vector<std::vector<Shares>> ask_about(std::span<const Holder> holders, Analysis& analysis) {
    std::vector<std::vector<Shares>> answers;
    for (std::size_t policy = 0; policy < analysis.engines().policies(); ++policy) {
        for (const Holder holder : holders)
            analysis.engines().ask(policy, {holder.member, analysis.question().received});
        answers.push_back(analysis.engines().answers(policy));
    }
    return answers;
}

void write_origins(std::span<const Holder> holders, const VertexMerger& merger, Analysis& analysis, Answer& answer) {
    constexpr std::size_t at_once = 64;
    const std::vector<Origin> wanted = sorted_origins(analysis);
    const std::size_t policies = analysis.engines().policies();
    HoldingSeries series(analysis, answer);
    OverdraftRemark overdrafts(analysis);
    std::vector<std::vector<Shares>> answers;
    Comparison comparison(policies);
    Wide whole;
    for (std::size_t i = 0; i < holders.size(); ++i) {
        if (i % at_once == 0) answers = ask_about(holders.subspan(i, std::min(at_once, holders.size() - i)), analysis);
        whole += whole_of(analysis, holders[i].member);
        for (std::size_t policy = 0; policy < policies; ++policy) {
            for (const auto& [origin, quantity] : answers[policy][i % at_once]) {
                if (!wanted.empty() && origin != Origin::unknown() && !std::ranges::binary_search(wanted, origin))
                    continue;
                overdrafts.count(origin, static_cast<double>(quantity));
                comparison.add(policy, merger.origin(origin), quantity);
            }
        }
        if (i + 1 < holders.size() && holders[i + 1].id == holders[i].id) continue;
        series.add(std::exchange(comparison, Comparison(policies)), static_cast<double>(std::exchange(whole, {})),
                   [&](Origin origin) { return HoldingRecord{holders[i].id, origin}; });
    }
    if (!holders.empty()) series.remark(holders.front().asset);
    if (const auto remark = overdrafts.text()) answer.remark(*remark);
}

/// A vertex that only later rows name has no record, unless it is asked about.
void write_balances(std::vector<Holder> holders, const Analysis& analysis, Answer& answer) {
    const bool has_list = !analysis.subjects().vertices().empty();
    const auto is_merged = [](Holder holder) { return holder.id != holder.member; };
    if (analysis.question().top && has_list && std::ranges::none_of(holders, is_merged))
        std::ranges::stable_sort(holders, std::greater{}, [&](Holder holder) { return whole_of(analysis, holder.id); });
    TopFilter top(analysis.question(), answer);
    Account sums;
    Wide owed;
    for (std::size_t i = 0; i < holders.size(); ++i) {
        const auto [id, member, asset] = holders[i];
        const auto [received, sent, born] = analysis.engines().totals()->account(member);
        sums = {sums.received + received, sums.sent + sent, sums.born + born};
        owed += analysis.owed(member);
        if (i + 1 < holders.size() && holders[i + 1].id == id) continue;
        const std::uint32_t group = analysis.subjects().role(id).group;
        const Origin shown_group = group == tinprov::Grouped::none ? Origin::other() : Origin::group(group);
        if ((has_list || sums.received + sums.born + owed > 0) && top.admits())
            answer.add(AccountRecord{id, sums, shown_group, owed});
        sums = {};
        owed = {};
    }
}

} // namespace

void origins(Analysis& analysis, Answer& answer) {
    answer.begin(why_no_origins(analysis.plan()));
    if (const auto why = why_no_bounds(analysis)) answer.remark(*why);
    const VertexMerger merger(analysis);
    for (const auto& [asset, holders] :
         by_asset(analysis.network(), holders_with_any(analysis, answer), &Holder::member)) {
        answer.turn_to_asset(asset);
        write_origins(holders, merger, analysis, answer);
    }
}

void balances(Analysis& analysis, Answer& answer) {
    const bool is_first_shard = analysis.plan().rules.shard.index == 0;
    answer.begin(is_first_shard ? "no interaction names that vertex"
                                : "only the first shard prints the balances; give --shard 1/N");
    if (!is_first_shard) return;
    for (auto& [asset, holders] : by_asset(analysis.network(), holders_of(analysis), &Holder::member)) {
        answer.turn_to_asset(asset);
        write_balances(std::move(holders), analysis, answer);
    }
}

void paths(Analysis& analysis, Answer& answer) {
    const bool has_via = !analysis.question().via.empty();
    const std::vector<VertexId> stops = analysis.context().roles->via(analysis.network());
    const std::set via(stops.begin(), stops.end());
    answer.begin(has_via ? "no lot that is held there has passed through --via" : why_no_origins(analysis.plan()));

    const std::vector<Origin> wanted = sorted_origins(analysis);
    OverdraftRemark overdrafts(analysis);
    for (const auto [id, v, asset] : holders_with_any(analysis, answer)) {
        answer.turn_to_asset(asset);
        const Lots lots = analysis.engines().lots(v, wanted);
        std::vector<std::size_t> order(lots.shares.size());
        std::iota(order.begin(), order.end(), std::size_t{0});
        std::ranges::stable_sort(order, [&](std::size_t i, std::size_t j) { // Largest first, and then by origin.
            const Share& a = lots.shares[i];
            const Share& b = lots.shares[j];
            return a.quantity != b.quantity ? a.quantity > b.quantity : a.origin < b.origin;
        });
        TopFilter top(analysis.question(), answer);
        for (const std::size_t i : order) {
            if (has_via && !tinprov::passes_through(lots.path(i), via)) continue;
            overdrafts.count(lots.shares[i].origin, static_cast<double>(lots.shares[i].quantity));
            if (top.admits()) answer.add(LotRecord{v, lots.shares[i], without_twins(analysis.network(), lots.path(i))});
        }
    }
    if (const auto remark = overdrafts.text()) answer.remark(*remark);
}

} // namespace cli
