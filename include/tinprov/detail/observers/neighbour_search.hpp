#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/observers/finding.hpp>
#include <tinprov/detail/observers/neighbours.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstddef>
#include <span>
#include <unordered_map>
#include <vector>

namespace tinprov::detail {

/// Looks among the origins of one long buffer for a neighbour of the vertex that holds it.
///
/// A buffer may be handed from one busy vertex to another and come back. So for each such holder this remembers how far
/// it has looked, and then tries only the origins and the neighbours that have come since.
class NeighbourSearch {
public:
    /// An origin has joined the buffer, which now has so many.
    void add(Label label, std::size_t origins) {
        if (arrivals_.size() > 2 * origins) forget();
        if (!visits_.empty()) arrivals_.push_back(label);
    }

    /// Forgets all earlier searches. Call it when origins have joined the buffer without `add`.
    void forget() {
        arrivals_.clear();
        if (!visits_.empty()) visits_ = Visits(); // Clearing would cost all the buckets that it ever had.
    }

    /// `origins` is their number, or more. `for_each_origin` calls its argument with each label.
    [[nodiscard]] bool finds(VertexId v, const Neighbours& neighbours, std::size_t origins,
                             std::predicate<Label> auto is_held, auto for_each_origin) {
        if (neighbours.contains(v, found_) && is_held(found_)) return true;
        if (v != holder_ && neighbours.count(holder_) <= short_buffer) visits_.erase(holder_);
        holder_ = v;

        Visit& visit = visits_.try_emplace(v, Visit{arrivals_.size(), 0, {}}).first->second;
        const auto suspect = [&](Label label) {
            if (is_held(label) && neighbours.contains(v, label)) visit.suspects.push_back(label);
        };
        const std::span new_origins = std::span(arrivals_).subspan(visit.arrivals);
        const std::size_t new_neighbours = neighbours.count(v) - visit.neighbours;
        if (new_origins.size() + new_neighbours > origins) {
            visit.suspects.clear();
            for_each_origin(suspect);
        } else {
            neighbours.for_each_newest(v, new_neighbours, suspect);
            for (const Label label : new_origins) suspect(label);
        }
        visit.arrivals = arrivals_.size();
        visit.neighbours = neighbours.count(v);

        while (!visit.suspects.empty() && !is_held(visit.suspects.back())) visit.suspects.pop_back();
        if (!visit.suspects.empty()) found_ = visit.suspects.back();
        return !visit.suspects.empty();
    }

private:
    /// How many arrivals and neighbours the last search at one vertex covered. Every neighbour among them that the
    /// buffer still holds is in `suspects`.
    struct Visit {
        std::size_t arrivals;
        std::size_t neighbours;
        std::vector<Label> suspects;
    };
    using Visits = std::unordered_map<VertexId, Visit>;

    Visits visits_;
    std::vector<Label> arrivals_; // Since the first of those visits.
    VertexId holder_ = 0;
    Label found_ = unknown_label; // The last neighbour found, which is mostly still there.
};

} // namespace tinprov::detail
