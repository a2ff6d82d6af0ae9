// What the command line asks for.
#pragma once

#include "base/instant.hpp"
#include "input/options.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

enum class Verb : std::uint8_t { origins, balances, paths, alerts, timeline, inspect };
enum class Policy : std::uint8_t { fifo, lifo, lrb, mrb, proportional, dense, sparse };
enum class Format : std::uint8_t { table, csv, jsonl };

[[nodiscard]] std::string_view name_of(Policy policy);
[[nodiscard]] constexpr bool is_proportional(Policy policy) { return policy >= Policy::proportional; }

/// At most one of these scopes is given.
struct ScopeChoice {
    std::vector<std::string> select;
    std::optional<std::size_t> select_top;
    std::string groups;
    std::string group_column;
    std::optional<std::size_t> clusters;
    std::optional<std::size_t> window;
    std::optional<std::size_t> budget;
    std::optional<double> keep;
    std::string priority;
};

struct Request {
    Verb verb = Verb::origins;
    InputOptions input;
    Policy policy = Policy::fifo;
    ScopeChoice scope;

    std::vector<std::string> vertices;
    std::vector<std::string> via;
    std::optional<WrittenTime> at;
    std::optional<WrittenTime> start;
    std::optional<Instant> every;
    std::optional<std::size_t> top;
    std::string threshold; ///< A valid amount.

    std::optional<std::size_t> max_memory;
    Format format = Format::table;
    std::string output;
    bool stats = false;
    bool quiet = false;

    [[nodiscard]] bool has_assets() const { return !input.columns.asset.empty() && input.columns.asset != "none"; }
};

/// Nothing if the arguments ask for help or the version, which it then prints. Throws `UsageError`.
[[nodiscard]] std::optional<Request> parse_arguments(std::span<const char* const> arguments);

} // namespace cli
