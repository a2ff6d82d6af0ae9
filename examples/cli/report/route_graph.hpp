#pragma once

#include "engine/answers.hpp"
#include "input/network.hpp"
#include "report/diagram.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace cli {

/// The rows that carried some quantity, as arrows between vertices and transactions.
class RouteGraph {
public:
    /// A row, and the part of it that is traced.
    struct Step {
        Node from = {};
        Node to = {};
        std::size_t row = 0;
        Amount quantity;
    };

    /// The times of `carried` are indexes of rows.
    RouteGraph(const Network& network, std::span<const Carried> carried);

    /// One for each row. Those between the same two nodes lie together, largest first.
    [[nodiscard]] std::span<const Step> steps() const { return steps_; }

    /// One for each two different nodes. A size is a fraction of the largest in its asset.
    [[nodiscard]] std::span<const Arrow> arrows() const { return arrows_; }
    [[nodiscard]] std::span<const Step> steps_of(std::size_t arrow) const {
        return steps().subspan(ranges_[arrow].first, ranges_[arrow].end - ranges_[arrow].first);
    }

private:
    void add_steps(const Network& network, std::span<const Carried> carried);
    void separate_transfers_in_transit(const Network& network);
    void add_arrows(const Network& network);

    std::vector<Step> steps_;
    std::vector<Arrow> arrows_;
    std::vector<RowRange> ranges_; // By arrow.
};

} // namespace cli
