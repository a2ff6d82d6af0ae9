#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

namespace tinprov::detail {

/// An interaction, split by the ledger into what is relayed and what is born.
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
};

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

/// Balances and terminals.
template <Number Quantity>
class Ledger {
public:
    static constexpr std::size_t vertex_bytes = sizeof(Quantity);

    explicit Ledger(const std::vector<VertexId>& terminals) {
        if (!terminals.empty()) terminal_.resize(std::size_t{std::ranges::max(terminals)} + 1);
        for (const VertexId v : terminals) terminal_[v] = true;
    }

    void resize(std::size_t vertices) { grow(balances_, vertices); }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(balances_) + (terminal_.capacity() / 8); }

    [[nodiscard]] const Quantity& balance(VertexId v) const { return balances_[v]; }
    [[nodiscard]] Party<Quantity> party(VertexId v) const { return {v, balances_[v]}; }
    [[nodiscard]] bool is_terminal(VertexId v) const { return v < terminal_.size() && terminal_[v]; }

    void prefetch_vertex(std::size_t v) const { prefetch(balances_.data(), v); }

    void post(const Move<Quantity>& move) {
        balances_[move.source] = move.stays;
        balances_[move.destination] = static_cast<Quantity>(move.held + move.arrives);
    }

private:
    Table<Quantity> balances_;
    std::vector<bool> terminal_;
};

} // namespace tinprov::detail
