#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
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

    [[nodiscard]] bool relays() const { return relayed > Quantity{}; }
    [[nodiscard]] bool bears() const { return born > Quantity{}; }
    /// For a move that relays.
    [[nodiscard]] bool drains() const { return stays == Quantity{}; }
};

/// Balances and terminals: the paper's Algorithm 1, which every policy runs.
template <Number Quantity>
class Ledger {
public:
    static constexpr std::size_t vertex_bytes = sizeof(Quantity);

    explicit Ledger(const std::vector<VertexId>& terminals) {
        if (!terminals.empty()) terminal_.resize(std::size_t{std::ranges::max(terminals)} + 1);
        for (const VertexId v : terminals) terminal_[v] = true;
    }

    [[nodiscard]] std::size_t vertices() const { return balances_.size(); }
    void resize(std::size_t vertices) { grow(balances_, vertices); }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(balances_) + (terminal_.capacity() / 8); }

    [[nodiscard]] const Quantity& balance(VertexId v) const { return balances_[v]; }
    [[nodiscard]] bool is_terminal(VertexId v) const { return v < terminal_.size() && terminal_[v]; }

    /// How `source`, which need not have been seen, would pay `quantity`.
    [[nodiscard]] Move<Quantity> draw(VertexId source, const Quantity& quantity) const {
        return draw(source, source < vertices() ? balances_[source] : Quantity{}, quantity);
    }

    [[nodiscard]] Move<Quantity> split(VertexId source, VertexId destination, const Quantity& quantity) const {
        Move<Quantity> move = draw(source, balances_[source], quantity);
        move.destination = destination;
        move.held = balances_[destination];
        if (source == destination) [[unlikely]] {
            move.relayed = Quantity{};
            move.stays = move.held;
            move.arrives = move.born;
        }
        return move;
    }

    void post(const Move<Quantity>& move) {
        balances_[move.source] = move.stays;
        balances_[move.destination] = static_cast<Quantity>(move.held + move.arrives);
    }

private:
    [[nodiscard]] Move<Quantity> draw(VertexId source, const Quantity& balance, const Quantity& quantity) const {
        if (is_terminal(source)) [[unlikely]]
            return {.source = source, .born = quantity, .stays = balance, .arrives = quantity};
        const Quantity relayed = std::min(balance, quantity);
        return {.source = source,
                .relayed = relayed,
                .born = remainder(quantity, relayed),
                .stays = remainder(balance, relayed),
                .arrives = quantity};
    }

    static Quantity remainder(const Quantity& whole, const Quantity& part) {
        return exceeds(whole, part, dust_of(whole)) ? static_cast<Quantity>(whole - part) : Quantity{};
    }

    Table<Quantity> balances_;
    std::vector<bool> terminal_;
};

} // namespace tinprov::detail
