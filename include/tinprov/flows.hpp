#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/flows/meter.hpp>
#include <tinprov/follow.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/tracker.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <map>
#include <ranges>
#include <utility>
#include <vector>

namespace tinprov {

class Decoder;

/// Runs a tracker, and adds up what passes from then on, where the tracker only knows what is held.
///
/// Asking about an origin or a receiver that is not followed throws `std::invalid_argument`.
template <class Policy, class Quantity = double, class Time = std::int64_t>
class Flows {
    static_assert(!detail::OneOf<Policy, NoProvenance, Totals>, "Flows needs a policy that keeps origins");

    using Store = detail::StoreOf<Policy, Quantity, Time>;
    using Amount = typename Store::Amount;
    using Sums = detail::FlowSums<Amount>;

public:
    Flows(Tracker<Policy, Quantity, Time> tracker, const Follow& what) : tracker_(std::move(tracker)) { follow(what); }

    /// Follows these too from now on. New origins cost a pass over the tracker. Throws `std::invalid_argument` for a
    /// group where the scope has none, or a vertex where it has groups; and `Rejected` if all that is held of an origin
    /// would overflow. Nothing has changed then.
    void follow(const Follow& more) {
        std::vector<Origin> origins;
        for (const Origin origin : more.origins)
            if (meter_.sums().label(label_of(origin)) == nullptr) origins.push_back(origin);
        const auto holdings = tracker_.destinations(origins);
        std::vector<Amount> totals;
        totals.reserve(origins.size());
        for (const auto& of_origin : holdings) totals.push_back(total_of(of_origin));

        for (std::size_t i = 0; i < origins.size(); ++i) {
            if (!meter_.sums().follow_label(label_of(origins[i]))) continue;
            meter_.sums().add_born({label_of(origins[i]), totals[i]});
            hold(origins[i], holdings[i]);
        }
        for (const VertexId v : more.receivers) meter_.sums().follow_receiver(v);
    }

    /// As `Tracker::assign`.
    void assign(detail::AnyId v, const Role& role) { tracker_.assign(v, role); }

    /// As `Tracker::process`, with a mark or without.
    template <Interaction I = detail::Record<Quantity, Time>>
    void process(const I& interaction, std::same_as<Mark> auto... mark) {
        auto& core = detail::Access::core(tracker_);
        core.admit(interaction, mark..., [&](const auto& event, const Time& time) { meter_.apply(core, event, time); });
    }

    template <InteractionStream Stream>
    void process(Stream&& stream) {
        for (auto&& interaction : std::forward<Stream>(stream))
            process<std::ranges::range_value_t<Stream>>(interaction);
    }

    /// The edges that an origin's quantity has crossed, in order of source and destination.
    [[nodiscard]] std::vector<Flow<Amount>> edges(Origin origin) const {
        const auto& sums = sums_of(origin).edges;
        std::vector<Flow<Amount>> flows;
        flows.reserve(sums.size());
        for (const auto& [edge, quantity] : std::map(sums.begin(), sums.end()))
            flows.push_back({Sums::source_of(edge), Sums::destination_of(edge), quantity});
        return flows;
    }

    /// What each vertex has received of an origin, in order of id.
    [[nodiscard]] std::vector<Holding<Amount>> receivers(Origin origin) const {
        std::map<VertexId, Amount> sums;
        for (const auto& [source, destination, quantity] : edges(origin))
            sums[destination] = static_cast<Amount>(sums[destination] + quantity);
        std::vector<Holding<Amount>> holdings;
        holdings.reserve(sums.size());
        for (const auto& [v, quantity] : sums) holdings.push_back({v, quantity});
        return holdings;
    }

    /// All that has been born with an origin, and all that was held of it when following began. What a mark
    /// renames again on a later hop counts once.
    [[nodiscard]] Amount born(Origin origin) const { return sums_of(origin).born; }

    /// One share for each origin of what `v` has received from other vertices, in no fixed order.
    [[nodiscard]] std::vector<Share<Amount>> received(detail::AnyId v) const {
        const auto* const sums = meter_.sums().receiver(v);
        detail::expect(sums != nullptr, "Flows: the vertex is not among Follow::receivers");
        std::vector<Share<Amount>> shares;
        shares.reserve(sums->labels.size());
        for (const auto& [label, quantity] : sums->labels) shares.push_back({labels().origin_of(label), quantity});
        return shares;
    }

    [[nodiscard]] const Tracker<Policy, Quantity, Time>& tracker() const noexcept { return tracker_; }

    /// The tracker's, and an estimate for the sums. `Options::max_bytes` limits only the first.
    [[nodiscard]] std::size_t memory_used() const noexcept { return tracker_.memory_used() + meter_.bytes(); }

private:
    friend struct detail::Access;

    /// From a checkpoint.
    Flows(std::derived_from<Decoder> auto& in, Tracker<Policy, Quantity, Time> tracker) : tracker_(std::move(tracker)) {
        std::vector<Origin> origins;
        for (const detail::Label label : meter_.sums().load(in)) origins.push_back(labels().origin_of(label));
        const auto holdings = tracker_.destinations(origins);
        for (std::size_t i = 0; i < origins.size(); ++i) hold(origins[i], holdings[i]);
    }

    void save(auto& out) const { meter_.sums().save(out); }

    [[nodiscard]] Amount total_of(const std::vector<Holding<Amount>>& holdings) const {
        Amount total{};
        for (const auto& [v, quantity] : holdings) {
            if (detail::sum_overflows(total, quantity))
                detail::reject(Rejected::Reason::overflow, tracker_.processed());
            total = static_cast<Amount>(total + quantity);
        }
        return total;
    }

    void hold(Origin origin, const std::vector<Holding<Amount>>& holdings) {
        for (const auto& [v, quantity] : holdings) meter_.hold(v, {label_of(origin), quantity});
    }

    [[nodiscard]] const detail::Labels& labels() const { return detail::Access::core(tracker_).labels(); }

    [[nodiscard]] detail::Label label_of(Origin origin) const {
        const auto label = labels().find(origin);
        detail::expect(label.has_value(), "Flows: the tracker's scope has no such origin");
        return label.value_or(detail::unknown_label);
    }

    [[nodiscard]] const typename Sums::OfLabel& sums_of(Origin origin) const {
        const auto* const sums = meter_.sums().label(label_of(origin));
        detail::expect(sums != nullptr, "Flows: the origin is not among Follow::origins");
        return *sums;
    }

    Tracker<Policy, Quantity, Time> tracker_;
    detail::Meter<Store, Quantity, Time> meter_;
};

} // namespace tinprov
