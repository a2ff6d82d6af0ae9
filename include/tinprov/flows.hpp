#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/flow_observer.hpp>
#include <tinprov/follow.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/tracker.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace tinprov {

/// A tracker together with its `FlowObserver`. `follow` and the queries are those of the observer.
template <class Policy, class Quantity = double, class Time = std::int64_t>
class Flows {
    static_assert(!detail::OneOf<Policy, NoProvenance, Totals>, "Flows needs a policy that keeps origins");

    using Observer = FlowObserver<Tracker<Policy, Quantity, Time>>;
    using Amount = typename detail::StoreOf<Policy, Quantity, Time>::Amount;

public:
    Flows(Tracker<Policy, Quantity, Time> tracker, const Follow& what)
        : tracker_(std::move(tracker)), observer_(tracker_, what) {}

    void follow(const Follow& more) { observer_.follow(tracker_, more); }

    /// As `Tracker::assign`.
    void assign(detail::AnyId v, const Role& role) { tracker_.assign(v, role); }

    /// As `Tracker::process`, with a mark or without.
    template <Interaction I = detail::Record<Quantity, Time>>
    void process(const I& interaction, std::same_as<Mark> auto... mark) {
        tracker_.process(interaction, mark..., observer_);
    }

    template <InteractionStream Stream>
    void process(Stream&& stream) {
        tracker_.process(std::forward<Stream>(stream), observer_);
    }

    template <class T>
        requires Transaction<T> || TransactionStream<const T>
    void process(const T& transactions) {
        tracker_.process(transactions, observer_);
    }

    [[nodiscard]] std::vector<Flow<Amount>> edges(Origin origin) const { return observer_.edges(origin); }
    [[nodiscard]] std::vector<Holding<Amount>> receivers(Origin origin) const { return observer_.receivers(origin); }
    [[nodiscard]] Amount born(Origin origin) const { return observer_.born(origin); }
    [[nodiscard]] std::vector<Share<Amount>> received(detail::AnyId v) const { return observer_.received(v); }

    [[nodiscard]] const Tracker<Policy, Quantity, Time>& tracker() const noexcept { return tracker_; }

    /// The tracker's, and an estimate for the sums. `Options::max_bytes` limits only the first.
    [[nodiscard]] std::size_t memory_used() const noexcept { return tracker_.memory_used() + observer_.memory_used(); }

private:
    friend struct detail::Access;

    Flows(Observer observer, Tracker<Policy, Quantity, Time> tracker)
        : tracker_(std::move(tracker)), observer_(std::move(observer)) {}

    Tracker<Policy, Quantity, Time> tracker_;
    Observer observer_;
};

} // namespace tinprov
