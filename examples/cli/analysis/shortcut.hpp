#pragma once

#include "engine/positions.hpp"

#include <chrono>
#include <memory>

namespace cli {

class Analysis;

/// Decides when to try positions in place of a tracker. Both give the same answer, but which is quicker depends on the
/// rows: a tracker pays for every lot that moves, and positions for the hops of the answer's lots.
///
/// Stored positions are tried at once, and so is a backtrace where that suits. Others are worked out when the tracker
/// has proved slow. Each try may take a part of the time that the tracker seems to need yet, and the next waits until
/// that has doubled.
class Shortcut {
public:
    /// Between two steps of the analysis. Null unless they have all its answers.
    [[nodiscard]] std::unique_ptr<Positions> try_for(const Analysis& analysis);

    /// Whether the rows that have been tracked must be kept for a later try.
    [[nodiscard]] bool needs_rows(const Analysis& analysis) const;

private:
    using Seconds = std::chrono::duration<double>;

    [[nodiscard]] std::size_t visits_for(const Analysis& analysis);

    Seconds next_try_{}; // When the tracker seems to need this much more.
    bool has_given_up_ = false;
};

} // namespace cli
