// What `Flows` is asked, and what it answers.
#pragma once

#include <tinprov/origin.hpp>

#include <vector>

namespace tinprov {

/// What `Flows` adds up. To do so for everything would take memory for edges times origins.
struct Follow {
    std::vector<Origin> origins = {};     ///< Their flows over every edge.
    std::vector<VertexId> receivers = {}; ///< What they receive from every origin.
};

/// How much of one origin has crossed an edge, counted at each crossing.
template <class Quantity>
struct Flow {
    VertexId source = 0;
    VertexId destination = 0;
    Quantity quantity{};

    friend bool operator==(const Flow&, const Flow&) = default;
};

} // namespace tinprov
