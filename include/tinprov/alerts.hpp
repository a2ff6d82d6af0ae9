#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/alerts/finding.hpp>
#include <tinprov/detail/alerts/neighbours.hpp>
#include <tinprov/detail/alerts/watch.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/tracker.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <ranges>
#include <type_traits>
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

/// The paper's alerts: runs a tracker, and examines the destination of each interaction that is no self-transfer.
///
/// The cost follows what moves, so a hub with a long buffer stays cheap. It keeps every edge that it has seen.
template <class Policy, class Quantity = double, class Time = std::int64_t>
class Alerts {
    static_assert(!detail::OneOf<Policy, NoProvenance, Totals, Selective, Grouped>,
                  "Alerts needs a policy that names every vertex, or it cannot tell the neighbours");

    using Store = detail::StoreOf<Policy, Quantity, Time>;

public:
    using alert_type = Alert<Quantity, Time, typename Store::Amount>;

    /// An alert lists up to `top` origins. Throws `std::invalid_argument` if `tracker` has a scope, or has
    /// processed an interaction.
    Alerts(Tracker<Policy, Quantity, Time> tracker, const std::type_identity_t<Quantity>& threshold,
           std::size_t top = 5)
        : tracker_(std::move(tracker)) {
        detail::expect(tracker_.processed() == 0, "Alerts: the tracker has already run, so its neighbours are unknown");
        detail::expect(core().labels().names_all(), "Alerts: a scope hides the neighbours");
        set_threshold(threshold, top);
    }

    /// For the interactions to come.
    void set_threshold(const Quantity& threshold, std::size_t top) {
        detail::expect(detail::is_amount(threshold), "Alerts: the threshold is negative, infinite or NaN");
        threshold_ = threshold;
        top_ = top;
        watch_ = {};
    }

    /// As `Tracker::assign`.
    void assign(detail::AnyId v, const Role& role) { tracker_.assign(v, role); }

    /// As `Tracker::process`, and then calls `notify` if there is an alert. `tracker()` is up to date by then.
    template <Interaction I = detail::Record<Quantity, Time>>
    void process(const I& interaction, std::invocable<const alert_type&> auto&& notify) {
        step(interaction, notify);
    }

    /// A mark is no neighbour, so a marked payment above the threshold can raise an alert by itself.
    template <Interaction I = detail::Record<Quantity, Time>>
    void process(const I& interaction, Mark mark, std::invocable<const alert_type&> auto&& notify) {
        step(interaction, notify, mark);
    }

    template <InteractionStream Stream>
    void process(Stream&& stream, std::invocable<const alert_type&> auto&& notify) {
        for (auto&& interaction : std::forward<Stream>(stream))
            process<std::ranges::range_value_t<Stream>>(interaction, notify);
    }

    [[nodiscard]] const Tracker<Policy, Quantity, Time>& tracker() const noexcept { return tracker_; }

    /// The tracker's, and an estimate for the rest. `Options::max_bytes` limits only the first.
    [[nodiscard]] std::size_t memory_used() const noexcept {
        return tracker_.memory_used() + neighbours_.bytes() + watch_.bytes();
    }

private:
    friend struct detail::Access;

    /// From a checkpoint. The watch only caches.
    Alerts(std::derived_from<Decoder> auto& in, Tracker<Policy, Quantity, Time> tracker)
        : tracker_(std::move(tracker)), threshold_(in.template quantity<Quantity>()), top_(in.count()) {
        in.verify(core().labels().names_all());
        neighbours_.load(in, core().vertices());
    }

    void save(auto& out) const {
        out.write(threshold_, top_);
        neighbours_.save(out);
    }

    detail::Core<Store, Quantity, Time>& core() { return detail::Access::core(tracker_); }

    void step(const Interaction auto& interaction, auto& notify, std::same_as<Mark> auto... mark) {
        std::optional<alert_type> alert;
        core().admit(interaction, mark..., [&](const auto& event, const Time& time) {
            const detail::Move<Quantity>& move = detail::move_of(event);
            const bool is_transfer = move.source != move.destination;
            if (is_transfer) neighbours_.add(move.source, move.destination);
            watch_.apply(core(), event, time);
            if (is_transfer) alert = examine(move.destination, time);
        });
        if (alert) notify(std::as_const(*alert));
    }

    std::optional<alert_type> examine(VertexId v, const Time& time) {
        const Quantity balance = tracker_.balance(v);
        if (balance <= threshold_ || watch_.holds_neighbour(v, core().store(), neighbours_)) return std::nullopt;
        const auto finding = watch_.largest(v, core().store(), top_);
        alert_type alert{time, v, balance, finding.origins, {}, finding.unknown};
        for (const auto& [label, quantity] : finding.top)
            alert.top.push_back({core().labels().origin_of(label), quantity});
        return alert;
    }

    Tracker<Policy, Quantity, Time> tracker_;
    Quantity threshold_{};
    std::size_t top_ = 0;
    detail::Neighbours neighbours_;
    detail::Watch<Store, Quantity> watch_;
};

} // namespace tinprov
