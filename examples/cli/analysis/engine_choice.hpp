// What the rows decide about a plan's engines.
#pragma once

#include "engine/setup.hpp"
#include "input/network.hpp"
#include "plan/plan.hpp"
#include "plan/vertex_roles.hpp"

#include <cstddef>
#include <string_view>
#include <vector>

namespace cli {

/// The plan's engines, and then the one for totals if the plan counts those. The network has its first chunk, of which
/// `rows` are to be tracked.
[[nodiscard]] std::vector<EngineKind> choose_engines(const Plan& plan, const VertexRoles& roles, const Network& network,
                                                     std::size_t rows);

/// A setup without its opening balances and its memory limit, which the caller adds.
[[nodiscard]] Setup setup_for(const Plan& plan, const VertexRoles& roles, const Network& network, Policy policy);

/// Advice for an engine that has run out of memory.
[[nodiscard]] std::string_view ways_to_need_less(const Plan& plan, const EngineKind& kind);

} // namespace cli
