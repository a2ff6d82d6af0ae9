#pragma once

#include <tinprov/detail/lots/leg_hops.hpp>
#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/detail/memory/search.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Finds a lot's route: its holder and its last step.
struct PathKey {
    VertexId holder;
    std::uint32_t step;
};

/// The routes of all lots, as shared structure.
///
/// An interaction is recorded once, as a *hop*. A lot that is copied in it takes a *step*: four bytes that name its
/// step before. Lots that are handed over take none. The hop joins their buffer's *trail* instead, so a lot's route is
/// the hop of each of its steps, and between two steps what the trail of its buffer grew by.
///
/// Both parts of a split keep the route, and only a mark or rounding makes a lot vanish. So nearly every record stays
/// on the route of some lot, and none is collected.
template <class Time>
class Paths {
public:
    using Step = std::uint32_t; ///< 0 stands before a lot's birth.

    static constexpr std::size_t vertex_bytes = sizeof(std::uint32_t);

    Paths() {
        add({}, {});
        previous_.push_back(0);
    }

    void resize(std::size_t vertices) { grow(trails_, vertices); }
    [[nodiscard]] std::size_t bytes() const {
        return bytes_of(hops_) + bytes_of(times_) + bytes_of(previous_) + bytes_of(trails_);
    }
    [[nodiscard]] std::size_t growth(std::size_t lots) const {
        return growth_of(hops_, 2) + growth_of(times_, 2) + growth_of(previous_, lots);
    }

    void prefetch_vertex(std::size_t v) const { prefetch(trails_.data(), v); }

    /// Whether one more move, among this many lots, can be numbered.
    [[nodiscard]] bool has_room(std::size_t lots) const {
        return std::max(hops_.size(), previous_.size()) + lots < std::numeric_limits<Step>::max();
    }

    /// Starts the hop that the next steps belong to.
    void begin_hop(VertexId source, VertexId destination, const Time& time) {
        add({source == destination ? nowhere : source, next_step(), trails_[source], trails_[destination]}, time);
    }

    /// The same in a transaction, where change makes a hop too. Returns its number.
    std::uint32_t begin_leg_hop(VertexId input, VertexId output, const Time& time) {
        add({input, next_step(), trails_[input], trails_[output]}, time);
        return static_cast<HopId>(hops_.size() - 1);
    }

    [[nodiscard]] Step step_after(Step step) {
        previous_.push_back(step);
        return next_step() - 1;
    }

    /// Starts a hop that all of the source's storage makes. The destination's `residents` step over to its trail.
    template <class Lot>
    void hand_over(VertexId source, VertexId destination, const Time& time, std::span<Lot> residents) {
        const auto hop = static_cast<HopId>(hops_.size() + (residents.empty() ? 0 : 1));
        if (!residents.empty()) add({nowhere, next_step(), trails_[destination], hop}, time);
        for (Lot& lot : residents) lot.step = step_after(lot.step);
        trails_[destination] = hop;
        begin_hop(source, destination, time);
    }

    /// O(log hops) for each step, and O(1) for each hop on a trail.
    [[nodiscard]] Path<Time> path(PathKey lot) const {
        expect_own(lot);
        Path<Time> path{{lot.holder}, {}};
        const auto pass = [&](std::size_t h) {
            const Hop hop = hops_[h];
            if (hop.from != nowhere) {
                path.vertices.push_back(hop.from);
                path.times.push_back(times_[h]);
            }
            return hop.trail_left;
        };
        HopId trail = trails_[lot.holder];
        for (Step step = lot.step; step != 0; step = previous_[step]) {
            const HopId h = hop_of(step);
            const HopId joined = hops_[h].trail_joined;
            while (trail > joined) trail = pass(trail);
            expect(trail == joined, foreign);
            trail = pass(h);
        }
        std::ranges::reverse(path.vertices);
        std::ranges::reverse(path.times);
        return path;
    }

    /// How much of these lots made each hop, in order. A hop that many share is visited once.
    template <class Quantity>
    [[nodiscard]] std::vector<Carried<Quantity, Time>> carried(std::span<const std::pair<PathKey, Quantity>> lots,
                                                               const LegHops<Quantity>& legs) const {
        Loads<Quantity> on_steps;
        Loads<Quantity> boarding; // By hop: lots that ride a trail backwards from there, and that leave it there.
        Loads<Quantity> leaving;
        Loads<Quantity> on_hops;
        const auto ride_to = [&](Step step, HopId trail, const Load<Quantity>& load) {
            on_steps[step] += load;
            if (const HopId joined = hops_[hop_of(step)].trail_joined; joined != trail) {
                boarding[trail] += load;
                leaving[joined] += load;
            }
        };
        for (const auto& [lot, quantity] : lots) {
            expect_own(lot);
            ride_to(lot.step, trails_[lot.holder], {quantity, 1});
        }
        for (const auto& [step, load] : on_steps) { // Each adds only to those that come later.
            const HopId h = hop_of(step);
            on_hops[h] += load;
            if (previous_[step] != 0)
                ride_to(previous_[step], hops_[h].trail_left, {legs.before(h, load.quantity), load.lots});
        }
        for (const auto& [h, boarded] : boarding) {
            const Load<Quantity> riding = leaving.contains(h) ? boarded - leaving[h] : boarded;
            if (riding.lots == 0) continue;
            expect(h != 0, foreign);
            on_hops[h] += riding;
            boarding[hops_[h].trail_left] += riding;
        }
        std::vector<Carried<Quantity, Time>> found;
        for (const auto& [h, load] : on_hops) {
            const auto hop = legs.find(h);
            if (hops_[h].from != nowhere) found.push_back({times_[h], load.quantity, hop ? hop->output : 0});
            if (hop && hop->input != legs.no_leg)
                found.push_back({times_[h], legs.before(h, load.quantity), hop->input});
        }
        std::ranges::reverse(found);
        return found;
    }

