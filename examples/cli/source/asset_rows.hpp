#pragma once

#include "input/network_builder.hpp"
#include "source/seen_rows.hpp"

#include <cstddef>

namespace cli {

/// What a `ChunkSource` keeps of one asset from chunk to chunk.
struct AssetRows {
    AssetRows(Dataset& data, NameId asset) : builder(data, asset) {}

    [[nodiscard]] const Network& network() const { return builder.network(); }

    NetworkBuilder builder;
    SeenRows seen;             ///< The rows that a saved state has taken in.
    std::size_t tracked = 0;   ///< How many of the chunk's rows have been tracked.
    std::size_t discarded = 0; ///< How many tracked rows have had their memory freed.
};

} // namespace cli
