#include "verbs/cheap_bounds.hpp"

#include "verbs/series.hpp"

namespace cli {

bool CheapBounds::spend(std::size_t work) {
    has_given_up_ = has_given_up_ || work > work_left_;
    if (!has_given_up_) work_left_ -= work;
    return !has_given_up_;
}

void CheapBounds::find_members() {
    const VertexMerger merger(*analysis_);
    const std::vector<Origin>& asked = analysis_->subjects().origins();
    const std::set<Origin> wanted(asked.begin(), asked.end());
    const Rules& rules = analysis_->plan().rules;
    for (VertexId v = 0; v < analysis_->position().seen; ++v) {
        if (merger.vertex(v) != v && merger.is_wanted(v)) holders_[merger.vertex(v)].push_back(v);
        const Origin own = Origin::vertex(v);
        const bool is_named = !rules.selects() || analysis_->subjects().role(v).selected;
        if (merger.origin(own) != own && is_named && (wanted.empty() || wanted.contains(own)))
            origins_[merger.origin(own).id].push_back(own);
    }
}

std::optional<Bounds> CheapBounds::find(VertexId holder, Origin origin) {
    if (!origin.named() || has_given_up_) return std::nullopt;
    const bool merges_origins = origin.id >= first_label_id;
    if ((holder >= first_label_id || merges_origins) && holders_.empty() && origins_.empty()) find_members();
    const Network& network = analysis_->network();
    return find(holder >= first_label_id ? holders_[holder] : network.vertices_named(network.name(holder)),
                merges_origins ? origins_[origin.id] : std::vector{origin});
}

std::optional<Bounds> CheapBounds::find(const std::vector<VertexId>& holders, const std::vector<Origin>& origins) {
    constexpr std::size_t passes_to_start = 8; // Of two flows, before their first rounds.
    if (analysis_->network().links_assets()) return std::nullopt;
    if (origins != followed_ || !search_) {
        if (!spend(passes_to_start * analysis_->position().done)) return std::nullopt;
        try {
            followed_ = origins;
            search_.emplace(*analysis_, origins);
        } catch (const OutOfMemory&) {
            has_given_up_ = true;
            return std::nullopt;
        }
    }
    const BoundsEngine& graph = search_->graph();
    if (!spend(passes_to_start * graph.size())) return std::nullopt;
    const Bounds bounds = graph.bounds(holders, [&](double /*done*/) { return spend(2 * graph.size()); });
    return bounds.is_tight ? std::optional(bounds) : std::nullopt;
}

} // namespace cli