    void expect_own(PathKey lot) const { expect(lot.holder < trails_.size() && lot.step < previous_.size(), foreign); }

    /// A function from a holder and a step to the hops on that route. One pass prepares it for all lots.
    [[nodiscard]] auto lengths() const {
        // Sums are modulo 2^32: a step's length is kept less that of the trail that it joined.
        std::vector<std::uint32_t> of_trail(hops_.size());
        std::vector<std::uint32_t> of_step(previous_.size());
        for (std::size_t h = 1; h < hops_.size(); ++h) of_trail[h] = of_trail[hops_[h].trail_left] + 1;
        for (std::size_t h = 1; h < hops_.size(); ++h) {
            const Hop hop = hops_[h];
            const Step end = end_of(h);
            for (Step step = hop.first_step; step < end; ++step) {
                const std::uint32_t before =
                    previous_[step] == 0 ? 0 : of_step[previous_[step]] + of_trail[hop.trail_left];
                of_step[step] = before + (hop.from == nowhere ? 0 : 1) - of_trail[hop.trail_joined];
            }
        }
        return [this, of_trail = std::move(of_trail), of_step = std::move(of_step)](VertexId holder, Step step) {
            return of_step[step] + of_trail[trails_[holder]];
        };
    }

    void save(auto& out, std::size_t vertices) const {
        out.write(hops_.size() - 1);
        for (std::size_t h = 1; h < hops_.size(); ++h) {
            const Hop hop = hops_[h];
            const Step end = end_of(h);
            out.write(times_[h], hop.from + 1U, hop.trail_left, hop.trail_joined, end - hop.first_step);
            for (Step step = hop.first_step; step < end; ++step) out.write(previous_[step]);
        }
        for (VertexId v = 0; v < vertices; ++v) out.write(trails_[v]);
    }

    /// All links point backwards, so that every walk ends.
    void load(auto& in, std::size_t vertices) {
        const std::size_t count = in.count();
        for (std::size_t h = 1; h <= count; ++h) {
            const auto time = in.template read<Time>();
            add({in.below(vertices + 1) - 1U, next_step(), in.below(h), in.below(std::min(h + 1, count) + 1)}, time);
            for (std::size_t steps = in.count(); steps > 0; --steps) previous_.push_back(in.below(previous_.size()));
        }
        for (VertexId v = 0; v < vertices; ++v) trails_[v] = in.below(hops_.size());
    }

    [[nodiscard]] Step load_step(auto& in) const { return in.below(previous_.size()); }

private:
    using HopId = std::uint32_t; // 0 is the empty trail.

    /// The source of a hop in which lots only join a trail: a birth in a self-transfer, or a change of storage.
    static constexpr VertexId nowhere = std::numeric_limits<VertexId>::max();

    struct Hop {
        VertexId from;
        Step first_step;
        HopId trail_left;   // The source's trail then. If this hop is on a trail, the one before it.
        HopId trail_joined; // The destination's trail afterwards.
    };

    static constexpr const char* foreign = "Tracker: the lot is not one of this tracker's, as it is now";

    /// Lots are counted, so that rounding cannot leave a load where there is none.
    template <class Quantity>
    struct Load {
        Quantity quantity{};
        std::size_t lots = 0;

        void operator+=(const Load& more) {
            *this = {static_cast<Quantity>(quantity + more.quantity), lots + more.lots};
        }
        Load operator-(const Load& part) const {
            return {static_cast<Quantity>(quantity - part.quantity), lots - part.lots};
        }
    };

    /// By step or by hop, the latest first.
    template <class Quantity>
    using Loads = std::map<std::uint32_t, Load<Quantity>, std::greater<>>;

    [[nodiscard]] HopId hop_of(Step step) const {
        const auto has_begun = [&](std::size_t i) { return hops_[i].first_step <= step; };
        return static_cast<HopId>(count_early(hops_.size(), has_begun) - 1);
    }

    [[nodiscard]] Step next_step() const { return static_cast<Step>(previous_.size()); }

    [[nodiscard]] Step end_of(std::size_t h) const {
        return h + 1 < hops_.size() ? hops_[h + 1].first_step : next_step();
    }

    void add(const Hop& hop, const Time& time) {
        hops_.push_back(hop);
        times_.push_back(time);
    }

    Journal<Hop> hops_;
    Journal<Time> times_;  // By hop.
    Table<Step> previous_; // By step.
    Table<HopId> trails_;  // By vertex: the last hop that its storage made.
};

} // namespace tinprov::detail
