#pragma once

#include "base/wide.hpp"
#include "input/table/rows.hpp"

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace cli {

/// What a vertex is left paying or getting of one asset.
struct NetLeg {
    NameId name = 0;
    NameId asset = 0;
    Wide units;
    bool is_paid = false;
    RowIndex row = 0;           ///< The first of its rows.
    std::uint32_t mark = 0;     ///< The first mark among its rows, or 0.
    std::size_t sight = 0;      ///< When the transaction first names this vertex with this asset.
    std::size_t name_sight = 0; ///< And with any asset.
};

/// The transfers of one transaction, netted by vertex and asset.
struct Netting {
    /// Two legs for each vertex that is left paying one asset and getting one other, in order of first sight.
    std::vector<NetLeg> swapped;

    /// The legs of the other vertices, in order of first sight.
    std::vector<NetLeg> rest;

    /// Whether a vertex in `rest` both pays and gets, in three assets or more.
    bool has_unlinked = false;
};

/// Rows of zero quantity play no part.
[[nodiscard]] Netting net(const Rows& rows, std::span<const RowIndex> transfers);

} // namespace cli
