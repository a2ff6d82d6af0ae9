// What the command line asks for.
#pragma once

#include "base/instant.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

enum class Verb : std::uint8_t { origins, balances, paths, alerts, timeline };
enum class Policy : std::uint8_t { fifo, lifo, lrb, mrb, proportional, dense, sparse };
enum class Format : std::uint8_t { table, csv, jsonl };

[[nodiscard]] std::string_view name_of(Policy policy);
[[nodiscard]] constexpr bool is_proportional(Policy policy) { return policy >= Policy::proportional; }

/// Each is a name, a position from 1, "none" where that is allowed, or empty for the usual names.
struct ColumnChoices {
    std::string source;
    std::string destination;
    std::string time;
    std::string quantity;
};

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
    std::string file;
    ColumnChoices columns;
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
    bool stats = false;
    bool quiet = false;
};

/// Nothing if the arguments ask for help or the version, which it then prints. Throws `UsageError`.
[[nodiscard]] std::optional<Request> parse_arguments(std::span<const char* const> arguments);

} // namespace cli
