// Opening balances on their way from --opening to each network.
#pragma once

#include "input/network.hpp"
#include "inquiry/roster.hpp"
#include "request/request.hpp"

#include <vector>

namespace cli {

/// Before the reading: gives the dataset their assets, which it returns, and their decimals. Throws `InputError`.
std::vector<NameId> prepare_openings(const Request& request, Dataset& data);

/// Gives a new network their vertices, which are so the first seen.
void add_openings(const Roster& roster, Network& network);

} // namespace cli
