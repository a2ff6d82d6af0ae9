#pragma once

#include <tinprov/origin.hpp>

#include <algorithm>
#include <span>
#include <vector>

namespace tinprov::detail {

/// Origins that are followed together. Vertices are looked up at every interaction, so they are kept as a bitmap.
class OriginSet {
public:
    void add(std::span<const Origin> origins) {
        for (const Origin origin : origins) {
            if (origin.kind != Origin::Kind::vertex) {
                others_.push_back(origin);
                names_any_birth_ = names_any_birth_ || origin.kind != Origin::Kind::mark;
            } else if (origin.id < most_vertices) {
                vertices_.resize(std::max<std::size_t>(vertices_.size(), origin.id + 1));
                vertices_[origin.id] = true;
            }
        }
        std::ranges::sort(others_);
    }

    [[nodiscard]] bool contains(Origin origin) const {
        if (origin.kind == Origin::Kind::vertex) return origin.id < vertices_.size() && vertices_[origin.id];
        return std::ranges::binary_search(others_, origin);
    }

    /// Whether a birth at `v` could be one of them, under some scope.
    [[nodiscard]] bool may_bear(VertexId v) const { return names_any_birth_ || contains(Origin::vertex(v)); }

private:
    static constexpr VertexId most_vertices = VertexId{1} << 30U; // No tracker has more.

    std::vector<bool> vertices_;
    std::vector<Origin> others_;
    bool names_any_birth_ = false;
};

/// The lots at `holders`: those of `origins`, or all if there are none. `visit` is told of each, with its holder.
template <class Tracked>
[[nodiscard]] std::vector<typename Tracked::lot_type> lots_at(const Tracked& tracker, std::span<const VertexId> holders,
                                                              std::span<const Origin> origins, auto visit) {
    OriginSet followed;
    followed.add(origins);
    std::vector<typename Tracked::lot_type> lots;
    for (const VertexId v : holders)
        for (const auto& lot : tracker.lots(v))
            if (origins.empty() || followed.contains(lot.origin())) visit(v, lots.emplace_back(lot));
    return lots;
}

} // namespace tinprov::detail
