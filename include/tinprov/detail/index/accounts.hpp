// What a vertex has received, sent and holds, from its rows in an index.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/detail/index/tables.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>

#include <concepts>
#include <cstddef>
#include <optional>

namespace tinprov::detail::indexing {

/// One vertex of an index, at one moment.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
class VertexRows {
public:
    VertexRows(const Tables<Policy, Q, Time>& tables, VertexId v, Position moment, bool is_terminal)
        : tables_(&tables), vertex_(v), moment_(moment), is_terminal_(is_terminal) {}

    [[nodiscard]] Q balance() const {
        if (vertex_ >= tables_->vertices()) return {};
        if (!is_terminal_) return tables_->held(vertex_, moment_).size();
        return sum_over(tables_->arrivals, [](const Row<Q>& row) { return row.quantity; });
    }

    [[nodiscard]] Account<Q> account() const {
        const auto crossing = [](const Row<Q>& row) { return row.moves() ? row.quantity : Q{}; };
        const Q received = sum_over(tables_->arrivals, crossing);
        const Q sent = sum_over(tables_->departures, crossing);
        const Q held = balance();
        if (held < received) return {received, sent, excess(sent, excess(received, held))};
        return {received, sent, checked_sum(excess(held, received), sent)};
    }

    [[nodiscard]] std::optional<Position> first_receipt() const {
        const Slots slots = slots_in(tables_->arrivals);
        for (std::size_t slot = slots.first; slot < slots.last; ++slot)
            if (const Position at = tables_->arrivals.positions[slot]; tables_->row(at).moves()) return at;
        return std::nullopt;
    }

private:
    [[nodiscard]] Slots slots_in(const RowLists<Q>& lists) const {
        return vertex_ < tables_->vertices() ? lists.before(lists.of(vertex_), moment_) : Slots{};
    }

    [[nodiscard]] Q checked_sum(const Q& a, const Q& b) const {
        if (sum_overflows(a, b)) reject(Rejected::Reason::overflow, moment_ - 1);
        return plus(a, b);
    }

    [[nodiscard]] Q sum_over(const RowLists<Q>& lists, std::invocable<const Row<Q>&> auto part) const {
        const Slots slots = slots_in(lists);
        Q sum{};
        for (std::size_t slot = slots.first; slot < slots.last; ++slot)
            sum = checked_sum(sum, part(tables_->row(lists.positions[slot])));
        return sum;
    }

    const Tables<Policy, Q, Time>* tables_;
    VertexId vertex_;
    Position moment_;
    bool is_terminal_;
};

} // namespace tinprov::detail::indexing
