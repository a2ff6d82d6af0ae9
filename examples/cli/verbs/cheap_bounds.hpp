#pragma once

#include "analysis/analysis.hpp"
#include "analysis/bounds_search.hpp"

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

namespace cli {

/// Finds bounds for one record after another, and gives up after a fixed amount of work. Work is counted in steps, not
/// in time, so the same input always gets the same answer. It finds none where assets are linked.
class CheapBounds {
public:
    explicit CheapBounds(const Analysis& analysis) : analysis_(&analysis) {}

    /// The holder and the origin may each stand for a label or a group.
    [[nodiscard]] std::optional<Bounds> find(VertexId holder, Origin origin);

    /// Of what the holders together hold of the origins together.
    [[nodiscard]] std::optional<Bounds> find(const std::vector<VertexId>& holders, const std::vector<Origin>& origins);

    [[nodiscard]] bool has_given_up() const { return has_given_up_; }

private:
    /// Takes this much from the work that is left, or gives up and returns false.
    bool spend(std::size_t work);
    void find_members();

    const Analysis* analysis_;
    std::size_t work_left_ = 20'000'000; // In rows and arrivals: about a second.
    bool has_given_up_ = false;
    std::vector<Origin> followed_; // By the search.
    std::optional<BoundsSearch> search_;
    std::map<VertexId, std::vector<VertexId>> holders_; // The members of each label or group.
    std::map<VertexId, std::vector<Origin>> origins_;
};

} // namespace cli
