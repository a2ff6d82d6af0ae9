// Which engines a request needs.
#pragma once

#include "engine/engine.hpp"
#include "input/network.hpp"
#include "inquiry/roster.hpp"
#include "request/request.hpp"

#include <cstddef>
#include <string_view>
#include <vector>

namespace cli {

/// The one that is chosen, or those that `all` stands for.
[[nodiscard]] std::vector<Policy> policies_of(const Rules& rules);

/// One for each of those policies if origins are needed, and then one for totals if they are. The network has its
/// first chunk, of which `rows` are to be tracked.
[[nodiscard]] std::vector<Kind> plan_engines(const Request& request, const Roster& roster, const Network& network,
                                             std::size_t rows);

/// Whether a history can take over from a sparse tracker that runs out of memory.
[[nodiscard]] bool can_use_history(const Request& request);

/// All but the openings and the limit.
[[nodiscard]] Setup setup_for(const Request& request, const Roster& roster, const Dataset& data);

[[nodiscard]] std::string_view ways_to_need_less(const Request& request, const Kind& kind);

} // namespace cli
