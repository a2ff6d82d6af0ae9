#include "engine/statistics.hpp"

#include <fmt/format.h>

namespace cli {

Statistics path_statistics(double mean_length) {
    return {{"mean path length", fmt::format("{:.2f} hops", mean_length)}};
}

Statistics budget_statistics(const tinprov::ShrinkStatistics& shrinks) {
    return {{"mean shrinks", fmt::format("{:.2f}", shrinks.mean_shrinks)},
            {"vertices shrunk", fmt::format("{:.2f}%", 100 * shrinks.fraction_shrunk)}};
}

} // namespace cli
