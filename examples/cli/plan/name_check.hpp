#pragma once

#include "base/notes.hpp"
#include "input/dataset.hpp"
#include "plan/plan.hpp"
#include "plan/vertex_roles.hpp"

namespace cli {

/// Once all rows are read: throws `InputError` for a name that is asked about and nowhere, and warns of the others.
void check_names(const Plan& plan, const VertexRoles& roles, const Dataset& data, Notes& notes);

} // namespace cli
