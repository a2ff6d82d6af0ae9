#include "analysis/bounds_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace cli {

std::vector<Origin> births_of(const Analysis& analysis, std::span<const Origin> origins) {
    std::vector<Origin> births;
    std::set<std::uint32_t> groups;
    for (const Origin origin : origins) {
        if (origin.kind == Origin::Kind::group)
            groups.insert(origin.id);
        else
            births.push_back(origin);
    }
    if (groups.empty()) return births;
    for (const VertexId v : analysis.subjects().with_roles(0, analysis.network().vertices()))
        if (groups.contains(analysis.subjects().role(v).group)) births.push_back(Origin::vertex(v));
    return births;
}

BoundsSearch::BoundsSearch(const Analysis& analysis, std::span<const Origin> origins)
    : graph_(BoundsEngine::make(analysis.network().width())), claim_(*analysis.context().memory) {
    const Network& network = analysis.network();
    const Subjects& subjects = analysis.subjects();
    const std::optional<WrittenTime>& since = analysis.plan().rules.born_since;
    const std::size_t end = analysis.position().done;
    const std::size_t early = since ? network.count_before(network.dataset().instant("--born-since", *since)) : 0;

    for (const VertexId v : subjects.with_roles(0, network.vertices())) graph_->assign(v, subjects.role(v));
    if (!since) graph_->follow(births_of(analysis, origins));
    for (const OpeningBalance& opening : subjects.openings()) graph_->open(opening.vertex, opening.quantity);
    feed(analysis, {0, std::min(early, end)});
    if (since) graph_->follow(births_of(analysis, origins));
    feed(analysis, {std::min(early, end), end});
}

void BoundsSearch::feed(const Analysis& analysis, RowRange rows) {
    constexpr std::size_t with_its_flows = 4;
    analysis.network().for_each_batch(analysis.network().width(), rows.first, rows.end, [&](const Batch& batch) {
        graph_->process(batch);
        claim_.set(with_its_flows * graph_->memory_used());
        if (analysis.context().memory->spare_bytes() == 0)
            throw OutOfMemory(fmt::format("bounds would need more than {}. These need less: an earlier --at, or a "
                                          "--terminal for each large service",
                                          analysis.plan().input.memory.text()));
    });
}

} // namespace cli
