#pragma once

#include "base/notes.hpp"
#include "input/dataset.hpp"
#include "plan/plan.hpp"
#include "plan/vertex_roles.hpp"

namespace cli {

/// For when all rows are read. Throws `InputError` if the input lacks a name of --vertex, --to or --origin, and warns
/// of the names that it lacks in other options and tables.
void check_names(const Plan& plan, const VertexRoles& roles, const Dataset& data, Notes& notes);

} // namespace cli
