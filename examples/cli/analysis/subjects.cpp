#include "analysis/subjects.hpp"

namespace cli {

VertexId Subjects::catch_up() {
    const VertexId first = looked_up_.value_or(0);
    if (looked_up_ == network_->vertices()) return first;
    if (!looked_up_)
        for (const auto& [name, amount] : names_->openings(*network_))
            if (const std::optional<VertexId> v = network_->vertex(name)) openings_.emplace_back(*v, amount);
    names_->add_roles(*network_, first, roles_);
    looked_up_ = static_cast<VertexId>(network_->vertices());
    vertices_ = names_->asked(*network_);
    origins_ = names_->origins(*network_);
    return first;
}

tinprov::Role Subjects::role(VertexId v) const {
    const auto found = roles_.find(v);
    return found == roles_.end() ? tinprov::Role{} : found->second;
}

std::vector<OpeningBalance> Subjects::openings() const {
    std::vector<OpeningBalance> balances;
    balances.reserve(openings_.size());
    for (const auto& [v, amount] : openings_)
        balances.push_back({v, role(v), parse_amount(amount).units<Wide>(network_->written_scale())});
    return balances;
}

} // namespace cli
