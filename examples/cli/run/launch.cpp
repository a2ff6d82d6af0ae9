#include "run/launch.hpp"

#include "base/codecs.hpp"
#include "base/errors.hpp"
#include "base/text.hpp"
#include "engine/free_memory.hpp"
#include "request/checks.hpp"
#include "request/tables.hpp"
#include "run/run.hpp"
#include "run/state.hpp"
#include "run/state_lock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>

namespace cli {
namespace {

/// Bad usage is reported before any file is read, as far as no saved state has a say.
void check_usage(const Request& request) {
    check_files(request);
    if (request.rules.shard.count > 1 && request.by_label && request.verb == Verb::origins)
        throw UsageError("--by label would add up origins of several shards; use mpirun, or --groups");
    if (!request.resume.empty()) return;
    Request inferred = request;
    infer_from_verb(inferred);
    check_question(inferred);
}

/// Only the first rank gets standard input. A state goes on with as many ranks as have saved it.
bool suits_team(const Request& request, std::uint32_t ranks) {
    const bool can_join = std::ranges::count(request.input.files, "-") == 0 &&
                          !(request.answers_on_the_way() && (request.has_state() || request.input.is_sorted));
    if (request.resume.empty()) return can_join && can_shard(request);
    const std::uint32_t saved_by = SavedState(request.resume).ranks();
    if (saved_by > 1 && saved_by != ranks)
        throw InputError(fmt::format("{0} was saved by {1} ranks; resume it under mpirun -n {1}",
                                     printable(request.resume), saved_by));
    if (saved_by > 1 && !can_join)
        throw UsageError("the states of several ranks cannot take standard input, or give a timeline");
    return saved_by > 1;
}

/// Each rank has a shard, and a state of its own. Only the first has a voice.
void take_part(Request& request, Part part) {
    request.rules.shard = part;
    if (part.index == 0) request.team_state = request.save;
    for (std::string* path : {&request.save, &request.resume})
        if (!path->empty()) *path += fmt::format(".{}-of-{}", part.index + 1, part.count);
    if (part.index > 0) request.output = "/dev/null";
}

/// But for --max-memory, which may suit each machine.
void compare_commands(const Request& request, const Team& team) {
    std::vector<std::string> words;
    for (std::size_t i = 0; i < request.words.size(); ++i) {
        if (!request.words[i].starts_with("--max-memory")) words.push_back(request.words[i]);
        if (request.words[i] == "--max-memory") ++i;
    }
    team.agree(words, "the ranks were given different commands, but they share the work on one answer; for each to "
                      "give an answer of its own, add --shard 1/1");
}

void compare_tables(const Request& request, const Team& team) {
    if (team.part().count == 1) return;
    const Rules& rules = request.rules;
    team.agree(std::tuple(rules.priorities, rules.groups, rules.openings, rules.select, rules.terminals, request.labels,
                          request.vertices, request.origins, request.via, request.input.marks, request.input.where),
               "the ranks have read different lists or side tables under one name; give them the same files");
}

/// Completes the request, now that its part of the work is known.
void complete_and_run(Request& request, const Team& team) {
    using enum Notes::Level;
    const Notes::Level level = request.quiet ? warnings : all;
    Notes notes(team.leads() ? level : nothing);
    read_tables(request, notes);
    compare_tables(request, team);
    const bool has_policy = request.rules.policy.has_value();
    std::optional<SavedState> state;
    if (request.resume.empty())
        infer_from_verb(request);
    else
        state.emplace(request.resume).impose_rules(request, notes);
    check_question(request);
    if (request.by_label && !request.labels.is_given() && request.input.columns.labels.empty() &&
        !(state && state->has_labels()))
        throw UsageError("--by label needs --labels or --label-columns");
    if (const std::optional<std::string> note = has_policy ? std::nullopt : note_on_policy(request)) notes.note(*note);

    request.input.counts_repeats = request.verb == Verb::inspect;
    request.input.keeps_checksums = request.verb == Verb::report;
    request.input.keeps_digest = team.part().count > 1;
    request.input.may_grow = !request.save.empty();
    request.input.keeps_places = request.rules.strict;
    Run(request, team, notes, state ? &*state : nullptr).go();
}

} // namespace

void launch(Request request, Team& team) {
    check_usage(request);
    if (!request.save.empty()) check_room_for_state(request.save);
    if (!request.stays_apart) team.join();
    compare_commands(request, team);
    if (!suits_team(request, team.part().count)) team.disband();
    if (team.part().count == 1 && !team.leads()) return;
    std::optional<StateLock> lock;
    if (!request.save.empty() && team.leads()) lock.emplace(request.save);
    team.meet();
    if (team.part().count > 1) take_part(request, team.part());

    // By default, a fifth of what is free is left for the answer, and for the rest of the machine.
    const std::size_t free = free_memory().value_or(std::numeric_limits<std::size_t>::max());
    request.input.memory = Allowance(request.max_memory.value_or(free / 5 * 4 / team.neighbours()));
    try {
        complete_and_run(request, team);
    } catch (const OutOfRoom&) {
        throw InputError(lack_of_room(request));
    }
}

} // namespace cli
