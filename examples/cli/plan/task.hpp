#pragma once

#include "base/instant.hpp"
#include "input/listing.hpp"
#include "input/options.hpp"
#include "plan/rules.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace cli {

enum class Verb : std::uint8_t {
    origins,
    destinations,
    trace,
    bounds,
    reach,
    rank,
    balances,
    paths,
    flows,
    alerts,
    timeline,
    inspect,
    report,
    index
};

/// The fields of the verb rank.
enum class RankField : std::uint8_t { balance, origins, holders, returned, pass_through };

/// What is asked. Vertices, groups and marks are given by name.
struct Question {
    Verb verb = Verb::origins;
    std::vector<std::string> vertices = {};
    std::vector<std::string> origins = {};
    std::vector<std::string> via = {};
    std::vector<std::string> goals = {}; ///< Of --to.
    bool received = false;
    bool terminals_only = false;
    std::optional<WrittenTime> at = {};
    std::optional<WrittenTime> start = {};
    std::optional<Step> every = {};
    bool every_has_unit = false;
    std::optional<std::size_t> top = {};
    std::string threshold = {}; ///< A valid amount, or empty.
    std::optional<std::size_t> hops = {};
    RankField sort = RankField::origins;
    bool is_ascending = false;
    bool by_label = false;
    bool by_group = false;
    bool by_hops = false;
    bool wants_remarks = true; ///< Notes on what may mislead in the answer, for which totals are tracked.

    /// Whether its records come during the tracking.
    [[nodiscard]] bool answers_on_the_way() const {
        return verb == Verb::alerts || verb == Verb::timeline || verb == Verb::trace;
    }

    /// Whether the question starts from origins and asks where they went. Without --origin, those are the marks.
    [[nodiscard]] bool looks_forward() const {
        using enum Verb;
        if (verb == report || verb == reach) return vertices.empty();
        return verb == destinations || verb == flows || verb == trace || verb == bounds;
    }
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
    RunInputs input;
    Listing<std::string> labels = {};
    StateOptions state = {};
    /// The files and the options, for a shell, with which `origins` or `destinations` would read the same rows under
    /// the same rules. Empty if no command would.
    std::string same_input = {};
    /// The vertices that label= or label~ has selected, except those that --vertex or --origin also names.
    std::set<std::string> named_by_label = {};

    [[nodiscard]] bool has_state() const { return state.saves() || state.resumes(); }

    /// Whether all rows are in memory at once, and no earlier or later run has others.
    [[nodiscard]] bool has_all_rows() const { return !has_state() && !input.is_sorted; }
};

} // namespace cli
