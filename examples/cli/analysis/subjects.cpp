#include "analysis/subjects.hpp"

#include "base/text.hpp"

namespace cli {
namespace {

bool holds(const Network& network, VertexId v, std::string_view asset) {
    const std::optional<std::string_view> own = network.dataset().asset_name(network.asset_of(v));
    return !network.links_assets() || !own || is_same_name(*own, asset);
}

} // namespace

VertexId Subjects::catch_up() {
    const VertexId first = looked_up_.value_or(0);
    if (looked_up_ == network_->vertices()) return first;
    if (!looked_up_)
        for (const auto& [name, amount, asset] : names_->openings(*network_))
            for (const VertexId v : network_->vertices_named(name))
                if (holds(*network_, v, asset)) openings_.emplace_back(v, amount);
    names_->add_roles(*network_, first, roles_);
    for (VertexId v = first; network_->has_terminals() && v < network_->vertices(); ++v)
        if (network_->is_terminal(v)) roles_[v].terminal = true;
    looked_up_ = static_cast<VertexId>(network_->vertices());
    vertices_ = names_->asked(*network_);
    origins_ = names_->origins(*network_);
    return first;
}

tinprov::Role Subjects::role(VertexId v) const {
    const auto found = roles_.find(v);
    tinprov::Role own = found == roles_.end() ? tinprov::Role{} : found->second;
    own.terminal = own.terminal || is_direct_;
    return own;
}

tinprov::Role Subjects::role(VertexId v, Policy policy) const {
    tinprov::Role own = role(v);
    if (policy == Policy::libr) own.priority = names_->libr_priority(network_->name(v), own);
    return own;
}

std::vector<VertexId> Subjects::with_roles(std::size_t first, std::size_t end) const {
    std::vector<VertexId> found;
    for (auto v = static_cast<VertexId>(first); is_direct_ && v < end; ++v) found.push_back(v);
    for (auto next = roles_.lower_bound(static_cast<VertexId>(first));
         !is_direct_ && next != roles_.end() && next->first < end; ++next)
        found.push_back(next->first);
    return found;
}

std::vector<OpeningBalance> Subjects::openings() const {
    std::vector<OpeningBalance> balances;
    balances.reserve(openings_.size());
    for (const auto& [v, amount] : openings_)
        balances.push_back({v, role(v), parse_amount(amount).units<Wide>(network_->written_scale())});
    return balances;
}

} // namespace cli
