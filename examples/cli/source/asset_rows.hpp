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
    SeenRows seen;             ///< By a saved state.
    std::size_t tracked = 0;   ///< Of the chunk's rows.
    std::size_t discarded = 0; ///< Of those.
};

} // namespace cli
