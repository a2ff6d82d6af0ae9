#pragma once

#include "base/instant.hpp"
#include "input/listing.hpp"
#include "input/options.hpp"
#include "plan/rules.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cli {

enum class Verb : std::uint8_t { origins, destinations, balances, paths, flows, alerts, timeline, inspect, report };

/// What is asked. Vertices, groups and marks are given by name.
struct Question {
    Verb verb = Verb::origins;
    std::vector<std::string> vertices = {};
    std::vector<std::string> origins = {};
    std::vector<std::string> via = {};
    bool received = false;
    std::optional<WrittenTime> at = {};
    std::optional<WrittenTime> start = {};
    std::optional<Instant> every = {};
    bool every_has_unit = false;
    std::optional<std::size_t> top = {};
    std::string threshold = {}; ///< A valid amount, or empty.
    bool by_label = false;
    bool wants_remarks = true; ///< Notes on what may mislead in the answer, for which totals are tracked.

    /// Whether its records come during the tracking.
    [[nodiscard]] bool answers_on_the_way() const { return verb == Verb::alerts || verb == Verb::timeline; }
};

/// The files of a state. A path is empty if there is none.
struct StateOptions {
    std::string save;
    std::string resume;
    std::string of_group; ///< At the first of several ranks: the file that says how many they are.
    std::optional<Instant> save_every;

    [[nodiscard]] bool saves() const { return !save.empty(); }
    [[nodiscard]] bool resumes() const { return !resume.empty(); }
};

/// A question, and the input and the rules by which to answer it.
struct Task {
    Question question;
    Rules rules;
    InputOptions input;
    Listing<std::string> labels = {};
    StateOptions state = {};

    [[nodiscard]] bool has_state() const { return state.saves() || state.resumes(); }

    /// Whether all rows are in memory at once, and no earlier or later run has others.
    [[nodiscard]] bool has_all_rows() const { return !has_state() && !input.is_sorted; }
};

} // namespace cli
