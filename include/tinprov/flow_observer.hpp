#pragma once

#include <tinprov/common/tracker.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/observer.hpp>
#include <tinprov/detail/observers/flow_answers.hpp>
#include <tinprov/follow.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tinprov {

class Decoder;

namespace detail {

template <class Tracked, class Quantity = typename Tracked::quantity_type>
using FlowAnswersFor = FlowAnswers<Quantity, typename CoreOf<Tracked>::Amount,
                                   KeepsLots<StoreIn<Tracked>> && !std::floating_point<Quantity>>;

} // namespace detail

/// Adds up what has moved, whereas a tracker knows only what is held now. Pass it to every call of its tracker's
/// `process`.
///
/// It inherits the queries `edges`, `receivers`, `born` and `received`. Asking about an origin or a receiver that is
/// not followed throws `std::invalid_argument`. An interaction that would overflow a sum is `Rejected`, as is a
/// transaction that could. In a transaction, the edges lead from inputs to outputs.
template <detail::Observable Tracked>
class FlowObserver final : public detail::FlowAnswersFor<Tracked>, public detail::Observer<detail::CoreOf<Tracked>> {
    using Answers = detail::FlowAnswersFor<Tracked>;
    using Core = detail::CoreOf<Tracked>;
    using Event = typename Core::Event;
    using Legs = typename detail::Observer<Core>::Legs;

public:
    /// Give `tracker` its opening balances first.
    FlowObserver(const Tracked& tracker, const Follow& what) : FlowObserver(detail::Access::core(tracker)) {
        follow(tracker, what);
    }

    /// Follows these too from now on. New origins cost a pass over the tracker. Throws `std::invalid_argument` for a
    /// group where the scope has none, or a vertex where it has groups; and `Rejected` if all that is held of an origin
    /// would overflow. Nothing has changed then.
    void follow(const Tracked& tracker, const Follow& more) {
        expect_current(detail::Access::core(tracker));
        const std::vector<Origin> origins = this->not_yet_followed(more.origins);
        if (!this->start_following(origins, tracker.destinations(origins), more.receivers))
            detail::reject(Rejected::Reason::overflow, tracker.processed());
    }

private:
    friend struct detail::Access;

    explicit FlowObserver(const Core& core) : Answers(core.labels().naming()), revision_(core.revision()) {}

    /// From a checkpoint.
    FlowObserver(std::derived_from<Decoder> auto& in, const Tracked& tracker)
        : FlowObserver(detail::Access::core(tracker)) {
        const std::vector<Origin> origins = this->load_sums(in);
        const auto holdings = tracker.destinations(origins);
        for (std::size_t i = 0; i < origins.size(); ++i) this->hold(origins[i], holdings[i]);
    }

    void save(auto& out) const { this->save_sums(out); }

    void expect_current(const Core& core) const {
        detail::expect(revision_ == core.revision(),
                       "FlowObserver: it has missed an interaction or an opening of this tracker");
    }

    [[nodiscard]] detail::Verdict check(const Core& core, const Event& event) override {
        expect_current(core);
        if (!this->meter().measure(core.store(), event)) return Rejected::Reason::overflow;
        return {};
    }

    void after(const Core& core, const Event& event,
               const detail::Changes<typename Core::Amount>& /*changes*/) override {
        if (event.move.side == detail::Side::none) this->meter().add(event.move);
        revision_ = core.revision();
    }

    [[nodiscard]] detail::Need need_of_legs() const override { return detail::Need::shares; }

    [[nodiscard]] detail::Verdict check_legs(const Core& core, const Legs& legs) override {
        expect_current(core);
        if (detail::sum_overflows(legs.paid(), legs.got()) ||
            this->meter().sums().may_overflow(static_cast<typename Core::Amount>(legs.paid() + legs.got())))
            return Rejected::Reason::overflow;
        return {};
    }

    void after_legs(const Core& core, const Legs& legs, std::span<const typename Core::Transfer> transfers) override {
        std::vector<detail::Label> newborns;
        newborns.reserve(transfers.size());
        for (const auto& leg : legs.legs()) newborns.push_back(core.label_of(leg.origin(), core.last_time()));
        this->template add_legs<detail::KeepsLots<detail::StoreIn<Tracked>>>(legs, transfers, newborns);
    }

    std::uint64_t revision_; // The tracker's revision after the last interaction seen.
};

} // namespace tinprov
