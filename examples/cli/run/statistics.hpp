// The lines of --stats.
#pragma once

#include "analysis/analysis.hpp"
#include "source/chunk_source.hpp"

namespace cli {

[[nodiscard]] Statistics statistics_of(const ChunkSource& source);
[[nodiscard]] Statistics statistics_of(const Analysis& analysis);

} // namespace cli
