#include "run/statistics.hpp"

#include "base/text.hpp"
#include "engine/kernels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

namespace cli {

Statistics statistics_of(const ChunkSource& source) {
    const Dataset& data = source.dataset();
    const Reading& reading = data.reading();
    return {{"rows", fmt::format("{} read, {} of zero quantity, {} filtered, {} skipped", reading.all_rows(),
                                 data.zero_rows(), reading.filtered, reading.skipped_rows())},
            {"names", fmt::format("{}, in {}", data.names().size(), bytes_text(data.names().bytes()))},
            {"reading", seconds_text(source.reading_time())}};
}

Statistics statistics_of(const Analysis& analysis) {
    const Engines& engines = analysis.engines();
    const Position& position = analysis.position();
    const auto decimals = static_cast<std::size_t>(analysis.network().dataset().scale());
    std::vector<std::string_view> policies(engines.policies());
    for (std::size_t i = 0; i < policies.size(); ++i) policies[i] = name_of(engines.kinds()[i].policy);
    const bool has_totals_beside = engines.totals() != nullptr && !policies.empty() && !engines.have_given_way();
    const std::size_t bytes = engines.memory_used() - (has_totals_beside ? engines[policies.size()].memory_used() : 0);
    Statistics lines{{"interactions", std::to_string(position.tracked)},
                     {"vertices", std::to_string(position.seen)},
                     {"amounts", fmt::format("{}-bit integers, {}", static_cast<int>(engines.kinds().front().width),
                                             counted(decimals, "decimal", "decimals"))},
                     {"policy", policies.empty() ? "none needed" : fmt::format("{}", fmt::join(policies, ", "))},
                     {"tracking", seconds_text(position.time)},
                     {"tracker memory", bytes_text(bytes)}};
    if (const auto asset = analysis.network().asset()) lines.emplace(lines.begin(), "asset", printable(*asset));
    if (const Part part = analysis.context().group->part(); part.count > 1)
        lines.emplace(lines.begin(), "rank", std::to_string(part.index));
    if (!policies.empty() && is_proportional(engines.kinds()[policies.size() - 1].policy))
        lines.emplace_back("kernels", best_kernels().name());
    if (engines.have_given_way())
        lines.emplace_back("answered by", "positions");
    else
        std::ranges::move(engines[0].statistics(), std::back_inserter(lines));
    return lines;
}

} // namespace cli
