// Opening balances on their way from --opening to each network.
#pragma once

#include "input/network.hpp"
#include "request/request.hpp"

#include <string>
#include <utility>
#include <vector>

namespace cli {

/// Before the reading: gives the dataset their assets, which it returns, and their decimals. Throws `InputError`.
std::vector<NameId> prepare_openings(const Request& request, Dataset& data);

/// Those of the network's asset that are above zero, as names and amounts.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> openings_of(const Request& request,
                                                                           const Network& network);

/// Gives a new network their vertices, which are so the first seen.
void add_openings(const Request& request, Network& network);

} // namespace cli
