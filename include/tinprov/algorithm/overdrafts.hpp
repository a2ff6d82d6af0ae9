// Accounts that may be overdrawn.
#pragma once

#include <tinprov/algorithm/detail/ends.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/transaction.hpp>

#include <algorithm>
#include <concepts>
#include <limits>
#include <map>
#include <type_traits>
#include <vector>

namespace tinprov {

/// Passes interactions and transactions to a tracker, and has some vertices repay their overdrafts.
///
/// At such a vertex, a shortfall is born as usual, and becomes a debt. Just after each arrival the vertex repays as
/// much as it can, in an interaction of its own. So it holds nothing while it owes. Its self-transfers are ignored.
///
/// A debt that would overflow is `Rejected`. If a repayment is rejected, the arrival before it stays applied.
template <class Quantity>
class Overdrafts {
public:
    /// The repayments go to `creditor`, which should be terminal.
    explicit Overdrafts(VertexId creditor) : creditor_(creditor) {}

    /// Lets a vertex that is not terminal be overdrawn. If it `owes` something already, it must hold nothing.
    void allow(VertexId v, const Quantity& owes = {}) { debts_[v] = owes; }

    [[nodiscard]] Quantity owed(VertexId v) const {
        const auto debt = debts_.find(v);
        return debt == debts_.end() ? Quantity{} : debt->second;
    }

    /// As `tracker.process`, and a mark or observers may follow. The observers are told of a repayment too.
    template <class Tracked, Interaction I>
    void process(Tracked& tracker, const I& interaction, Mark mark, auto&&... observers) {
        pass_on(tracker, interaction, [&] { tracker.process(interaction, mark, observers...); }, observers...);
    }

    template <class Tracked, Interaction I, class... Observers>
        requires(!std::same_as<std::remove_cvref_t<Observers>, Mark> && ...)
    void process(Tracked& tracker, const I& interaction, Observers&&... observers) { // NOLINT(*-missing-std-forward)
        pass_on(tracker, interaction, [&] { tracker.process(interaction, observers...); }, observers...);
    }

    template <class Tracked, Transaction T>
    void process(Tracked& tracker, const T& transaction, auto&&... observers) {
        std::map<VertexId, Standing> debtors;
        for (const auto& [v, quantity, mark] : detail::legs_of<Quantity>(transaction.inputs)) {
            if (!debts_.contains(v)) continue;
            Standing& standing = debtors.try_emplace(v, Standing{tracker.balance(v), owed(v)}).first->second;
            standing = after_paying(standing, quantity, tracker);
        }
        tracker.process(transaction, observers...);
        for (const auto& [v, standing] : debtors) debts_[v] = standing.debt;
        for (const Leg<Quantity>& output : detail::outputs_of<Quantity>(transaction))
            repay(tracker, output.vertex, transaction.time, observers...);
    }

    /// The debt of each vertex that may be overdrawn. Checkpoints omit debts: save these separately, and pass each to
    /// `allow` after loading.
    [[nodiscard]] const std::map<VertexId, Quantity>& debts() const { return debts_; }

private:
    struct Standing {
        Quantity balance{};
        Quantity debt{};
    };

    template <class Time>
    struct Repayment {
        VertexId source;
        VertexId destination;
        Time time;
        Quantity quantity;
    };

    template <Interaction I>
    void pass_on(auto& tracker, const I& interaction, std::invocable auto process_it, auto&... observers) {
        const auto [source, destination] = detail::ends_of(interaction);
        const bool may_owe = debts_.contains(source);
        if (may_owe && source == destination) return;
        const auto quantity = static_cast<Quantity>(InteractionTraits<I>::quantity(interaction));
        Standing standing{tracker.balance(source), owed(source)};
        if (may_owe && detail::has_quantity(interaction)) standing = after_paying(standing, quantity, tracker);
        process_it();
        if (may_owe) debts_[source] = standing.debt;
        if (detail::has_quantity(interaction))
            repay(tracker, destination, InteractionTraits<I>::time(interaction), observers...);
    }

    /// `a - b`, or zero if that is negative. As in a tracker, a difference within rounding error counts as zero.
    [[nodiscard]] static Quantity excess(const Quantity& a, const Quantity& b) {
        if constexpr (std::floating_point<Quantity>)
            if (a - b <= 4 * std::numeric_limits<Quantity>::epsilon() * a) return {};
        return a > b ? static_cast<Quantity>(a - b) : Quantity{};
    }

    [[nodiscard]] static Standing after_paying(const Standing& before, const Quantity& quantity, const auto& tracker) {
        const Quantity shortfall = excess(quantity, before.balance);
        if constexpr (std::numeric_limits<Quantity>::is_bounded)
            if (shortfall > static_cast<Quantity>(std::numeric_limits<Quantity>::max() - before.debt))
                throw Rejected(Rejected::Reason::overflow, tracker.processed());
        return {excess(before.balance, quantity), static_cast<Quantity>(before.debt + shortfall)};
    }

    template <class Time>
    void repay(auto& tracker, VertexId v, const Time& time, auto&... observers) {
        const Quantity repaid = std::min(owed(v), Quantity(tracker.balance(v)));
        if (repaid == Quantity{}) return;
        tracker.process(Repayment<Time>{v, creditor_, time, repaid}, observers...);
        debts_[v] = excess(debts_[v], repaid);
    }

    VertexId creditor_ = 0;
    std::map<VertexId, Quantity> debts_; // Of each vertex that may be overdrawn.
};

} // namespace tinprov
