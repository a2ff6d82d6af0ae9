#pragma once

#include <tinprov/detail/labels.hpp>
#include <tinprov/detail/observers/flow_meter.hpp>
#include <tinprov/detail/observers/leg_flows.hpp>
#include <tinprov/detail/posting.hpp>
#include <tinprov/follow.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/transfer.hpp>

#include <cstddef>
#include <map>
#include <span>
#include <vector>

namespace tinprov::detail {

/// The members of a `FlowObserver` that are the same under every policy.
template <Number Quantity, Number Amount, bool HasExactLots>
class FlowAnswers {
    using Sums = FlowSums<Amount>;

public:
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
    [[nodiscard]] std::vector<Share<Amount>> received(AnyId v) const {
        const auto* const sums = meter_.sums().receiver(v);
        expect(sums != nullptr, "Flows: the vertex is not among Follow::receivers");
        std::vector<Share<Amount>> shares;
        shares.reserve(sums->labels.size());
        for (const auto& [label, quantity] : sums->labels) shares.push_back({naming_.origin_of(label), quantity});
        return shares;
    }

    /// An estimate of the bytes allocated, not counting the tracker.
    [[nodiscard]] std::size_t memory_used() const noexcept { return meter_.bytes(); }

protected:
    using Holdings = std::vector<std::vector<Holding<Amount>>>; ///< By origin.

    explicit FlowAnswers(Naming naming) : naming_(naming) {}

    [[nodiscard]] FlowMeter<Quantity, Amount, HasExactLots>& meter() { return meter_; }

    [[nodiscard]] std::vector<Origin> not_yet_followed(std::span<const Origin> origins) const {
        std::vector<Origin> others;
        for (const Origin origin : origins)
            if (meter_.sums().label(label_of(origin)) == nullptr) others.push_back(origin);
        return others;
    }

    /// False, with no change, if all that is held of an origin would overflow.
    [[nodiscard]] bool start_following(std::span<const Origin> origins, const Holdings& held,
                                       std::span<const VertexId> receivers) {
        std::vector<Amount> totals(origins.size());
        for (std::size_t i = 0; i < origins.size(); ++i) {
            for (const auto& [v, quantity] : held[i]) {
                if (sum_overflows(totals[i], quantity)) return false;
                totals[i] = static_cast<Amount>(totals[i] + quantity);
            }
        }
        for (std::size_t i = 0; i < origins.size(); ++i) {
            if (!meter_.sums().follow_label(label_of(origins[i]))) continue;
            meter_.sums().add_born({label_of(origins[i]), totals[i]});
            hold(origins[i], held[i]);
        }
        for (const VertexId v : receivers) meter_.sums().follow_receiver(v);
        return true;
    }

    void hold(Origin origin, const std::vector<Holding<Amount>>& holdings) {
        for (const auto& [v, quantity] : holdings) meter_.hold(v, {label_of(origin), quantity});
    }

    /// A transaction, with a transfer for each leg. `newborns` has what a birth in each is called.
    template <bool HasLots, class Time>
    void add_legs(const Posting<Quantity>& posting, std::span<const Transfer<Quantity, Time, Amount>> transfers,
                  std::span<const Label> newborns) {
        const auto labelled = [this](std::span<const Share<Amount>> shares) {
            std::vector<Labelled<Amount>> parts;
            parts.reserve(shares.size());
            for (const auto& [origin, quantity] : shares) parts.push_back({label_of(origin), quantity});
            return parts;
        };
        LegFlows<FlowMeter<Quantity, Amount, HasExactLots>, Quantity, Amount, HasLots> flows(meter_);
        for (std::size_t i = 0; i < transfers.size(); ++i) {
            const auto& leg = transfers[i];
            if (i == posting.inputs().size() && posting.scaling() != nullptr) flows.convert(*posting.scaling());
            if (i < posting.inputs().size())
                flows.add_input(leg, labelled(leg.withdrawn), labelled(leg.shares), newborns[i]);
            else
                flows.add_output(leg, labelled(leg.withdrawn), labelled(leg.shares), newborns[i]);
        }
    }

    void save_sums(auto& out) const { meter_.sums().save(out); }

    /// Returns the origins that are followed, for which the caller then calls `hold`.
    [[nodiscard]] std::vector<Origin> load_sums(auto& in) {
        std::vector<Origin> origins;
        for (const Label label : meter_.sums().load(in)) origins.push_back(naming_.origin_of(label));
        return origins;
    }

private:
    [[nodiscard]] Label label_of(Origin origin) const {
        const auto label = naming_.find(origin);
        expect(label.has_value(), "Flows: the tracker's scope has no such origin");
        return label.value_or(unknown_label);
    }

    [[nodiscard]] const typename Sums::OfLabel& sums_of(Origin origin) const {
        const auto* const sums = meter_.sums().label(label_of(origin));
        expect(sums != nullptr, "Flows: the origin is not among Follow::origins");
        return *sums;
    }

    Naming naming_;
    FlowMeter<Quantity, Amount, HasExactLots> meter_;
};

} // namespace tinprov::detail
