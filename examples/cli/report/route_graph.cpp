#include "report/route_graph.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace cli {

RouteGraph::RouteGraph(const Network& network, std::span<const Carried> carried) {
    add_steps(network, carried);
    if (network.dataset().shape().has_statements) separate_transfers_in_transit(network);
    std::ranges::sort(steps_, {}, [](const Step& step) {
        return std::tuple(step.from, step.to, -static_cast<double>(step.quantity), step.row);
    });
    add_arrows(network);
}

void RouteGraph::add_steps(const Network& network, std::span<const Carried> carried) {
    for (const auto& [time, quantity, leg] : carried) {
        const auto first_row = static_cast<std::size_t>(time.whole);
        const auto node_of = [&](VertexId v) {
            return v == tinprov::no_vertex ? first_transaction + first_row : Node{v};
        };
        const Contact row = network[first_row + leg];
        if (quantity > Amount{})
            steps_.push_back({node_of(row.source), node_of(row.destination), first_row + leg, quantity});
    }
    std::ranges::stable_sort(steps_, {}, &Step::row);
    std::size_t kept = 0;
    for (const Step& step : steps_) { // A leg may come more than once.
        if (kept > 0 && steps_[kept - 1].row == step.row)
            steps_[kept - 1].quantity += step.quantity;
        else
            steps_[kept++] = step;
    }
    steps_.resize(kept);
}

/// Gives each transfer in transit a node of its own, named after the row by which it left, and drops the moves between
/// its twins.
void RouteGraph::separate_transfers_in_transit(const Network& network) {
    const auto is_transit = [&](Node node) {
        return node < first_transaction && network.name(static_cast<VertexId>(node)) == transit_vertex;
    };
    std::map<Node, Node> waiting_at;
    for (Step& step : steps_) {
        const bool was_waiting = waiting_at.contains(step.from);
        if (was_waiting) step.from = waiting_at[step.from];
        if (is_transit(step.to)) step.to = waiting_at[step.to] = was_waiting ? step.from : first_transaction + step.row;
    }
    std::erase_if(steps_, [](const Step& step) { return step.from == step.to && step.from >= first_transaction; });
}

void RouteGraph::add_arrows(const Network& network) {
    for (std::size_t i = 0; i < steps_.size(); ++i) {
        const Step& step = steps_[i];
        if (step.from == step.to) continue;
        if (arrows_.empty() || arrows_.back().from != step.from || arrows_.back().to != step.to) {
            arrows_.push_back({step.from, step.to, 0});
            ranges_.push_back({i, i});
        }
        arrows_.back().size += static_cast<double>(step.quantity);
        ++ranges_.back().end;
    }
    const auto asset_of = [&](const Arrow& arrow) {
        return network.asset_of(static_cast<VertexId>(std::min(arrow.from, arrow.to)));
    };
    std::map<NameId, double> largest;
    for (const Arrow& arrow : arrows_) largest[asset_of(arrow)] = std::max(largest[asset_of(arrow)], arrow.size);
    for (Arrow& arrow : arrows_) arrow.size /= largest[asset_of(arrow)];
}

} // namespace cli
