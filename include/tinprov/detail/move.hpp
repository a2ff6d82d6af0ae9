#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/origin.hpp>

#include <concepts>

namespace tinprov::detail {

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
};

/// A marked interaction. The ledger sees the usual move, and the buffers two.
template <Number Quantity>
struct Renaming {
    Move<Quantity> move;
    Move<Quantity> drawn; ///< What this relays leaves the source, and goes nowhere.
    Move<Quantity> birth; ///< Then all of the quantity is born again.
    Mark mark;
};

template <Number Quantity>
[[nodiscard]] const Move<Quantity>& move_of(const Move<Quantity>& move) {
    return move; // NOLINT(bugprone-return-const-ref-from-parameter): as `std::max` does.
}

template <Number Quantity>
[[nodiscard]] const Move<Quantity>& move_of(const Renaming<Quantity>& renaming) {
    return renaming.move;
}

/// One end of an interaction.
template <Number Quantity>
struct Party {
    VertexId vertex;
    Quantity balance;
};

/// The paper's Algorithm 1, which every policy runs: calls `use` with the move that a positive quantity makes.
///
/// Each of the three cases has a call of its own, so that the compiler makes straight code of each.
template <Number Quantity>
void split(const Party<Quantity>& from, const Party<Quantity>& to, const Quantity& quantity, bool is_terminal,
           std::invocable<const Move<Quantity>&> auto use) {
    const auto shortfall = [&] {
        return exceeds(quantity, from.balance, dust_of(quantity)) ? static_cast<Quantity>(quantity - from.balance)
                                                                  : Quantity{};
    };
    if (from.balance <= Quantity{} || is_terminal || from.vertex == to.vertex) {
        const Quantity born = from.vertex == to.vertex && !is_terminal ? shortfall() : quantity;
        use({.source = from.vertex,
             .destination = to.vertex,
             .born = born,
             .stays = from.balance,
             .held = to.balance,
             .arrives = born,
             .bears = born > Quantity{}});
    } else if (exceeds(from.balance, quantity, dust_of(from.balance))) {
        use({.source = from.vertex,
             .destination = to.vertex,
             .relayed = quantity,
             .stays = static_cast<Quantity>(from.balance - quantity),
             .held = to.balance,
             .arrives = quantity,
             .relays = true});
    } else {
        const Quantity born = shortfall();
        use({.source = from.vertex,
             .destination = to.vertex,
             .relayed = from.balance,
             .born = born,
             .held = to.balance,
             .arrives = quantity,
             .relays = true,
             .drains = true,
             .bears = born > Quantity{}});
    }
}

/// What a payment from one party would draw on it, whoever gets it.
template <Number Quantity>
[[nodiscard]] Move<Quantity> draw_on(const Party<Quantity>& from, const Quantity& quantity, bool is_terminal) {
    Move<Quantity> drawn;
    split(from, {from.vertex + 1, {}}, quantity, is_terminal, [&](const Move<Quantity>& move) { drawn = move; });
    return drawn;
}

} // namespace tinprov::detail
