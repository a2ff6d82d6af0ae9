// The records that the verbs find, before any format has a say. An `Alert` and a flow's `Placed` are records too.
#pragma once

#include "engine/answers.hpp"
#include "engine/bounds_engine.hpp"
#include "engine/policy.hpp"

#include <tinprov/algorithm/reach.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace cli {

/// From here up, an id stands for all the vertices that have one label.
inline constexpr VertexId first_label_id = VertexId{1} << 31U;

/// And from here up, for those of one group.
inline constexpr VertexId first_group_id = VertexId{3} << 30U;

/// How much of an origin a vertex holds or has received.
struct HoldingRecord {
    VertexId vertex = 0;
    Origin origin;
    std::vector<Amount> amounts = {}; ///< One for each policy.
    double share = 0;                 ///< Of the whole. With several policies, how far they differ.
    std::optional<bool> is_terminal = {};
    std::optional<std::size_t> hops = {};
    std::optional<Amount> libr = {};   ///< In a comparison. It has no part in `share`.
    std::optional<Bounds> bounds = {}; ///< In a comparison too.
};

/// A row of a network, and what it carried under each policy.
struct TraceRecord {
    std::size_t row = 0;
    std::vector<Traced> traced;
    bool is_about_source = false; ///< Under --policy all, the _holds fields are of the source if it is a --vertex.
};

struct BoundsRecord {
    VertexId vertex = 0;
    Bounds bounds;
};

using ReachRecord = tinprov::Reached<Instant>;

struct RankRecord {
    VertexId vertex = 0;
    Rank rank;
};

struct AccountRecord {
    VertexId vertex = 0;
    Account account;
    Origin group;
    Wide owed;
};

struct LotRecord {
    VertexId vertex = 0;
    Share share;
    Path path;
};

/// One origin's share at a moment of a timeline, or none if the vertex is empty or nothing arrived.
struct TimelineRecord {
    Instant time{};
    Wide balance;
    std::optional<Share> share;
    Wide owed = {};
};

/// The memory that tracking a whole network takes.
struct Cost {
    enum class Basis : std::uint8_t { measured, estimated, at_least };

    Policy policy;
    std::size_t bytes;
    Basis basis;
};

/// What `inspect` finds about one asset, beyond what a network says of itself.
struct Inspection {
    std::size_t rows = 0;
    std::size_t vertices = 0;
    Wide quantity; ///< With the opening balances. A transaction counts by its outputs.
    Wide born;
    std::size_t self_transfers = 0;
    std::optional<std::pair<Instant, Instant>> times; ///< The first and the last.
    std::vector<Cost> costs;                          ///< Of its whole network.
};

} // namespace cli
