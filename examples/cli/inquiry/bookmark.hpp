#pragma once

#include "base/instant.hpp"

#include <tinprov/origin.hpp>

#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {

/// How far an answer with --every has come, so that a resumed run gives each record once.
struct Bookmark {
    /// A timeline's next step, and the time of the last row that touched its vertex.
    std::optional<std::pair<Instant, Instant>> steps = {};

    /// For alerts: when each vertex may have its next.
    std::vector<std::pair<tinprov::VertexId, Instant>> silent_until = {};

    static auto members(auto& self) { return std::tie(self.steps, self.silent_until); }
};

} // namespace cli
