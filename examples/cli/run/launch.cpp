#include "run/launch.hpp"

#include "base/codecs.hpp"
#include "base/cores.hpp"
#include "base/errors.hpp"
#include "base/text.hpp"
#include "engine/free_memory.hpp"
#include "input/index/index_file.hpp"
#include "plan/label_tests.hpp"
#include "plan/plan.hpp"
#include "request/checks.hpp"
#include "request/tables.hpp"
#include "run/indexing.hpp"
#include "run/run.hpp"
#include "run/state.hpp"
#include "run/state_lock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>

namespace cli {
namespace {

/// Reports bad usage before any file is read. With --resume, the checks of the question wait for the saved rules.
void check_usage(const Request& request) {
    check_files(request);
    if (request.rules.shard.count > 1 && request.question.by_label && request.question.verb == Verb::origins)
        throw UsageError("--by label would add up origins of several shards; use mpirun, or --groups");
    if (request.state.resumes()) return;
    Request inferred = request;
    infer_from_verb(inferred);
    check_question(inferred);
}

/// Only the first rank gets standard input. A state goes on with as many ranks as have saved it.
bool suits_group(const Request& request, std::uint32_t ranks) {
    const bool can_join = std::ranges::count(request.input.files, "-") == 0 &&
                          !(request.question.answers_on_the_way() && (request.has_state() || request.input.is_sorted));
    if (!request.state.resumes()) return can_join && can_shard(request);
    const std::uint32_t saved_by = SavedState(request.state.resume).ranks();
    if (saved_by > 1 && saved_by != ranks)
        throw InputError(fmt::format("{0} was saved by {1} ranks; resume it under mpirun -n {1}",
                                     printable(request.state.resume), saved_by));
    if (saved_by > 1 && !can_join)
        throw UsageError("the states of several ranks cannot take standard input, or give a timeline");
    return saved_by > 1;
}

/// Each rank has a shard, and a state of its own. Only the first prints the answer.
void take_part(Request& request, Part part) {
    request.rules.shard = part;
    if (part.index == 0) request.state.of_group = request.state.save;
    for (std::string* path : {&request.state.save, &request.state.resume})
        if (!path->empty()) *path += fmt::format(".{}-of-{}", part.index + 1, part.count);
    if (part.index > 0) request.output.path = "/dev/null";
}

/// All ranks must have the same command, except for --max-memory and --threads, which may suit each machine.
void compare_commands(const Request& request, const MpiGroup& group) {
    std::vector<std::string> words;
    for (std::size_t i = 0; i < request.command.words.size(); ++i) {
        const std::string& word = request.command.words[i];
        const std::string option = word.substr(0, word.find('='));
        if (option != "--max-memory" && option != "--threads")
            words.push_back(word);
        else if (option == word)
            ++i;
    }
    group.agree(words, "the ranks were given different commands, but they share the work on one answer; for each to "
                       "give an answer of its own, add --shard 1/1");
}

void compare_tables(const Request& request, const MpiGroup& group) {
    if (group.part().count == 1) return;
    const Rules& rules = request.rules;
    group.agree(std::tuple(rules.priorities, rules.groups, rules.openings, rules.select, rules.terminals,
                           request.labels, request.question.vertices, request.question.origins, request.question.via,
                           request.question.goals, request.input.marks, request.input.where, request.input.overdrafts),
                "the ranks have read different lists or lookup tables under one name; give them the same files");
}

/// A vertex's role must be known when it is first seen, and a later row could give it a label.
void resolve_labels_early(Request& request) {
    if (request.input.has_labels())
        throw UsageError("with --sorted, --save or --resume, label= and label~ need the labels beforehand; give them "
                         "with --labels FILE");
    Directory labels;
    for (const auto& [name, label] : request.labels.rows) labels.add(name, label);
    expand_label_tests(request, labels, nullptr);
}

/// A report cites files and rows, and compares all policies, so more of the input must be kept.
void read_for_report(RunInputs& input) {
    input.keeps_checksums = input.keeps_places = input.may_stack = true;
    if (!input.columns.shown.empty()) return;
    if (input.index)
        input.columns.shown = input.index->kept_columns();
    else
        input.keeps_references = true;
}

/// Completes the request, now that its part of the work is known.
void complete_and_run(Request& request, const MpiGroup& group) {
    using enum Notes::Level;
    const Notes::Level level = request.quiet ? warnings : all;
    Notes notes(group.leads() ? level : nothing);
    read_tables(request, notes);
    if (request.question.verb == Verb::index) return write_index(request, notes);
    const std::shared_ptr<const IndexFile> index = request.input.index;
    if (index) {
        index->impose_on(request.input);
        compare_stamps(index->inputs(), request.input.files.front(), notes);
    }
    compare_tables(request, group);
    if (!request.has_all_rows() && has_label_tests(request)) resolve_labels_early(request);
    const bool has_policy = request.rules.policy.has_value();
    std::optional<SavedState> state;
    if (!request.state.resumes())
        infer_from_verb(request);
    else
        state.emplace(request.state.resume).impose_rules(request, notes);
    if (index) index->impose_on(request.input); // The state's way of reading must suit it too.
    check_question(request);
    if (request.question.by_label && !request.labels.is_given() && !request.input.has_labels() &&
        !(state && state->has_labels()))
        throw UsageError("--by label needs --labels or --label-columns");
    if (const std::optional<std::string> note = has_policy ? std::nullopt : note_on_policy(request)) notes.note(*note);

    request.input.counts_repeats = request.question.verb == Verb::inspect;
    if (request.question.verb == Verb::report) read_for_report(request.input);
    request.input.keeps_digest = group.part().count > 1;
    request.input.has_earlier_vertices = request.has_state() || request.rules.openings.is_given();
    request.input.may_grow = request.state.saves();
    request.input.keeps_places |= request.rules.strict || request.question.verb == Verb::trace;
    request.input.may_stack |= request.rules.policy == Policy::lifo || request.rules.policy == Policy::all;
    request.input.ignores_amounts = request.question.verb == Verb::reach;
    request.question.wants_remarks = !request.quiet;
    Plan plan = make_plan(std::move(static_cast<Task&>(request)));
    Run(plan, request.output, request.command, group, notes, state ? &*state : nullptr).go();
}

} // namespace

void launch(Request request, MpiGroup& group) {
    if (const auto& files = request.input.files;
        files.size() == 1 && request.question.verb != Verb::index && PartFile::is_at(files.front())) {
        request.input.index = std::make_shared<const IndexFile>(files.front());
        request.input.is_sorted = false; // --sorted is a way to read files, and an index needs no reading.
    }
    check_usage(request);
    if (request.state.saves()) check_room_for_state(request.state.save);
    if (!request.stays_apart) group.join();
    compare_commands(request, group);
    if (!suits_group(request, group.part().count)) group.disband();
    if (group.part().count == 1 && !group.leads()) return;
    std::optional<StateLock> lock;
    if (request.state.saves() && group.leads()) lock.emplace(request.state.save);
    group.meet();
    if (group.part().count > 1) take_part(request, group.part());

    // By default, a fifth of what is free is left for the answer, and for the rest of the machine.
    const std::size_t free = free_memory().value_or(std::numeric_limits<std::size_t>::max());
    const Allowance memory(request.max_memory.value_or(free / 5 * 4 / group.neighbours()),
                           request.max_memory.has_value());
    request.input.memory = memory;
    request.input.threads = request.threads.value_or(std::max<std::size_t>(usable_cores() / group.neighbours(), 1));
    const std::shared_ptr<const IndexFile> index = request.input.index;
    try {
        complete_and_run(request, group);
    } catch (const OutOfRoom&) {
        throw InputError(lack_of_room(memory));
    } catch (const tinprov::BadCheckpoint&) { // From an index: a damaged state has become an `InputError` by now.
        if (index) index->file().fail_as_damaged();
        throw;
    }
}

} // namespace cli
