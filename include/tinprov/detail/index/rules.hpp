#pragma once

#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/detail/terminals.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <vector>

namespace tinprov::detail::indexing {

/// Terminals and marks. They can be added to a finished index, since they move no other vertex's places.
struct Rules {
    Terminals terminals{std::vector<VertexId>{}};
    std::map<Position, Mark> marks;

    /// A marked self-transfer reorders its vertex's line, so the places hold only until the first.
    Position places_hold_until = std::numeric_limits<Position>::max();

    void add_mark(Position position, Mark mark, bool moves) {
        marks.insert_or_assign(position, mark);
        if (!moves) places_hold_until = std::min(places_hold_until, position);
    }

    [[nodiscard]] std::optional<Mark> mark_of(Position position) const {
        const auto found = marks.find(position);
        return found == marks.end() ? std::nullopt : std::optional(found->second);
    }
};

} // namespace tinprov::detail::indexing
