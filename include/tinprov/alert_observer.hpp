#pragma once

#include <tinprov/common/tracker.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/observer.hpp>
#include <tinprov/detail/observers/finding.hpp>
#include <tinprov/detail/observers/neighbours.hpp>
#include <tinprov/detail/observers/watch.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace tinprov {

class Decoder;

/// A vertex whose balance exceeds the threshold, with none of it born at a vertex that has sent to it.
template <class Quantity, class Time, class Amount = Quantity>
struct Alert {
    Time time{};
    VertexId vertex = 0;
    Quantity balance{};
    std::size_t origins = 0;        ///< How many named origins it holds. The paper flags fewer than five.
    std::vector<Share<Amount>> top; ///< The largest of them, largest first.
    Amount unknown{};               ///< What a window or a budget has forgotten. Any makes the alert uncertain.
};

/// Raises the paper's alerts. It examines the destination of each interaction other than a self-transfer. After a
/// transaction that has inputs, it examines the vertex of each output once.
///
/// Pass `notifying(f)` to every call of its tracker's `process`. The cost depends on how much moves, and not on how
/// much a busy vertex holds. It keeps every edge that it has seen.
template <detail::Observable Tracked>
class AlertObserver final : public detail::Observer<detail::CoreOf<Tracked>> {
    using Core = detail::CoreOf<Tracked>;
    using Base = detail::Observer<Core>;
    using Quantity = typename Tracked::quantity_type;
    using Event = typename Core::Event;
    using Changes = typename Base::Changes;
    using Legs = typename Base::Legs;
    using Transfers = std::span<const typename Core::Transfer>;

    template <class Notify>
    class Notifying;

public:
    using alert_type = Alert<Quantity, typename Tracked::time_type, typename Core::Amount>;

    /// An alert lists up to `top` origins. Throws `std::invalid_argument` if `tracker` has a scope, or has
    /// processed an interaction.
    AlertObserver(const Tracked& tracker, const Quantity& threshold, std::size_t top = 5) {
        detail::expect(tracker.processed() == 0, "Alerts: the tracker has already run, so its neighbours are unknown");
        detail::expect(detail::Access::core(tracker).labels().names_all(), "Alerts: a scope hides the neighbours");
        set_threshold(threshold, top);
    }

    /// Replaces both settings, for later interactions.
    void set_threshold(const Quantity& threshold, std::size_t top) {
        detail::expect(detail::is_amount(threshold), "Alerts: the threshold is negative, infinite or NaN");
        threshold_ = threshold;
        top_ = top;
        watch_ = {};
    }

    /// An observer to pass to `process`, which updates this one and calls `notify` with each alert. It keeps a pointer
    /// to this object.
    template <std::invocable<const alert_type&> Notify>
    [[nodiscard]] auto notifying(Notify notify) & {
        return Notifying<Notify>(*this, std::move(notify));
    }

    /// An estimate of the bytes allocated, not counting the tracker.
    [[nodiscard]] std::size_t memory_used() const noexcept { return neighbours_.bytes() + watch_.bytes(); }

private:
    friend struct detail::Access;

    template <class Notify>
    class Notifying final : public Base {
    public:
        Notifying(AlertObserver& alerts, Notify notify) : alerts_(&alerts), notify_(std::move(notify)) {}

    private:
        [[nodiscard]] detail::Need need() const override { return alerts_->need(); }
        [[nodiscard]] detail::Verdict check(const Core& core, const Event& event) override {
            return alerts_->check(core, event);
        }
        void before(const Core& core, const Event& event) override { alerts_->before(core, event); }
        void after(const Core& core, const Event& event, const Changes& changes) override {
            alerts_->after(core, event, changes);
            const detail::Move<Quantity>& move = event.move;
            if (move.side == detail::Side::none && move.source != move.destination)
                alerts_->examine(core, move.destination, found_);
        }
        [[nodiscard]] detail::Verdict check_legs(const Core& core, const Legs& legs) override {
            return alerts_->check_legs(core, legs);
        }
        void after_legs(const Core& core, const Legs& legs, Transfers transfers) override {
            alerts_->after_legs(core, legs, transfers);
            if (legs.inputs().empty()) return;
            for (const VertexId v : vertices_of(legs.outputs())) alerts_->examine(core, v, found_);
        }
        void notify(const typename Core::Transfer& /*transfer*/) override {
            if (found_.empty()) return;
            for (const alert_type& alert : std::exchange(found_, {})) notify_(alert);
        }

        AlertObserver* alerts_;
        Notify notify_;
        std::vector<alert_type> found_;
    };

    /// Loads from a checkpoint. `watch_` is only a cache, so it is not saved.
    AlertObserver(std::derived_from<Decoder> auto& in, const Tracked& tracker)
        : threshold_(in.template quantity<Quantity>()), top_(in.count()) {
        const Core& core = detail::Access::core(tracker);
        in.verify(core.labels().names_all());
        neighbours_.load(in, core.vertices());
        if (core.has_begun()) revision_ = core.revision();
    }

    void save(auto& out) const {
        out.write(threshold_, top_);
        neighbours_.save(out);
    }

    [[nodiscard]] detail::Need need() const override {
        return watch_.needs_changes() ? detail::Need::changes : detail::Need::event;
    }

    [[nodiscard]] detail::Verdict check(const Core& core, const Event& /*event*/) override { return check_in(core); }
    [[nodiscard]] detail::Verdict check_legs(const Core& core, const Legs& /*legs*/) override { return check_in(core); }

    [[nodiscard]] detail::Verdict check_in(const Core& core) const {
        detail::expect(revision_ ? revision_ == core.revision() : !core.has_begun(),
                       "AlertObserver: it has missed an interaction of this tracker");
        return {};
    }

    void before(const Core& core, const Event& event) override { watch_.before(core.store(), event); }

    void after(const Core& core, const Event& event, const Changes& changes) override {
        if (event.move.side == detail::Side::none) neighbours_.add(event.move.source, event.move.destination);
        watch_.after(event.move.source, changes);
        revision_ = core.revision();
    }

    void after_legs(const Core& /*core*/, const Legs& legs, Transfers /*transfers*/) override {
        neighbours_.add_all(vertices_of(legs.inputs()), vertices_of(legs.outputs()));
    }

    /// The distinct vertices of `legs`, in order of id.
    [[nodiscard]] static std::vector<VertexId> vertices_of(std::span<const typename Legs::Leg> legs) {
        std::vector<VertexId> vertices;
        vertices.reserve(legs.size());
        for (const auto& leg : legs) vertices.push_back(leg.vertex);
        return detail::distinct(std::move(vertices));
    }

    void examine(const Core& core, VertexId v, std::vector<alert_type>& found) {
        const Quantity balance = core.party(v).balance;
        if (balance <= threshold_ || watch_.holds_neighbour(v, core.store(), neighbours_)) return;
        const auto finding = watch_.largest(v, core.store(), top_);
        alert_type& alert =
            found.emplace_back(alert_type{core.last_time(), v, balance, finding.origins, {}, finding.unknown});
        for (const auto& [label, quantity] : finding.top)
            alert.top.push_back({core.labels().origin_of(label), quantity});
    }

    Quantity threshold_{};
    std::size_t top_ = 0;
    detail::Neighbours neighbours_;
    detail::Watch<detail::StoreIn<Tracked>, Quantity> watch_;
    std::optional<std::uint64_t> revision_; // The tracker's revision after the last interaction seen.
};

} // namespace tinprov
