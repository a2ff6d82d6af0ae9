// The lines of --stats that only some engines have.
#pragma once

#include "engine/answers.hpp"

#include <tinprov/policies.hpp>

namespace cli {

[[nodiscard]] Statistics path_statistics(double mean_length);
[[nodiscard]] Statistics budget_statistics(const tinprov::ShrinkStatistics& shrinks);

} // namespace cli
