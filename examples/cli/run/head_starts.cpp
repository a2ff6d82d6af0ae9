#include "run/head_starts.hpp"

#include "base/side_by_side.hpp"

#include <algorithm>
#include <exception>
#include <functional>
#include <numeric>

namespace cli {
namespace {

/// The rows that a statement or an overdraft adds would move those of later assets. METIS, which finds clusters,
/// gives other answers when two threads call it at once.
bool allows_head_starts(const Plan& plan, const Dataset& data) {
    return plan.input.threads > 1 && plan.has_all_rows() && !plan.question.answers_on_the_way() && data.has_assets() &&
           data.shape().is_plain() && plan.input.overdrafts.empty() && !plan.rules.clusters;
}

std::size_t rows_in(const std::vector<const Network*>& networks) {
    return std::transform_reduce(networks.begin(), networks.end(), std::size_t{0}, std::plus{},
                                 std::mem_fn(&Network::size));
}

/// An asset that has most of the rows does better with all threads to itself.
bool is_worth_sharing(const std::vector<const Network*>& networks) {
    constexpr std::size_t few_rows = 20'000;
    const std::size_t rows = rows_in(networks);
    return rows > few_rows && 3 * std::ranges::max(networks, {}, &Network::size)->size() < 2 * rows;
}

} // namespace

void HeadStarts::advance(Analysis& analysis, ChunkSource& source) {
    constexpr std::size_t assets_a_thread = 16;
    if (!allows_head_starts(*context_.plan, source.dataset())) return;
    if (assets_left_ == 0) {
        std::vector<const Network*> networks = source.upcoming(assets_a_thread * context_.plan->input.threads);
        networks.insert(networks.begin(), &analysis.network());
        assets_left_ = networks.size();
        if (is_worth_sharing(networks)) track_side_by_side(networks);
    }
    --assets_left_;
    if (waiting_.empty()) return;
    std::optional<Analysis>& ahead = waiting_.front().analysis;
    claim_.set(claim_.bytes() - (ahead ? ahead->engines().memory_used() : 0));
    if (ahead && analysis.take_over_from(*ahead)) return waiting_.pop_front();
    waiting_.clear();
    claim_.set(0);
}

/// Half of the memory is shared evenly, and half by rows. The largest assets start first.
void HeadStarts::track_side_by_side(const std::vector<const Network*>& networks) {
    if (!plan_) plan_.emplace(*context_.plan).input.threads = 1;
    const std::size_t half = context_.memory->spare_bytes() / 2;
    const std::size_t for_each_row = half / rows_in(networks);
    for (const Network* network : networks)
        waiting_.emplace_back(
            RunMemory(network->dataset(), (half / networks.size()) + (for_each_row * network->size())));
    std::vector<std::size_t> order(networks.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::ranges::sort(order, std::greater{}, [&](std::size_t i) { return networks[i]->size(); });

    side_by_side(order.size(), context_.plan->input.threads, [&, plan = &*plan_](std::size_t turn) {
        auto& [memory, ahead] = waiting_[order[turn]];
        try {
            Analysis& analysis = ahead.emplace(Context{plan, context_.roles, context_.group, &silence_, &memory},
                                               *networks[order[turn]]);
            analysis.turn_to_chunk();
            analysis.advance_to(analysis.position().end);
        } catch (const std::exception&) {
            ahead.reset();
        }
    });
    for (const auto& [memory, ahead] : waiting_)
        claim_.set(claim_.bytes() + (ahead ? ahead->engines().memory_used() : 0));
}

} // namespace cli
