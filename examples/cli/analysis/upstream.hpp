#pragma once

#include "input/network.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace cli {

/// For each row before `end`, whether it can change what `holders` have at some time. An engine that gets only those
/// rows is right about the holders, and about no other vertex.
///
/// A vertex matters up to its last payment to one that matters, and until then so do all its rows. Every transaction
/// counts.
[[nodiscard]] inline std::vector<bool> upstream_rows(const Network& network, std::span<const VertexId> holders,
                                                     std::size_t end) {
    std::vector<bool> matters(network.vertices());
    for (const VertexId v : holders) matters[v] = true;
    std::vector<bool> rows(end);
    for (std::size_t row = end; row-- > 0;) {
        if (is_leg(network.kind(row))) {
            rows[row] = matters[network[row].account()] = true;
        } else if (const auto [source, destination] = network.ends(row); matters[source] || matters[destination]) {
            rows[row] = matters[source] = true;
        }
    }
    return rows;
}

} // namespace cli
