#pragma once

#include "engine/setup.hpp"
#include "input/network.hpp"
#include "plan/vertex_roles.hpp"

#include <cstddef>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// The vertices and origins that a plan names, as the ids of one network.
class Subjects {
public:
    Subjects(const VertexRoles& names, const Network& network, bool is_direct)
        : names_(&names), network_(&network), is_direct_(is_direct) {}

    /// Looks for the names among the network's new vertices, and returns the first of those.
    VertexId catch_up();

    /// Those of --vertex and of --origin that the network has, in the order given.
    [[nodiscard]] const std::vector<VertexId>& vertices() const { return vertices_; }
    [[nodiscard]] const std::vector<Origin>& origins() const { return origins_; }

    [[nodiscard]] tinprov::Role role(VertexId v) const;

    /// As an engine under this policy needs it.
    [[nodiscard]] tinprov::Role role(VertexId v, Policy policy) const;

    /// Those from `first` up to `end` whose role may not be the default.
    [[nodiscard]] std::vector<VertexId> with_roles(std::size_t first, std::size_t end) const;

    [[nodiscard]] std::size_t bytes() const { return roles_.size() * 64; }

    /// For --select-top and --clusters, whose roles are found from the rows.
    [[nodiscard]] tinprov::Role& role_to_set(VertexId v) { return roles_[v]; }

    /// In the network's unit.
    [[nodiscard]] std::vector<OpeningBalance> openings() const;

private:
    const VertexRoles* names_;
    const Network* network_;
    bool is_direct_;
    std::optional<VertexId> looked_up_; // The vertices below this id have been looked up.
    std::vector<VertexId> vertices_;
    std::vector<Origin> origins_;
    std::map<VertexId, tinprov::Role> roles_;
    std::vector<std::pair<VertexId, std::string_view>> openings_; // As they are written.
};

} // namespace cli
