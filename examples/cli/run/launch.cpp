#include "run/launch.hpp"

#include "base/errors.hpp"
#include "engine/free_memory.hpp"
#include "request/checks.hpp"
#include "request/tables.hpp"
#include "run/run.hpp"
#include "run/state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <limits>
#include <optional>

namespace cli {
namespace {

/// Only the first rank gets standard input. A state that one process saved goes on with one.
bool suits_team(const Request& request) {
    std::error_code ignored;
    if (std::ranges::count(request.input.files, "-") > 0) return false;
    if (!request.resume.empty()) return !std::filesystem::exists(request.resume, ignored);
    return can_shard(request) && !(request.answers_on_the_way() && request.has_state());
}

/// Each rank has a shard, and a state of its own. Only the first has a voice.
void take_part(Request& request, Part part) {
    request.rules.shard = part;
    for (std::string* path : {&request.save, &request.resume})
        if (!path->empty()) *path += fmt::format(".{}-of-{}", part.index + 1, part.count);
    if (part.index > 0) request.output = "/dev/null";
}

} // namespace

void launch(Request request, Team& team) {
    check_files(request);
    if (request.rules.shard.count == 1) team.join();
    if (team.part().count > 1 && !suits_team(request)) team.disband();
    if (team.part().count == 1 && !team.leads()) return;
    if (team.part().count > 1) take_part(request, team.part());

    using enum Notes::Level;
    const Notes::Level level = request.quiet ? warnings : all;
    Notes notes(team.leads() ? level : nothing);
    if (request.resume.empty()) { // Bad usage is reported before any file is read.
        Request inferred = request;
        infer_from_verb(inferred);
        check_question(inferred);
    }
    read_tables(request, notes);
    std::optional<SavedState> state;
    if (request.resume.empty())
        infer_from_verb(request);
    else
        state.emplace(request.resume).impose_rules(request);
    check_question(request);
    if (request.by_label && !request.labels.is_given() && request.input.columns.labels.empty() &&
        !(state && state->has_labels()))
        throw UsageError("--by label needs --labels or --label-columns");
    if (team.part().count > 1 && request.answers_on_the_way() && request.has_state())
        throw UsageError("the states of several ranks cannot give a timeline; start again without --resume");

    // By default, a fifth of what is free is left for the answer, and for the rest of the machine.
    const std::size_t free = free_memory().value_or(std::numeric_limits<std::size_t>::max());
    request.input.max_bytes = request.max_memory.value_or(free / 5 * 4 / team.neighbours());
    request.input.counts_repeats = request.verb == Verb::inspect;
    request.input.keeps_checksums = request.verb == Verb::report;
    request.input.keeps_places = request.rules.strict;
    Run(request, team, notes, state ? &*state : nullptr).go();
}

} // namespace cli
