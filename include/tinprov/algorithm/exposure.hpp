// Direct and indirect exposure: in how many hops an origin's quantity came.
#pragma once

#include <tinprov/algorithm/detail/origin_set.hpp>
#include <tinprov/origin.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace tinprov {

/// One lot at a holder. One hop is direct exposure, and more are indirect. A lot that has never moved has 0 hops.
template <class Quantity>
struct Exposure {
    VertexId vertex = 0;
    std::size_t hops = 0;
    Origin origin;
    Quantity quantity{};

    friend bool operator==(const Exposure&, const Exposure&) = default;
};

/// The lots at `holders` under `WithPaths`: those of `origins`, or all if there are none. It costs a pass over the
/// tracker, however long the paths are.
template <class Tracked>
    requires requires(const Tracked& tracker) { tracker.mean_path_length(); }
[[nodiscard]] auto exposures(const Tracked& tracker, std::span<const VertexId> holders,
                             std::span<const Origin> origins = {}) {
    std::vector<Exposure<typename Tracked::quantity_type>> found;
    const auto lots = detail::lots_at(tracker, holders, origins, [&](VertexId v, const auto& lot) {
        found.push_back({v, 0, lot.origin(), lot.quantity()});
    });
    for (std::size_t i = 0; const std::size_t hops : tracker.path_lengths(lots)) found[i++].hops = hops;
    return found;
}

} // namespace tinprov
