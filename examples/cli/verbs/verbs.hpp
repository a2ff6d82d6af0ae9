// Each verb asks an analysis its question, and gives the answer its results.
#pragma once

#include "analysis/analysis.hpp"
#include "output/answer.hpp"
#include "verbs/watcher.hpp"

#include <memory>

namespace cli {

// These describe one moment, once the rows have been tracked.
void origins(Analysis& analysis, Answer& answer);
void destinations(Analysis& analysis, Answer& answer);
void bounds(Analysis& analysis, Answer& answer);
void reach(Analysis& analysis, Answer& answer);
void balances(Analysis& analysis, Answer& answer);
void paths(Analysis& analysis, Answer& answer);
void flows(Analysis& analysis, Answer& answer);

/// Origins and destinations, under --by hops.
void exposures(Analysis& analysis, Answer& answer);

// These need all the rows at once, and go through them themselves.
void inspect(Analysis& analysis, Answer& answer);
void rank(Analysis& analysis, Answer& answer);

// These answer during the tracking. `bookmark` is null unless the same question has left one in the saved state.
[[nodiscard]] std::unique_ptr<Watcher> alerts(Analysis& analysis, Answer& answer, const Bookmark* bookmark);
[[nodiscard]] std::unique_ptr<Watcher> timeline(Analysis& analysis, Answer& answer, const Bookmark* bookmark);
[[nodiscard]] std::unique_ptr<Watcher> trace(Analysis& analysis, Answer& answer);

/// The question's threshold, in the dataset's unit.
[[nodiscard]] Wide threshold_of(const Question& question, const Dataset& data);

} // namespace cli
