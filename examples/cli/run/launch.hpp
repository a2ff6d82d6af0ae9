#pragma once

#include "engine/team.hpp"
#include "request/request.hpp"

namespace cli {

/// Completes a request from its tables, its saved state, the team and the machine, and runs it.
void launch(Request request, Team& team);

} // namespace cli
