#pragma once

#include "analysis/analysis.hpp"
#include "base/errors.hpp"
#include "verbs/watcher.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

namespace cli {

/// A point of the timeline: the state after so many rows of the chunk.
struct Stop {
    Instant time;
    std::size_t rows;
};

/// Finds the points of a timeline: one after each transfer or transaction at its vertex, or with --every one at each
/// step.
class TimelineSchedule {
public:
    TimelineSchedule(const Analysis& analysis, VertexId vertex, const Bookmark& bookmark)
        : analysis_(&analysis), rows_(&analysis.network()), vertex_(vertex) {
        for (const auto& [v, next, last_touch] : bookmark.steps)
            if (v == vertex) steps_.emplace(next, last_touch);
    }

    void turn_to_chunk() {
        next_row_ = 0;
        start_ = start_time(*analysis_);
        if (const std::optional<Step> step = analysis_->question().every) find_steps(*step);
    }

    [[nodiscard]] bool touches(std::size_t row) const {
        const Contact contact = (*rows_)[row];
        if (analysis_->question().received) return contact.destination == vertex_ && contact.source != vertex_;
        return contact.source == vertex_ || contact.destination == vertex_;
    }

    /// The point that comes next in this chunk, if any. It is the same until `pass` is called.
    [[nodiscard]] std::optional<Stop> next() {
        if (analysis_->question().every) return next_step();
        for (; next_row_ < analysis_->position().end; ++next_row_)
            if (touches(next_row_) && (*rows_)[next_row_].time >= start_)
                return Stop{(*rows_)[next_row_].time, rows_->whole_from(next_row_ + 1)};
        return std::nullopt;
    }

    void pass(const Stop& stop) {
        next_row_ = stop.rows;
        if (!steps_ || !grid_) return;
        steps_->first = grid_->first_after(stop.time);
        // What arrives after the last whole step would else be in no record.
        if (const auto at = end_time(*analysis_); at && analysis_->question().received && stop.time < *at)
            steps_->first = std::min(steps_->first, *at);
    }

    void add_to(Bookmark& bookmark) const {
        if (steps_) bookmark.steps.emplace_back(vertex_, steps_->first, steps_->second);
    }

private:
    /// The steps begin at --start, or else at the first round time at or after the vertex's first row. They end at
    /// --at, or else at the step that covers its last row. If --at comes before any round time, it is the only point.
    void find_steps(Step step) {
        const Plan& plan = analysis_->plan();
        const Dataset& data = rows_->dataset();
        const std::optional<Instant> at = end_time(*analysis_);
        const Grid& grid = grid_.emplace(step, start_, data.time_form());
        for (std::size_t i = 0; i < analysis_->position().end; ++i) {
            if (!touches(i)) continue;
            if (!steps_) {
                const Instant first = grid.first_from((*rows_)[i].time);
                steps_.emplace(start_.value_or(std::min(first, at.value_or(first))), Instant{});
            }
            steps_->second = (*rows_)[i].time;
        }
        if (!steps_) return;

        const auto [next, last_touch] = *steps_;
        const Instant latest = rows_->size() > 0 ? (*rows_)[rows_->size() - 1].time
                                                 : analysis_->engines()[0].last_time().value_or(last_touch);
        // A window changes the answer between touches too, so a later run could not give the steps before its rows.
        const Instant last_change = plan.rules.window && plan.state.saves() ? latest : last_touch;
        last_step_ = at.value_or(std::max(start_.value_or(last_change), grid.first_from(last_change)));
        if (const double steps = grid.steps(next, last_step_); steps > 1e6)
            throw InputError(
                fmt::format("--every makes {:.0f} steps from {} to {}, and the most is a million; choose a "
                            "longer span, or --start and --at",
                            steps, time_text(next, data.time_form()), time_text(last_step_, data.time_form())));
        open_from_ = last_touch;
        if (data.is_last_chunk()) open_from_ = plan.state.saves() ? std::optional(latest) : std::nullopt;
    }

    [[nodiscard]] std::optional<Stop> next_step() const {
        if (!steps_ || steps_->first > last_step_) return std::nullopt;
        if (!open_from_ || steps_->first < *open_from_) return Stop{steps_->first, rows_->count_through(steps_->first)};
        if (rows_->dataset().is_last_chunk())
            analysis_->context().notes->note(
                "the last steps may yet get more rows, so they are left to the run that resumes this "
                "one; with --resume and no --save, it gives them as they stand");
        return std::nullopt;
    }

    const Analysis* analysis_;
    const Network* rows_;
    VertexId vertex_;
    std::optional<Instant> start_;
    std::size_t next_row_ = 0;

    // With --every.
    std::optional<Grid> grid_;
    std::optional<std::pair<Instant, Instant>> steps_; // The next, and the last touch.
    Instant last_step_{};
    std::optional<Instant> open_from_; // Steps from this time on may still get rows, in this run or a resumed one.
};

} // namespace cli
