// What one vertex holds, over time.
#pragma once

#include <tinprov/algorithm/detail/ends.hpp>
#include <tinprov/algorithm/largest_shares.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/largest_origins.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstddef>
#include <ranges>
#include <utility>
#include <vector>

namespace tinprov {

/// One point of a timeline. Its shares are those of `largest_shares`.
template <class Tracked>
struct TimelinePoint {
    typename Tracked::time_type time;
    typename Tracked::quantity_type balance;
    std::vector<typename Tracked::share_type> shares;
};

/// Processes a stream, and calls `visit` with a point after each interaction at `v` that has a quantity. A point names
/// up to `top` origins. Its cost depends on what has moved since the last point, and not on how much `v` holds.
template <class Tracked, InteractionStream Stream>
void timeline(Tracked& tracker, Stream&& stream, VertexId v, std::size_t top,
              std::invocable<TimelinePoint<Tracked>> auto visit) {
    using Traits = InteractionTraits<std::ranges::range_value_t<Stream>>;
    LargestOrigins largest(tracker, top);
    for (const std::ranges::range_value_t<Stream>& next : std::forward<Stream>(stream)) {
        tracker.process(next, largest);
        const auto [source, destination] = detail::ends_of(next);
        if ((source == v || destination == v) && detail::has_quantity(next))
            visit(TimelinePoint<Tracked>{Traits::time(next), tracker.balance(v),
                                         largest_shares(largest.provenance(tracker, v), top)});
    }
}

/// The same with a point at each of `times`, which rise: the state after all interactions up to then.
template <class Tracked, InteractionStream Stream, std::ranges::input_range Times>
void timeline(Tracked& tracker, Stream&& stream, VertexId v, std::size_t top,
              Times&& times, // NOLINT(cppcoreguidelines-missing-std-forward)
              std::invocable<TimelinePoint<Tracked>> auto visit) {
    using Traits = InteractionTraits<std::ranges::range_value_t<Stream>>;
    LargestOrigins largest(tracker, top);
    auto time = std::ranges::begin(times);
    const auto visit_while = [&](auto is_due) {
        for (; time != std::ranges::end(times) && is_due(*time); ++time)
            visit(
                TimelinePoint<Tracked>{*time, tracker.balance(v), largest_shares(largest.provenance(tracker, v), top)});
    };
    for (const std::ranges::range_value_t<Stream>& next : std::forward<Stream>(stream)) {
        if (detail::has_quantity(next)) visit_while([&](const auto& point) { return point < Traits::time(next); });
        tracker.process(next, largest);
    }
    visit_while([](const auto& /*point*/) { return true; });
}

} // namespace tinprov
