#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/detail/scaling.hpp>
#include <tinprov/detail/terminals.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/transaction.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace tinprov::detail {

template <class Legs>
using LegQuantity = std::remove_cvref_t<decltype(std::ranges::begin(std::declval<const Legs&>())->quantity)>;

/// A transaction as moves. Its inputs move to a *hub*, which is the first vertex that no move has named yet, and its
/// outputs move from there. The hub is empty before and after, so a store may keep the lots or the mixture there.
template <Number Quantity>
class Posting {
public:
    /// A leg that has a quantity. The others are left out.
    struct Leg {
        VertexId vertex = 0;
        std::optional<Mark> mark = {};
        Quantity quantity{};

        [[nodiscard]] Origin origin() const { return mark ? Origin::mark(mark->id) : Origin::vertex(vertex); }
    };

    [[nodiscard]] std::span<const Leg> legs() const { return legs_; }
    [[nodiscard]] std::span<const Leg> inputs() const { return legs().first(inputs_); }
    [[nodiscard]] std::span<const Leg> outputs() const { return legs().subspan(inputs_); }

    /// The totals of the inputs and of the outputs, fees included.
    [[nodiscard]] const Quantity& paid() const { return paid_; }
    [[nodiscard]] const Quantity& got() const { return got_; }

    /// The scaling from `paid` to `got`, in a conversion where they differ. Otherwise null.
    [[nodiscard]] const Scaling<Quantity>* scaling() const { return scaling_ ? &*scaling_ : nullptr; }

    /// One more than the highest id in any leg.
    [[nodiscard]] std::uint64_t vertices() const { return vertices_; }

    [[nodiscard]] bool has_marks() const { return has_marks_; }

    [[nodiscard]] VertexId hub() const { return hub_; }
    void set_hub(VertexId hub) { hub_ = hub; }

    /// Takes the legs, and makes the checks that need no tracker.
    template <Transaction T>
    [[nodiscard]] Verdict read(const T& transaction) {
        legs_.clear();
        scaling_.reset();
        paid_ = got_ = Quantity{};
        vertices_ = 0;
        has_marks_ = false;
        if (const Verdict verdict = add_all(transaction.inputs, paid_)) return verdict;
        inputs_ = legs_.size();
        if (const Verdict verdict = add_all(transaction.outputs, got_)) return verdict;
        if constexpr (requires { transaction.converts; })
            if (transaction.converts) return convert(unit_of(transaction));
        if (!exceeds(paid_, got_, dust())) return {};
        if constexpr (requires { transaction.fees; })
            if (const auto fees = std::optional(transaction.fees))
                return add(widened(*fees), static_cast<Quantity>(paid_ - got_), std::nullopt, got_);
        return Rejected::Reason::unbalanced;
    }

    /// Calls `use(leg, move)` for each leg, and `convert()` before the outputs if there is a scaling. A vertex may be
    /// in several legs, so `use` must post each move to the ledger.
    void for_each_move(const auto& ledger, const Terminals& terminals, std::invocable auto convert,
                       std::invocable<const Leg&, const Move<Quantity>&> auto use) const {
        Party<Quantity> hub{hub_, {}};
        for (const Leg& leg : inputs()) {
            Move<Quantity> move =
                move_between(ledger.party(leg.vertex), hub, leg.quantity, terminals.contains(leg.vertex));
            move.side = Side::input;
            move.continues = true;
            hub.balance = static_cast<Quantity>(hub.balance + leg.quantity);
            use(leg, move);
        }
        if (scaling_) {
            hub.balance = got_;
            convert();
        }
        for (const Leg& leg : outputs()) {
            const Move<Quantity> move = pay(hub, ledger.party(leg.vertex), leg.quantity, &leg == &legs_.back());
            if (move.relays) hub.balance = move.stays;
            use(leg, move);
        }
    }

private:
    template <Transaction T>
    [[nodiscard]] static Quantity unit_of([[maybe_unused]] const T& transaction) {
        if constexpr (requires { transaction.unit; })
            return static_cast<Quantity>(transaction.unit);
        else
            return static_cast<Quantity>(1);
    }

    /// What rounding may leave over from sums of all the legs.
    [[nodiscard]] Quantity dust() const {
        if constexpr (std::floating_point<Quantity>)
            return dust_of(std::max(paid_, got_)) * (1 + (static_cast<Quantity>(legs_.size()) / 4));
        else
            return {};
    }

    [[nodiscard]] Verdict add_all(const LegRange auto& legs, Quantity& total) {
        for (const auto& leg : legs) {
            if (!is_amount(leg.quantity)) return Rejected::Reason::bad_quantity;
            if (!is_positive_amount(leg.quantity)) continue;
            if (const Verdict verdict =
                    add(widened(leg.vertex), static_cast<Quantity>(leg.quantity), mark_of(leg), total))
                return verdict;
        }
        return {};
    }

    [[nodiscard]] Verdict add(std::uint64_t vertex, const Quantity& quantity, std::optional<Mark> mark,
                              Quantity& total) {
        if (vertex >= id_limit - 1 || (mark && mark->id >= mark_limit)) return Rejected::Reason::vertex_limit;
        if (sum_overflows(total, quantity)) return Rejected::Reason::overflow;
        total = static_cast<Quantity>(total + quantity);
        vertices_ = std::max(vertices_, vertex + 1);
        has_marks_ = has_marks_ || mark;
        Leg& leg = legs_.emplace_back(); // A copy of a whole leg would wait for the stores of its members.
        leg.vertex = static_cast<VertexId>(vertex);
        leg.quantity = quantity;
        if (mark) leg.mark = *mark;
        return {};
    }

    [[nodiscard]] Verdict convert(const Quantity& unit) {
        if (paid_ == got_) return {};
        if (paid_ == Quantity{} || got_ == Quantity{}) return Rejected::Reason::unbalanced;
        if (!is_positive_amount(unit) || !scaling_.emplace(paid_, got_, unit).is_whole())
            return Rejected::Reason::bad_quantity;
        return {};
    }

    /// An output that the hub has nothing for is a birth at its own vertex.
    [[nodiscard]] Move<Quantity> pay(const Party<Quantity>& hub, const Party<Quantity>& own, const Quantity& quantity,
                                     bool is_last) const {
        const bool is_covered = hub.balance > Quantity{};
        const bool takes_all = std::floating_point<Quantity> && // The two may differ by rounding.
                               (hub.balance < quantity ? !exceeds(quantity, hub.balance, dust()) : is_last);
        const Party<Quantity> from{hub.vertex, takes_all ? quantity : hub.balance};
        Move<Quantity> move = move_between(is_covered ? from : own, own, quantity, !is_covered);
        move.side = Side::output;
        move.continues = !is_last;
        return move;
    }

    std::vector<Leg> legs_; // The inputs first.
    std::size_t inputs_ = 0;
    Quantity paid_{};
    Quantity got_{};
    std::optional<Scaling<Quantity>> scaling_;
    std::uint64_t vertices_ = 0;
    VertexId hub_ = 0;
    bool has_marks_ = false;
};

} // namespace tinprov::detail
