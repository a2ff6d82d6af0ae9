#pragma once

#include <tinprov/origin.hpp>

#include <cstdint>
#include <optional>
#include <span>

namespace tinprov {

/// What one interaction carried, as an observer is told it. Spell its type `Tracker<...>::transfer_type`.
///
/// The source's shares have fallen by `withdrawn`, and the destination's have risen by `shares`. Each lists an origin
/// once, in no fixed order, and is valid until the observer returns.
///
/// Once a transaction is complete, observers get a `Transfer` for each leg that has a quantity, inputs first. An
/// input's destination and an output's source are `no_vertex`.
template <class Quantity, class Time, class Amount = Quantity>
struct Transfer {
    VertexId source = 0;
    VertexId destination = 0;
    Time time{};
    Quantity quantity{};
    Quantity born{}; ///< The part of the quantity that the source lacked.
    std::optional<Mark> mark;
    std::uint64_t position = 0; ///< The number of interactions before this one.

    /// What arrived: what was withdrawn and what was born, or with a mark the whole quantity under that mark.
    std::span<const Share<Amount>> shares;
    std::span<const Share<Amount>> withdrawn;
};

} // namespace tinprov
