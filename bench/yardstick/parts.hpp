// The parts of the benchmark. Each prints Markdown tables, and throws if two contenders' answers differ.
#pragma once

#include <cstdint>
#include <string>

namespace yardstick {

struct Settings {
    std::string only; ///< Keeps the rows whose "policy/stream" contains this.
    std::string file; ///< A stream to use in place of the synthetic ones.
    double scale = 1;
    std::uint64_t seed = 1;
    std::size_t rounds = 3;
    std::size_t threads = 2;

    [[nodiscard]] bool wants(const std::string& policy, const std::string& stream) const {
        return (policy + "/" + stream).find(only) != std::string::npos;
    }
};

/// Each policy beside the paper's algorithm.
void compare_policies(const Settings& settings);

/// The lot policies on a peel chain, at two sizes.
void compare_sizes(const Settings& settings);

/// A history and the indexes, beside a pass that tracks balances only.
void compare_pasts(const Settings& settings);

/// The proportional policies on one thread and on several.
void compare_threads(const Settings& settings);

} // namespace yardstick
