#include "plan/vertex_roles.hpp"

#include "engine/clusters.hpp"

#include <algorithm>
#include <set>

namespace cli {

VertexRoles::VertexRoles(const Plan& plan)
    : plan_(&plan), asked_(plan.question.vertices), via_(plan.question.via), goals_(plan.question.goals),
      leave_last_(plan.rules.leave_last), origins_(plan.question.origins),
      followed_origins_(plan.rules.followed.origins), followed_receivers_(plan.rules.followed.receivers) {
    const Rules& rules = plan.rules;
    for (const std::string& mark : plan.input.names_of_marks()) marks_.intern(mark);
    mark_priorities_.resize(rules.priorities.is_given() ? marks_.size() : 0);
    for (const std::string& name : rules.leave_last) role_to_set(name);
    for (const std::string& name : plan.narrows ? plan.question.origins : rules.select)
        role_to_set(name).selected = true;
    for (const std::string& name : rules.terminals) role_to_set(name).terminal = true;
    if (!plan.input.columns.fee.empty()) role_to_set(fees_vertex).terminal = true;
    for (const auto& [name, group] : rules.groups.rows) role_to_set(name).group = groups_.intern(group);
    for (const auto& [name, priority] : rules.priorities.rows) {
        const std::optional<NameId> mark = marks_.find(name);
        (mark ? mark_priorities_[*mark] : role_to_set(name).priority) = priority;
    }
    for (std::size_t row = 0; const auto& [name, opening] : rules.openings.rows) {
        const NameId asset = opening_assets_.intern(plan.input.has_assets() ? opening.second : "");
        opening_rows_.resize(opening_assets_.size());
        opening_rows_[asset].push_back(row++);
    }
}

tinprov::Role& VertexRoles::role_to_set(std::string_view name) {
    const NameId id = names_.intern(name);
    roles_.resize(names_.size());
    return roles_[id];
}

tinprov::Role VertexRoles::role(std::string_view name) const {
    const std::optional<NameId> id = names_.find(name);
    return id ? roles_[*id] : tinprov::Role{};
}

std::vector<double> VertexRoles::mark_priorities(Policy policy) const {
    if (policy != Policy::libr) return mark_priorities_;
    std::vector<double> priorities;
    priorities.reserve(marks_.size());
    for (NameId id = 0; id < marks_.size(); ++id)
        priorities.push_back(leave_last_.names().find(marks_.name(id)) ? -1 : 0);
    return priorities;
}

double VertexRoles::libr_priority(std::string_view name, const tinprov::Role& role) const {
    if (!plan_->rules.has_groups()) return leave_last_.names().find(name) && !is_mark(name) ? -1 : 0;
    const bool has_group = role.group != tinprov::Grouped::none;
    return has_group && leave_last_.names().find(name_of(tinprov::Origin::group(role.group))) ? -1 : 0;
}

/// Loops over the new vertices or over the names with roles, whichever are fewer.
void VertexRoles::add_roles(const Network& network, VertexId first, std::map<VertexId, tinprov::Role>& roles) const {
    if (network.vertices() - first < names_.size()) {
        for (VertexId v = first; v < network.vertices(); ++v)
            if (const std::optional<NameId> id = names_.find(network.name(v))) roles[v] = roles_[*id];
        return;
    }
    for (NameId id = 0; id < names_.size(); ++id)
        for (const VertexId v : network.vertices_named(names_.name(id)))
            if (v >= first) roles[v] = roles_[id];
}

std::vector<tinprov::Origin> VertexRoles::origins_named(std::string_view name, const Network& network) const {
    using tinprov::Origin;
    if (const std::optional<NameId> mark = marks_.find(name)) return {Origin::mark(*mark)};
    std::vector<Origin> found;
    if (!plan_->rules.has_groups())
        for (const VertexId v : network.vertices_named(name)) found.push_back(Origin::vertex(v));
    else if (const std::optional<NameId> group = plan_->rules.clusters ? cluster_named(name) : groups_.find(name))
        found.push_back(Origin::group(*group));
    return found;
}

std::vector<tinprov::Origin> VertexRoles::origins_in(const NameList& list, const Network& network) const {
    const Lexicon& names = list.names();
    std::set<NameId> positions;
    const auto consider = [&](std::string_view name) {
        if (const std::optional<NameId> position = names.find(name)) positions.insert(*position);
    };
    if (!network.asset() || names.size() <= network.vertices() || plan_->rules.clusters ||
        (marks_.size() > 0 && !plan_->has_all_rows())) {
        for (NameId position = 0; position < names.size(); ++position) positions.insert(positions.end(), position);
    } else {
        for (VertexId v = 0; v < network.vertices(); ++v) {
            const std::uint32_t group = role(network.name(v)).group;
            consider(group == tinprov::Grouped::none ? network.name(v) : groups_.name(group));
        }
        for (const std::uint32_t mark : network.marks()) consider(marks_.name(mark));
    }
    std::vector<tinprov::Origin> found;
    for (const NameId position : positions)
        for (const tinprov::Origin origin : origins_named(names.name(position), network)) found.push_back(origin);
    return found;
}

std::vector<VertexRoles::WrittenOpening> VertexRoles::openings(const Network& network) const {
    const auto& rows = plan_->rules.openings.rows;
    std::vector<WrittenOpening> found;
    const auto add = [&](std::size_t row) {
        if (const auto& [name, opening] = rows[row]; opening.first != "0")
            found.push_back({name, opening.first, opening.second});
    };
    if (network.links_assets())
        for (std::size_t row = 0; row < rows.size(); ++row) add(row);
    else if (const std::optional<NameId> asset = opening_assets_.find(network.asset().value_or("")))
        std::ranges::for_each(opening_rows_[*asset], add);
    return found;
}

std::string VertexRoles::name_of(tinprov::Origin origin) const {
    if (origin.kind == tinprov::Origin::Kind::mark) return std::string(marks_.name(origin.id));
    return plan_->rules.clusters ? cluster_name(origin.id) : std::string(groups_.name(origin.id));
}

} // namespace cli
