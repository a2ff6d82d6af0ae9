#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstdint>
#include <optional>

namespace tinprov::detail {

/// Which leg of a transaction a move is, if any.
enum class Side : std::uint8_t { none, input, output };

/// An interaction, split into what is relayed and what is born.
template <Number Quantity>
struct Move {
    VertexId source = 0;
    VertexId destination = 0;
    Quantity relayed{}; ///< Leaves the source's buffer. Zero in a self-transfer.
    Quantity born{};    ///< The shortfall.
    Quantity stays{};   ///< The source's balance without what it relays.
    Quantity held{};    ///< The destination's balance before.
    Quantity arrives{}; ///< What that balance rises by: `relayed + born`, with no rounding.
    bool relays = false;
    bool drains = false; ///< It relays all that the source has.
    bool bears = false;
    bool opens = false; ///< It is an opening balance, and no interaction.
    Side side = Side::none;
    bool continues = false; ///< More legs of its transaction follow.
};

/// An interaction that has passed every check, as the ledger and the two buffers see it.
///
/// Without a mark the three moves are the same. With one, what is drawn goes nowhere, and the whole quantity is born.
template <Number Quantity, class Time>
struct Event {
    Move<Quantity> move;    ///< For the ledger.
    Move<Quantity> drawn;   ///< What this relays leaves the source's buffer.
    Move<Quantity> arrival; ///< What this relays and bears enters the destination's.
    Quantity quantity{};
    Time time{};
    std::optional<Mark> mark;
    Label newborn = unknown_label; ///< What a birth in it is called.
};

/// One end of an interaction.
template <Number Quantity>
struct Party {
    VertexId vertex;
    Quantity balance;
};

/// The paper's Algorithm 1, which every policy runs. For a quantity q from s to d, where |B| is a balance:
///
///     relayed = min(q, |B_s|)
///     born    = q - relayed
///     |B_s|  -= relayed
///     |B_d|  += q
///
/// A terminal relays nothing, and a self-transfer only bears its shortfall. This returns what `use` makes of the move.
/// Each case has a call of its own, so that the compiler makes straight code of each.
template <Number Quantity>
auto split(const Party<Quantity>& from, const Party<Quantity>& to, const Quantity& quantity, bool is_terminal,
           std::invocable<const Move<Quantity>&> auto use) {
    const auto shortfall = [&] {
        return exceeds(quantity, from.balance, dust_of(quantity)) ? static_cast<Quantity>(quantity - from.balance)
                                                                  : Quantity{};
    };
    if (from.balance <= Quantity{} || is_terminal || from.vertex == to.vertex) { // Nothing is relayed.
        const Quantity born = from.vertex == to.vertex && !is_terminal ? shortfall() : quantity;
        return use({.source = from.vertex,
                    .destination = to.vertex,
                    .born = born,
                    .stays = from.balance,
                    .held = to.balance,
                    .arrives = born,
                    .bears = born > Quantity{}});
    }
    if (exceeds(from.balance, quantity, dust_of(from.balance))) { // q < |B_s|: the policy chooses what leaves.
        return use({.source = from.vertex,
                    .destination = to.vertex,
                    .relayed = quantity,
                    .stays = static_cast<Quantity>(from.balance - quantity),
                    .held = to.balance,
                    .arrives = quantity,
                    .relays = true});
    }
    const Quantity born = shortfall(); // q >= |B_s|: everything leaves.
    return use({.source = from.vertex,
                .destination = to.vertex,
                .relayed = from.balance,
                .born = born,
                .held = to.balance,
                .arrives = quantity,
                .relays = true,
                .drains = true,
                .bears = born > Quantity{}});
}

/// The move as a value, where speed matters less than the size of the code.
template <Number Quantity>
[[nodiscard]] Move<Quantity> move_between(const Party<Quantity>& from, const Party<Quantity>& to,
                                          const Quantity& quantity, bool is_terminal) {
    return split(from, to, quantity, is_terminal, [](const Move<Quantity>& move) { return move; });
}

/// What a payment from one party would draw on it, whoever gets it.
template <Number Quantity>
[[nodiscard]] Move<Quantity> draw_on(const Party<Quantity>& from, const Quantity& quantity, bool is_terminal) {
    return move_between(from, {from.vertex + 1, {}}, quantity, is_terminal);
}

} // namespace tinprov::detail
