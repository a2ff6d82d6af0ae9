#pragma once

#include <tinprov/origin.hpp>

#include <algorithm>
#include <iterator>
#include <utility>
#include <vector>

namespace tinprov {

/// The whole answer to a question, from the answer of each `Shard`. The parts are shares, lots, holdings or flows.
///
/// Each origin belongs to one shard, and is `unknown` to the others. So this joins the answers and drops what is
/// `unknown`. An answer about one origin is empty in all shards but one, and keeps its order.
template <class Part>
[[nodiscard]] std::vector<Part> merge_shards(std::vector<std::vector<Part>> answers) {
    std::vector<Part> whole;
    for (std::vector<Part>& answer : answers) std::move(answer.begin(), answer.end(), std::back_inserter(whole));
    if constexpr (requires(Part part) { part.origin(); })
        std::erase_if(whole, [](const Part& part) { return part.origin() == Origin::unknown(); });
    else if constexpr (requires(Part part) { part.origin; })
        std::erase_if(whole, [](const Part& part) { return part.origin == Origin::unknown(); });
    return whole;
}

} // namespace tinprov
