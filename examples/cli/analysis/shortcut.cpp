#include "analysis/shortcut.hpp"

#include "analysis/analysis.hpp"

#include <algorithm>
#include <new>

namespace cli {
namespace {

using namespace std::chrono_literals;

// About what things take. Only their order of magnitude matters.
constexpr auto time_of_visit = 100ns;
constexpr auto time_to_place_row = 250ns;
constexpr auto time_to_judge_tracker = 50ms;

/// A tracker that is quick for so long is likely to stay so, and the rows' memory is better freed as it goes.
constexpr std::size_t rows_on_trial = std::size_t{1} << 21U;

Policy only_policy(const Analysis& analysis) { return analysis.plan().rules.chosen_policy(); }

bool may_try(const Analysis& analysis) {
    return analysis.plan().allows_positions && can_have_positions(analysis.network());
}

/// Among many vertices a tracker waits for memory, and a lot makes few hops. A backtrace knows only the origins that it
/// finds, so none may be asked about.
bool suits_backtrace(const Analysis& analysis) {
    constexpr std::size_t many_vertices = 20'000;
    const Network& network = analysis.network();
    return analysis.position().done == 0 && analysis.question().verb == Verb::origins &&
           analysis.question().origins.empty() && only_policy(analysis) == Policy::fifo &&
           analysis.plan().input.marks.empty() && network.stored_positions().empty() &&
           network.vertices() >= many_vertices;
}

PositionQuestion question_of(const Analysis& analysis) {
    const Subjects& subjects = analysis.subjects();
    PositionQuestion question{only_policy(analysis), analysis.position().end};
    for (const VertexId v : subjects.with_roles(0, analysis.network().vertices()))
        if (subjects.role(v).terminal) question.terminals.push_back(v);
    if (analysis.question().verb == Verb::origins)
        question.holders = subjects.vertices();
    else
        question.origins = subjects.origins();
    return question;
}

} // namespace

bool Shortcut::needs_rows(const Analysis& analysis) const { return may_try(analysis) && !has_given_up_; }

/// None if it is not the time for a try.
std::size_t Shortcut::visits_for(const Analysis& analysis) {
    constexpr std::size_t few = 100'000;
    constexpr double margin = 4;
    const Position& position = analysis.position();
    if (suits_backtrace(analysis)) return position.end / 4;
    if (position.done == 0)
        return has_stored_positions(analysis.network(), only_policy(analysis)) ? std::max(position.end / 16, few) : 0;

    const Seconds left = Seconds(position.time) * (position.end - position.done) / position.done;
    const Seconds to_place = time_to_place_row * position.end;
    const bool is_slow = position.time > time_to_judge_tracker + (to_place / 2) && left > margin * to_place;
    if (!is_slow && next_try_ == Seconds() && position.done > rows_on_trial) has_given_up_ = true;
    if (!is_slow || left < next_try_) return 0;
    next_try_ = 2 * left;
    return static_cast<std::size_t>(left / margin / time_of_visit);
}

std::unique_ptr<Positions> Shortcut::try_for(const Analysis& analysis) {
    const std::size_t visits = needs_rows(analysis) ? visits_for(analysis) : 0;
    if (visits == 0) return nullptr;
    const Network& network = analysis.network();
    const std::size_t bytes =
        has_stored_positions(network, only_policy(analysis)) ? 0 : bytes_of_positions(network, analysis.position().end);
    const auto follow = suits_backtrace(analysis) ? backtrace_positions : follow_positions;
    try {
        if (bytes <= analysis.context().memory->spare_bytes()) return follow(network, question_of(analysis), visits);
    } catch (const std::bad_alloc&) { // NOLINT(bugprone-empty-catch): the tracker may need less.
    }
    has_given_up_ = true;
    return nullptr;
}

} // namespace cli
