// What the command line asks for.
#pragma once

#include "base/instant.hpp"
#include "input/listing.hpp"
#include "input/options.hpp"
#include "request/policy.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace cli {

enum class Verb : std::uint8_t { origins, destinations, balances, paths, flows, alerts, timeline, inspect, report };
enum class Format : std::uint8_t { table, csv, jsonl, json, parquet };

/// One of `count`, from 0.
struct Part {
    std::uint32_t index = 0;
    std::uint32_t count = 1;

    friend bool operator==(Part, Part) = default;
    static auto members(auto& self) { return std::tie(self.index, self.count); }
};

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

struct Request {
    Verb verb = Verb::origins;
    std::vector<std::string> words;      ///< As they were typed, after the program's name.
    std::vector<std::string> side_files; ///< All that its options name to be read, but a state.
    InputOptions input;
    Rules rules;
    std::string group_column;

    std::vector<std::string> vertices;
    std::vector<std::string> origins;
    std::vector<std::string> via;
    bool received = false;
    std::optional<WrittenTime> at;
    std::optional<WrittenTime> start;
    std::optional<Instant> every;
    bool every_has_unit = false;
    std::optional<std::size_t> top;
    std::string threshold; ///< A valid amount, or empty.

    Listing<std::string> labels;
    std::string label_column; ///< In that table.
    bool by_label = false;
    Format format = Format::table;
    std::string output;
    bool stats = false;
    bool quiet = false;

    std::string save;
    std::string team_state; ///< At the first of several ranks: the file that says how many they are.
    std::optional<Instant> save_every;
    std::string resume;
    std::optional<std::size_t> max_memory;
    bool stays_apart = false; ///< From the other processes of an mpirun.

    [[nodiscard]] bool has_state() const { return !save.empty() || !resume.empty(); }

    /// Whether its records come during the tracking.
    [[nodiscard]] bool answers_on_the_way() const { return verb == Verb::alerts || verb == Verb::timeline; }

    /// Whether its records can be read before the last is written.
    [[nodiscard]] bool has_open_format() const { return format != Format::json && format != Format::parquet; }
};

} // namespace cli
