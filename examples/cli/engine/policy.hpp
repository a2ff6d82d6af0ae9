#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace cli {

// Saved states have the numbers of these two enumerations. A new value takes the next.

enum class Policy : std::uint8_t {
    fifo = 0,
    lifo = 1,
    lrb = 2,
    mrb = 3,
    priority = 4,
    all = 5,
    proportional = 6,
    dense = 7,
    sparse = 8,
    history = 9,
    libr = 10, ///< `priority`, with the origins that are followed leaving last.
};

/// What is tracked beside the origins, or for `totals` in their place.
enum class Keeps : std::uint8_t { origins = 0, paths = 1, alerts = 2, flows = 3, totals = 4 };

inline constexpr std::array<std::string_view, 11> policy_names{
    "fifo", "lifo", "lrb", "mrb", "priority", "all", "proportional", "dense", "sparse", "history", "libr"};

[[nodiscard]] constexpr std::string_view name_of(Policy policy) {
    return policy_names.at(static_cast<std::size_t>(policy));
}

[[nodiscard]] constexpr bool is_proportional(Policy policy) {
    using enum Policy;
    return policy == proportional || policy == dense || policy == sparse || policy == history;
}

} // namespace cli
