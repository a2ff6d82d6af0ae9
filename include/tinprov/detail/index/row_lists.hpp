#pragma once

#include <tinprov/detail/index/column.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/memory/pages.hpp>
#include <tinprov/detail/memory/search.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>

namespace tinprov::detail::indexing {

/// A row's number in the stream, from 0. As a *moment*, it is the instant before that row.
using Position = std::uint32_t;

inline constexpr std::size_t row_limit = std::numeric_limits<Position>::max();

/// Some neighbouring slots of a `RowLists`.
struct Slots {
    std::size_t first = 0;
    std::size_t last = 0; ///< Past the end.

    [[nodiscard]] bool empty() const { return first == last; }
};

/// For each vertex the positions of its arrivals, or else of its departures, in order. All lists lie end to end.
///
/// Over these slots stands a tree, each of whose nodes has the lowest place of the 32 nodes or rows under it. So the
/// nearest row that reaches below a place is found in logarithmic time, though a stack's heights are not sorted.
template <ExactNumber Q>
struct RowLists {
    static constexpr unsigned fan_bits = 5;
    static constexpr std::size_t fan = std::size_t{1} << fan_bits;
    static constexpr unsigned levels = 6; // The last has at most four nodes.

    Column<std::uint32_t> starts; ///< The first slot of each vertex, and then the number of slots.
    Column<Position> positions;   ///< By slot.
    Column<Q> lowest;             ///< The tree, from level 1 up. Level 0 is the slots.

    [[nodiscard]] static std::size_t nodes_over(std::size_t slots, unsigned level) {
        return (slots + (std::size_t{1} << (fan_bits * level)) - 1) >> (fan_bits * level);
    }

    [[nodiscard]] static std::size_t start_of(unsigned level, std::size_t slots) {
        std::size_t start = 0;
        for (unsigned below = 1; below < level; ++below) start += nodes_over(slots, below);
        return start;
    }

    [[nodiscard]] Slots of(VertexId v) const {
        const Slots slots{starts[v], starts[std::size_t{v} + 1]};
        verify(slots.first <= slots.last && slots.last <= positions.size());
        return slots;
    }

    [[nodiscard]] Slots before(Slots slots, Position moment) const { return {slots.first, cut(slots, moment)}; }
    [[nodiscard]] Slots since(Slots slots, Position moment) const { return {cut(slots, moment), slots.last}; }

    /// The last slot whose row starts below `place`. `low_of` tells where a row starts.
    [[nodiscard]] std::optional<std::size_t> last_below(Slots slots, const Q& place,
                                                        std::invocable<Position> auto low_of) const {
        unsigned level = slots.last - slots.first > few ? 1 : 0;
        for (std::size_t end = nodes_over(slots.last, level); end << (fan_bits * level) > slots.first;) {
            if (low_at(level, end - 1, low_of) < place) {
                if (level == 0) return end - 1;
                end = std::min(end * fan, nodes_over(slots.last, --level));
            } else if (--end % fan == 0) {
                end /= fan;
                ++level;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<std::size_t> first_below(Slots slots, const Q& place,
                                                         std::invocable<Position> auto low_of) const {
        unsigned level = slots.last - slots.first > few ? 1 : 0;
        for (std::size_t node = slots.first >> (fan_bits * level); node << (fan_bits * level) < slots.last;) {
            if (low_at(level, node, low_of) < place) {
                if (level == 0) return node;
                node = std::max(node * fan, slots.first >> (fan_bits * --level));
            } else if (++node % fan == 0) {
                node /= fan;
                ++level;
            }
        }
        return std::nullopt;
    }

private:
    static constexpr std::size_t few = 4; // So many rows are quicker to read than the node over them.

    [[nodiscard]] std::size_t cut(Slots slots, Position moment) const {
        return slots.first + count_early(slots.last - slots.first,
                                         [&](std::size_t i) { return positions[slots.first + i] < moment; });
    }

    [[nodiscard]] Q low_at(unsigned level, std::size_t node, std::invocable<Position> auto low_of) const {
        return level == 0 ? low_of(positions[node]) : lowest[start_of(level, positions.size()) + node];
    }
};

/// Fills a `RowLists` by a counting sort.
template <ExactNumber Q>
class RowListsBuilder {
    using Lists = RowLists<Q>;

public:
    /// `count_of` tells how many rows a vertex will get. None of them starts above `ceiling`.
    RowListsBuilder(std::size_t vertices, std::invocable<VertexId> auto count_of, const Q& ceiling) {
        grow(next_, vertices + 1);
        std::uint32_t slots = 0;
        for (VertexId v = 0; v < vertices; ++v) next_[v + 1] = std::exchange(slots, slots + count_of(v));
        grow(positions_, slots);
        grow(lowest_, Lists::start_of(Lists::levels + 1, slots));
        std::fill_n(lowest_.data(), lowest_.size(), ceiling);
    }

    [[nodiscard]] bool is_empty() const { return positions_.size() == 0; }

    /// Of the columns that `finish` will give.
    [[nodiscard]] std::array<std::size_t, 3> sizes() const { return {next_.size(), positions_.size(), lowest_.size()}; }

    /// Called in this order, some rows apart, so that the second may read what the first has loaded.
    void prefetch_vertex(VertexId v) const { prefetch(next_.data(), v + 1); }
    void prefetch_slot(VertexId v) const {
        prefetch(positions_.data(), next_[v + 1]);
        prefetch(lowest_.data(), next_[v + 1] / Lists::fan);
    }

    void add(VertexId v, Position position, const Q& low) {
        const std::size_t slot = next_[v + 1]++;
        positions_[slot] = position;
        lower(slot / Lists::fan, low);
    }

    [[nodiscard]] Lists finish() && {
        for (unsigned level = 1; level < Lists::levels; ++level) {
            const std::size_t children = Lists::start_of(level, positions_.size());
            const std::size_t parents = Lists::start_of(level + 1, positions_.size());
            for (std::size_t i = 0; children + i < parents; ++i)
                lower(parents + (i / Lists::fan), lowest_[children + i]);
        }
        return {Column<std::uint32_t>(std::move(next_)), Column<Position>(std::move(positions_)),
                Column<Q>(std::move(lowest_))};
    }

private:
    void lower(std::size_t node, const Q& low) { lowest_[node] = std::min(lowest_[node], low); }

    Table<std::uint32_t> next_; // At v + 1, the next free slot of v. That ends as the first slot of v + 1.
    Table<Position> positions_;
    Table<Q> lowest_;
};

} // namespace tinprov::detail::indexing
