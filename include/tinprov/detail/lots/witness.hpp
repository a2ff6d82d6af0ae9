#pragma once

#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <span>

namespace tinprov::detail {

/// Hears what a lot order does in one move. A move that relays reports either `moving` or `handing_over`, once.
template <class W, class Lot>
concept Witness = requires(const W& witness, Walk<Lot> lots, bool is_split, std::span<Lot> residents, VertexId at) {
    // These lots are on their way to the destination, and arrive with any change made to them. The last may be a part.
    witness.moving(lots, is_split);
    // These leave the source, and go nowhere.
    witness.vanishing(lots, is_split);
    // The destination is about to get the source's storage, without the lots that stay, of which the first may be a
    // part. Its own lots will be copied into that.
    witness.handing_over(lots, is_split, residents);
    // This lot, which was handed over, must count as received after those.
    witness.renumber(lots[0]);
    // Two lots like this one have become one.
    witness.merged(at, lots[0]);
};

} // namespace tinprov::detail
