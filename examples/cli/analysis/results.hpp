// The records that the verbs find, before any format has a say. An `Alert` and a flow's `Placed` are records too.
#pragma once

#include "engine/answers.hpp"
#include "engine/policy.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace cli {

/// From here up, an id stands for all the vertices that have one label.
inline constexpr VertexId first_label_id = VertexId{1} << 31U;

/// How much of an origin a vertex holds or has received.
struct HoldingRecord {
    VertexId vertex;
    Origin origin;
    std::vector<Amount> amounts = {}; ///< One for each policy.
    double share = 0;                 ///< Of the whole. With several policies, how far they differ.
    std::optional<bool> is_terminal = {};
};

struct AccountRecord {
    VertexId vertex;
    Account account;
    Origin group;
};

struct LotRecord {
    VertexId vertex;
    Share share;
    Path path;
};

/// One origin's share at a moment of a timeline, or none if the vertex is empty.
struct TimelineRecord {
    Instant time;
    Wide balance;
    std::optional<Share> share;
};

/// The memory that tracking a whole network takes.
struct Cost {
    enum class Basis : std::uint8_t { measured, estimated, at_least };

    Policy policy;
    std::size_t bytes;
    Basis basis;
};

/// What `inspect` finds beyond what a network says of itself.
struct Inspection {
    Wide born;
    std::size_t self_transfers = 0;
    std::vector<Cost> costs;
};

} // namespace cli
