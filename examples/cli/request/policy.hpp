#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace cli {

// The values of these two are in saved states.
enum class Policy : std::uint8_t { fifo, lifo, lrb, mrb, priority, all, proportional, dense, sparse, history };

/// What is tracked beside the origins, or for `totals` in their place.
enum class Keeps : std::uint8_t { origins, paths, alerts, flows, totals };

inline constexpr std::array<std::string_view, 10> policy_names{"fifo", "lifo",         "lrb",   "mrb",    "priority",
                                                               "all",  "proportional", "dense", "sparse", "history"};

[[nodiscard]] constexpr std::string_view name_of(Policy policy) {
    return policy_names.at(static_cast<std::size_t>(policy));
}
[[nodiscard]] constexpr bool is_proportional(Policy policy) { return policy >= Policy::proportional; }

} // namespace cli
