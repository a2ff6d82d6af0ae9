#pragma once

#include "analysis/analysis.hpp"
#include "engine/bounds_engine.hpp"

#include <memory>
#include <span>

namespace cli {

/// Where some origins could have gone in the rows that an analysis has tracked, all of which are at hand.
class BoundsSearch {
public:
    /// It goes through those rows. Throws `OutOfMemory`.
    BoundsSearch(const Analysis& analysis, std::span<const Origin> origins);

    [[nodiscard]] const BoundsEngine& graph() const { return *graph_; }

private:
    void feed(const Analysis& analysis, RowRange rows);

    std::unique_ptr<BoundsEngine> graph_;
    RunMemory::Claim claim_;
};

/// The vertices and marks for which these origins stand, since a group stands for its members.
[[nodiscard]] std::vector<Origin> births_of(const Analysis& analysis, std::span<const Origin> origins);

} // namespace cli
