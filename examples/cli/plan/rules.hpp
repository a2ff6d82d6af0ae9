#pragma once

#include "base/instant.hpp"
#include "base/part.hpp"
#include "engine/policy.hpp"
#include "input/listing.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

namespace cli {

/// Whose flows are added up: those of these origins, or those into these vertices, or into all.
struct Followed {
    std::vector<std::string> origins;
    std::vector<std::string> receivers;
    bool all_receivers = false;

    friend bool operator==(const Followed&, const Followed&) = default;
    static auto members(auto& self) { return std::tie(self.origins, self.receivers, self.all_receivers); }
};

/// What decides the tracked state, with a few of the `InputOptions`. A member that is not given is value-initialised.
struct Rules {
    std::optional<Policy> policy;
    Listing<double> priorities;
    std::vector<std::string> leave_last; ///< Under `libr`: the origins, in order.
    Keeps keeps = Keeps::origins;
    Followed followed;

    // At most one of these scopes is given.
    std::vector<std::string> select;
    std::optional<std::size_t> select_top;
    Listing<std::string> groups;
    std::optional<std::size_t> clusters;
    std::optional<std::size_t> window;
    std::optional<std::size_t> budget;

    std::optional<double> keep;
    std::optional<WrittenTime> born_since;
    Part shard;

    std::vector<std::string> terminals;
    bool direct = false; ///< Every vertex is terminal.
    Listing<Opening> openings;
    bool strict = false;

    [[nodiscard]] bool selects() const { return !select.empty() || select_top; }
    [[nodiscard]] bool has_groups() const { return groups.is_given() || clusters; }
    [[nodiscard]] bool forgets() const { return window || budget; }

    /// The one that is given, or else the one that the other rules suggest.
    [[nodiscard]] Policy chosen_policy() const {
        if (policy) return *policy;
        if (priorities.is_given() && !forgets()) return Policy::priority;
        return selects() || has_groups() || forgets() ? Policy::proportional : Policy::fifo;
    }
};

} // namespace cli
