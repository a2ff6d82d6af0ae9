// Which lots have passed through given vertices.
#pragma once

#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <set>
#include <vector>

namespace tinprov {

/// Whether a path includes any of `stops`. Its first and last vertices count too.
template <class Time>
[[nodiscard]] bool passes_through(const Path<Time>& path, const std::set<VertexId>& stops) {
    return std::any_of(path.vertices.begin(), path.vertices.end(), [&](VertexId v) { return stops.contains(v); });
}

/// The lots at `v` that have passed through any of `stops`, in the order in which they would leave. It costs the
/// length of all the paths at `v`.
template <class Tracked>
    requires requires(const Tracked& tracker) { tracker.mean_path_length(); }
[[nodiscard]] std::vector<typename Tracked::lot_type> lots_via(const Tracked& tracker, VertexId v,
                                                               const std::set<VertexId>& stops) {
    std::vector<typename Tracked::lot_type> lots = tracker.lots(v);
    std::erase_if(lots, [&](const auto& lot) { return !passes_through(tracker.path(lot), stops); });
    return lots;
}

} // namespace tinprov
