#pragma once

#include "engine/setup.hpp"
#include "plan/task.hpp"

#include <vector>

namespace cli {

/// A task, and all that can be decided about it before a row is read.
struct Plan : Task {
    /// An engine for each policy, if origins are needed. The rows decide the width and the proportional method.
    std::vector<EngineKind> engines = {};

    /// Whether a further engine counts what each vertex received, sent and had born.
    bool counts_totals = false;

    /// Whether only the origins that are asked about are tracked, which is as exact and takes far less.
    bool narrows = false;

    /// Whether a history can answer, where the proportional method is left open.
    bool allows_history = false;

    /// Whether a history can also take over from a sparse tracker that runs out of memory, by reading the rows again.
    bool allows_replay = false;

    /// Whether the rows' positions can answer in place of a tracker, for a network of plain transfers.
    bool allows_positions = false;

    /// Whether the policies' engines are asked only about the question's vertices, and may skip rows that cannot reach
    /// those.
    bool stays_upstream = false;

    /// Whether bounds stand beside the policies' answers.
    bool shows_bounds = false;

    Timing timing = Timing::time;

    /// Whether the verb reads rows again after they are tracked, so that they must be kept.
    [[nodiscard]] bool rereads_rows() const {
        using enum Verb;
        const Verb verb = question.verb;
        return shows_bounds || verb == timeline || verb == trace || verb == bounds || verb == reach;
    }

    /// Whether the rows after the last that the answer depends on must be tracked too.
    [[nodiscard]] bool needs_every_row() const { return !has_all_rows() || rules.strict; }
};

/// Sets what follows from the verb: that it follows the marks if it has no origin, and what is to be kept.
void infer_from_verb(Task& task);

/// For a task that has been through `infer_from_verb`.
[[nodiscard]] Plan make_plan(Task task);

/// The chosen policy, or the policies that `all` stands for. Where origins are followed, `libr` comes last.
[[nodiscard]] std::vector<Policy> policies_of(const Task& task);

/// The policies that `all` stands for, except `libr`.
[[nodiscard]] std::vector<Policy> compared_policies(const Rules& rules);

} // namespace cli
