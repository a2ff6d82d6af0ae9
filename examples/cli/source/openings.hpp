// Opening balances on their way from --opening to each network.
#pragma once

#include "input/network_builder.hpp"
#include "plan/plan.hpp"
#include "plan/vertex_roles.hpp"

#include <vector>

namespace cli {

/// Before the reading: adds the openings' assets to the dataset, and makes its unit fine enough for their amounts.
/// Returns the assets. Throws `InputError`.
std::vector<NameId> prepare_openings(const Plan& plan, Dataset& data);

/// Adds the vertices that have openings to a new network, so that they get the lowest ids.
void add_openings(const VertexRoles& roles, NetworkBuilder& builder);

} // namespace cli
