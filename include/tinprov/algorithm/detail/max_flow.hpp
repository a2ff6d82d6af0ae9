#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Adds to `sum`, which stays within `limit`.
template <class Quantity>
void add_up_to(const Quantity& limit, Quantity& sum, const Quantity& more) {
    sum = static_cast<Quantity>(sum + std::min(more, static_cast<Quantity>(limit - sum)));
}

/// How much of the nodes' supplies can reach their demands along edges of limited room. It is Goldberg and Tarjan's
/// push-relabel, highest node first, in rounds. Each round lowers a proven limit, so it can be stopped at any time.
///
/// Each edge leads to a later node. All the supplies together must fit a `Quantity`.
template <class Quantity>
class MaxFlow {
public:
    using Node = std::uint32_t;

    struct Edge {
        Node from;
        Node to;
        Quantity room;
    };

    /// `limit` is a known upper bound on the flow. The first flow tries a node's edges in the order given.
    MaxFlow(std::vector<Quantity> supplies, std::vector<Quantity> demands, std::span<const Edge> edges,
            const Quantity& limit)
        : excess_(std::move(supplies)), demands_(std::move(demands)), first_arc_(excess_.size() + 1),
          next_arc_(first_arc_.size()), arcs_(2 * edges.size()), heights_(excess_.size()),
          next_at_height_(excess_.size()), active_(excess_.size() + 1), limit_(limit) {
        for (const Edge& edge : edges) {
            ++first_arc_[edge.from + 1];
            ++first_arc_[edge.to + 1];
        }
        std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
        std::ranges::copy(first_arc_, next_arc_.begin());
        for (const auto& [from, to, room] : edges) {
            const std::uint32_t forth = next_arc_[from]++;
            const std::uint32_t back = next_arc_[to]++;
            arcs_[forth] = {to, back, room};
            arcs_[back] = {from, forth, {}};
        }
        find_first_flow();
        if (total(demands_) < total(excess_)) turn_round();
        start_round();
    }

    /// No flow is greater than this. Once it `is_done`, some flow is as great.
    [[nodiscard]] const Quantity& limit() const { return limit_; }

    /// The flow that has been found.
    [[nodiscard]] const Quantity& arrived() const { return arrived_; }
    [[nodiscard]] bool is_done() const { return arrived_ == limit_; }

    void run_round() {
        for (work_ = 0; work_ < size() + arcs_.size() && !is_done();) {
            while (top_ > 0 && active_[top_] == none) --top_;
            if (active_[top_] == none) break;
            discharge(std::exchange(active_[top_], next_at_height_[active_[top_]]));
        }
        if (!is_done()) start_round();
    }

private:
    struct Arc {
        Node to = 0;
        std::uint32_t opposite = 0;
        Quantity room{};
    };

    static constexpr Node none = std::numeric_limits<Node>::max();

    [[nodiscard]] Node size() const { return static_cast<Node>(excess_.size()); }

    [[nodiscard]] Quantity total(const std::vector<Quantity>& parts) const {
        Quantity sum{};
        for (const Quantity& part : parts) add_up_to(limit_, sum, part);
        return sum;
    }

    [[nodiscard]] std::span<Arc> arcs_of(Node node) {
        return std::span(arcs_).subspan(first_arc_[node], first_arc_[node + 1] - first_arc_[node]);
    }

    /// One sweep pushes all that it can, and one back returns what got stuck. That often finds nearly all of the flow.
    void find_first_flow() {
        for (Node node = 0; node < size(); ++node) {
            shift(excess_[node], demands_[node], arrived_);
            for (Arc& arc : arcs_of(node))
                if (arc.to > node) push(node, arc);
        }
        for (Node node = size(); node-- > 0;)
            for (Arc& arc : arcs_of(node))
                if (arc.to < node) push(node, arc);
    }

    /// Swaps supplies and demands. Pushing from the side that has less is far quicker, since most of it can arrive.
    void turn_round() {
        std::swap(excess_, demands_);
        for (std::size_t a = 0; a < arcs_.size(); ++a)
            if (a < arcs_[a].opposite) std::swap(arcs_[a].room, arcs_[arcs_[a].opposite].room);
    }

    void push(Node node, Arc& arc) {
        const Quantity pushed = shift(excess_[node], arc.room, excess_[arc.to]);
        arcs_[arc.opposite].room = static_cast<Quantity>(arcs_[arc.opposite].room + pushed);
    }

    /// Sets each height to the node's distance from an open demand, or to `size()` if it is cut off from all. Only the
    /// excess of the others can still arrive.
    void start_round() {
        std::ranges::fill(heights_, size());
        std::ranges::fill(active_, none);
        next_arc_ = first_arc_;
        queue_.clear();
        Quantity demanded = arrived_;
        for (Node node = 0; node < size(); ++node) {
            if (demands_[node] == Quantity{}) continue;
            add_up_to(limit_, demanded, demands_[node]);
            heights_[node] = 0;
            queue_.push_back(node);
        }
        Quantity supplied = arrived_;
        for (std::size_t next = 0; next < queue_.size();) { // It grows meanwhile.
            const Node node = queue_[next++];
            if (excess_[node] > Quantity{}) activate(node);
            add_up_to(limit_, supplied, excess_[node]);
            for (const Arc& arc : arcs_of(node)) {
                if (heights_[arc.to] != size() || arcs_[arc.opposite].room == Quantity{}) continue;
                heights_[arc.to] = heights_[node] + 1;
                queue_.push_back(arc.to);
            }
        }
        limit_ = std::min(supplied, demanded);
    }

    void activate(Node node) {
        next_at_height_[node] = std::exchange(active_[heights_[node]], node);
        top_ = std::max(top_, heights_[node]);
    }

    /// Passes on all of a node's excess, or else raises the node.
    void discharge(Node node) {
        shift(excess_[node], demands_[node], arrived_);
        for (std::uint32_t& a = next_arc_[node]; excess_[node] > Quantity{}; ++work_) {
            if (a == first_arc_[node + 1]) return raise(node);
            Arc& arc = arcs_[a];
            if (arc.room == Quantity{} || heights_[arc.to] + 1 != heights_[node]) {
                ++a;
                continue;
            }
            if (excess_[arc.to] == Quantity{}) activate(arc.to);
            push(node, arc);
        }
    }

    void raise(Node node) {
        Node height = size();
        for (const Arc& arc : arcs_of(node))
            if (arc.room > Quantity{}) height = std::min(height, heights_[arc.to] + 1);
        work_ += arcs_of(node).size();
        heights_[node] = height;
        next_arc_[node] = first_arc_[node];
        if (height < size()) activate(node);
    }

    /// Moves as much of `excess` as fits through `room` to `sum`.
    static Quantity shift(Quantity& excess, Quantity& room, Quantity& sum) {
        const Quantity moved = std::min(excess, room);
        excess = static_cast<Quantity>(excess - moved);
        room = static_cast<Quantity>(room - moved);
        sum = static_cast<Quantity>(sum + moved);
        return moved;
    }

    std::vector<Quantity> excess_;
    std::vector<Quantity> demands_;
    std::vector<std::uint32_t> first_arc_;
    std::vector<std::uint32_t> next_arc_; // Those before it cannot take a push until the node is raised.
    std::vector<Arc> arcs_;
    std::vector<Node> heights_;
    std::vector<Node> next_at_height_;
    std::vector<Node> active_; // By height: the first of a list of the nodes that have excess.
    std::vector<Node> queue_;
    Node top_ = 0;
    std::size_t work_ = 0;
    Quantity arrived_{};
    Quantity limit_;
};

} // namespace tinprov::detail
