// Opening balances on their way from --opening to each network.
#pragma once

#include "input/network_builder.hpp"
#include "plan/plan.hpp"
#include "plan/vertex_roles.hpp"

#include <vector>

namespace cli {

/// Before the reading: gives the dataset their assets, which it returns, and their decimals. Throws `InputError`.
std::vector<NameId> prepare_openings(const Plan& plan, Dataset& data);

/// Gives a new network their vertices, which are so the first seen.
void add_openings(const VertexRoles& roles, NetworkBuilder& builder);

} // namespace cli
