#pragma once

#include <tinprov/alert_observer.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/tracker.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace tinprov {

/// A tracker together with its `AlertObserver`.
template <class Policy, class Quantity = double, class Time = std::int64_t>
class Alerts {
    static_assert(!detail::OneOf<Policy, NoProvenance, Totals, Selective, Grouped>,
                  "Alerts needs a policy that names every vertex, or it cannot tell the neighbours");

    using Observer = AlertObserver<Tracker<Policy, Quantity, Time>>;

public:
    using alert_type = typename Observer::alert_type;

    /// An alert lists up to `top` origins. Throws `std::invalid_argument` if `tracker` has a scope, or has
    /// processed an interaction.
    Alerts(Tracker<Policy, Quantity, Time> tracker, const std::type_identity_t<Quantity>& threshold,
           std::size_t top = 5)
        : tracker_(std::move(tracker)), observer_(tracker_, threshold, top) {}

    /// Replaces both settings, for later interactions.
    void set_threshold(const Quantity& threshold, std::size_t top) { observer_.set_threshold(threshold, top); }

    /// As `Tracker::assign`.
    void assign(detail::AnyId v, const Role& role) { tracker_.assign(v, role); }

    /// As `Tracker::process`, and then calls `notify` if there is an alert. `tracker()` is up to date by then.
    template <Interaction I = detail::Record<Quantity, Time>>
    void process(const I& interaction, std::invocable<const alert_type&> auto&& notify) {
        tracker_.process(interaction, calling(notify));
    }

    /// A mark is no neighbour, so a marked payment above the threshold can raise an alert by itself.
    template <Interaction I = detail::Record<Quantity, Time>>
    void process(const I& interaction, Mark mark, std::invocable<const alert_type&> auto&& notify) {
        tracker_.process(interaction, mark, calling(notify));
    }

    template <InteractionStream Stream>
    void process(Stream&& stream, std::invocable<const alert_type&> auto&& notify) {
        tracker_.process(std::forward<Stream>(stream), calling(notify));
    }

    template <class T>
        requires Transaction<T> || TransactionStream<const T>
    void process(const T& transactions, std::invocable<const alert_type&> auto&& notify) {
        tracker_.process(transactions, calling(notify));
    }

    [[nodiscard]] const Tracker<Policy, Quantity, Time>& tracker() const noexcept { return tracker_; }

    /// The tracker's, and an estimate for the rest. `Options::max_bytes` limits only the first.
    [[nodiscard]] std::size_t memory_used() const noexcept { return tracker_.memory_used() + observer_.memory_used(); }

private:
    friend struct detail::Access;

    Alerts(Observer observer, Tracker<Policy, Quantity, Time> tracker)
        : tracker_(std::move(tracker)), observer_(std::move(observer)) {}

    auto calling(auto& notify) {
        return observer_.notifying([&notify](const alert_type& alert) { notify(alert); });
    }

    Tracker<Policy, Quantity, Time> tracker_;
    Observer observer_;
};

} // namespace tinprov
