#pragma once

#include <tinprov/algorithm/detail/max_flow.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The nodes of an `ArrivalGraph`, in order of time, and the flow problems that they pose.
template <class Quantity>
class Arrivals {
public:
    using Id = std::uint32_t;

    static constexpr Id none = std::numeric_limits<Id>::max();

    /// Its four quantities add up to the vertex's balance after it.
    struct Arrival {
        std::array<Id, 2> parents{none, none};
        std::array<Quantity, 2> from_parents{};
        Quantity followed{}; ///< Born here, of the origins that are followed.
        Quantity others{};   ///< Born here of other origins, or from a parent that is not kept.

        /// Adds what came from `parent`, and returns whether that made an edge. If not, it counts among `others`.
        bool join(std::size_t side, Id parent, const Quantity& quantity) {
            const bool is_edge = parent != none && quantity > Quantity{};
            if (is_edge) parents.at(side) = parent;
            Quantity& sum = is_edge ? from_parents.at(side) : others;
            sum = static_cast<Quantity>(sum + quantity);
            return is_edge;
        }
    };

    struct Goal {
        Id arrival;
        Quantity balance;
    };

    Id add(const Arrival& arrival) {
        if (all_.size() >= none / 4) throw std::length_error("ArrivalGraph: it cannot keep more than 2^30 arrivals");
        all_.push_back(arrival);
        return static_cast<Id>(all_.size() - 1);
    }

    [[nodiscard]] std::size_t size() const { return all_.size(); }
    [[nodiscard]] std::size_t bytes() const { return all_.capacity() * sizeof(Arrival); }

    /// The flow problem from one kind of `births` to the goals, whose balances add up to `limit`. Its edges run against
    /// time.
    [[nodiscard]] MaxFlow<Quantity> flow(Quantity Arrival::* births, std::span<const Goal> goals,
                                         Quantity limit) const {
        const std::vector<Supply> supply = supplies(births, limit);
        const auto fraction_at = [&](Id arrival) { return arrival == none ? 0 : supply[arrival].fraction; };
        Problem problem{limit, std::vector<typename Problem::Need>(all_.size())};
        for (const auto& [arrival, balance] : goals)
            problem.need(arrival, none, std::min(balance, supply[arrival].most));
        for (auto i = static_cast<Id>(all_.size()); i-- > 0;) {
            const Quantity needed = problem.needs[i].quantity;
            if (needed == Quantity{}) continue;
            const Arrival& arrival = all_[i];
            const Id node = problem.place(i, supply[i].most, arrival.*births);
            const std::size_t richer = fraction_at(arrival.parents[1]) > fraction_at(arrival.parents[0]) ? 1 : 0;
            for (const std::size_t side : {richer, 1 - richer})
                if (const Id parent = arrival.parents.at(side); parent != none)
                    problem.need(parent, node, std::min({arrival.from_parents.at(side), supply[parent].most, needed}));
        }
        return std::move(problem).finish();
    }

private:
    /// How much of one kind of births an arrival can hold.
    struct Supply {
        Quantity most;   // An upper bound. What can come by two routes counts twice.
        double fraction; // Of the balance, under proportional selection. It guides the first flow.
    };

    [[nodiscard]] std::vector<Supply> supplies(Quantity Arrival::* births, const Quantity& limit) const {
        std::vector<Supply> supply;
        supply.reserve(all_.size());
        for (const Arrival& arrival : all_) {
            Quantity most = std::min(arrival.*births, limit);
            auto part = static_cast<double>(arrival.*births);
            auto whole = static_cast<double>(arrival.followed) + static_cast<double>(arrival.others);
            for (std::size_t side = 0; side < 2; ++side) {
                if (arrival.parents.at(side) == none) continue;
                const Supply& parent = supply[arrival.parents.at(side)];
                const Quantity& quantity = arrival.from_parents.at(side);
                add_up_to(limit, most, std::min(quantity, parent.most));
                part += parent.fraction * static_cast<double>(quantity);
                whole += static_cast<double>(quantity);
            }
            supply.push_back({most, part / whole});
        }
        return supply;
    }

    /// Collects the arrivals that lie before a goal, the latest first.
    struct Problem {
        using Edge = typename MaxFlow<Quantity>::Edge;

        /// What the later arrivals could use of one.
        struct Need {
            Quantity quantity{};
            Id only_user = none; // Or else there are several, or it is a goal.
            Id node = none;
        };

        /// `user` is a node, or none for a goal.
        void need(Id arrival, Id user, const Quantity& quantity) {
            if (quantity == Quantity{}) return;
            Need& all = needs[arrival];
            all.only_user = all.quantity == Quantity{} || all.only_user == user ? user : none;
            all.quantity = static_cast<Quantity>(all.quantity + quantity);
            edges.push_back({user, arrival, quantity});
        }

        /// Gives an arrival its node. If its only user could take all of its supply, it merges into that user's node,
        /// which shortens long chains.
        Id place(Id arrival, const Quantity& supply, const Quantity& birth) {
            Need& need = needs[arrival];
            const bool merges = need.only_user != none && need.quantity >= supply;
            need.node = merges ? need.only_user : static_cast<Id>(born.size());
            if (!merges) born.emplace_back();
            add_up_to(limit, born[need.node], std::min(birth, need.quantity));
            return need.node;
        }

        [[nodiscard]] MaxFlow<Quantity> finish() && {
            std::vector<Quantity> balances(born.size());
            for (Edge& edge : edges) {
                edge.to = needs[edge.to].node;
                if (edge.from == none) balances[edge.to] = edge.room;
            }
            needs = std::vector<Need>();
            std::erase_if(edges, [](const Edge& edge) { return edge.from == none || edge.from == edge.to; });
            return {std::move(balances), std::move(born), edges, limit};
        }

        Quantity limit;
        std::vector<Need> needs;         // By arrival.
        std::vector<Edge> edges = {};    // To an arrival, until `finish`.
        std::vector<Quantity> born = {}; // By node.
    };

    std::vector<Arrival> all_;
};

} // namespace tinprov::detail
