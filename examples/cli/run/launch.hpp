#pragma once

#include "engine/mpi_group.hpp"
#include "request/request.hpp"

namespace cli {

/// Completes a request from its tables, its saved state, the MPI group and the machine, and runs it.
void launch(Request request, MpiGroup& group);

} // namespace cli
