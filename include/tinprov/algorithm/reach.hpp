// Reachability in order of time, whatever the amounts. It is also known as diffusion, or as poison tainting.
#pragma once

#include <tinprov/algorithm/detail/ends.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <ranges>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

namespace tinprov {

template <class Time>
struct Reached {
    VertexId vertex = 0;
    Time time{};          ///< Of the link that reached it first.
    std::size_t hops = 0; ///< The fewest of any chain.

    friend bool operator==(const Reached&, const Reached&) = default;
};

/// Finds the vertices to which a chain of links leads from some start vertices. It takes one pass, and memory only for
/// the vertices that it finds.
///
/// A link leads from `near` to `far`. To search forwards, link each interaction's source to its destination. To search
/// backwards, link its destination to its source, and give the last interaction first.
template <class Time = std::int64_t>
class Reach {
public:
    struct Limits {
        std::size_t hops = std::numeric_limits<std::size_t>::max();
        std::vector<VertexId> terminals = {}; ///< A chain may start or end at one, but not pass through.
    };

    explicit Reach(std::span<const VertexId> starts, const Limits& limits = {})
        : most_hops_(limits.hops), terminals_(limits.terminals.begin(), limits.terminals.end()) {
        for (const VertexId v : starts) places_.emplace(v, is_start);
    }

    void link(VertexId near, VertexId far, const Time& time) { link(std::span(&near, 1), std::span(&far, 1), time); }

    /// A transaction, which links each vertex on one side to each on the other.
    void link(std::span<const VertexId> near, std::span<const VertexId> far, const Time& time) {
        std::size_t fewest = never;
        for (const VertexId v : near) fewest = std::min(fewest, hops_from(v));
        if (fewest == never) return;
        for (const VertexId v : far) arrive({v, time, fewest});
    }

    /// A link that starts a chain wherever it comes from, such as a marked interaction.
    void first_link(VertexId far, const Time& time) { arrive({far, time, 1}); }

    /// In the order in which they were reached, and without the starts.
    [[nodiscard]] const std::vector<Reached<Time>>& reached() const { return reached_; }

private:
    static constexpr std::size_t is_start = std::numeric_limits<std::size_t>::max();

    static constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

    /// The hops of the shortest chain whose last link leaves `v`, or `never`.
    [[nodiscard]] std::size_t hops_from(VertexId v) const {
        const auto place = places_.find(v);
        if (place == places_.end()) return never;
        if (place->second == is_start) return 1;
        return terminals_.contains(v) ? never : reached_[place->second].hops + 1;
    }

    void arrive(const Reached<Time>& arrival) {
        if (arrival.hops > most_hops_) return;
        const auto [place, is_new] = places_.try_emplace(arrival.vertex, reached_.size());
        if (is_new)
            reached_.push_back(arrival);
        else if (place->second != is_start)
            reached_[place->second].hops = std::min(reached_[place->second].hops, arrival.hops);
    }

    std::size_t most_hops_;
    std::unordered_set<VertexId> terminals_;
    std::unordered_map<VertexId, std::size_t> places_; // An index into `reached_`, or `is_start`.
    std::vector<Reached<Time>> reached_;
};

namespace detail {

template <InteractionStream Stream>
using ReachIn = Reach<GivenTime<std::ranges::range_value_t<Stream>>>;

} // namespace detail

/// Everyone whom `origins` could have paid, directly or not, with the time of the first arrival.
template <InteractionStream Stream>
[[nodiscard]] auto reach_from(Stream&& stream, std::span<const VertexId> origins,
                              const typename detail::ReachIn<Stream>::Limits& limits = {}) {
    using I = std::ranges::range_value_t<Stream>;
    detail::ReachIn<Stream> reach(origins, limits);
    for (const I& next : std::forward<Stream>(stream))
        if (const auto [source, destination] = detail::ends_of(next); detail::has_quantity(next))
            reach.link(source, destination, InteractionTraits<I>::time(next));
    return reach.reached();
}

/// Everyone who could have paid `holders`, with the time of the last departure.
template <InteractionStream Stream>
    requires std::ranges::bidirectional_range<const Stream> && std::ranges::common_range<const Stream>
[[nodiscard]] auto reach_to(const Stream& stream, std::span<const VertexId> holders,
                            const typename detail::ReachIn<Stream>::Limits& limits = {}) {
    using I = std::ranges::range_value_t<Stream>;
    detail::ReachIn<Stream> reach(holders, limits);
    for (auto after = std::ranges::end(stream); after != std::ranges::begin(stream);) {
        const I& next = *--after;
        if (const auto [source, destination] = detail::ends_of(next); detail::has_quantity(next))
            reach.link(destination, source, InteractionTraits<I>::time(next));
    }
    return reach.reached();
}

} // namespace tinprov
