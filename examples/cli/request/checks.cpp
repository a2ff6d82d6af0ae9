#include "request/checks.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/bytes/file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <initializer_list>
#include <utility>

namespace cli {
namespace {

using Given = std::pair<std::string_view, bool>;

/// The options that are given, among these.
std::vector<std::string_view> given_among(std::initializer_list<Given> options) {
    std::vector<std::string_view> names;
    for (const auto& [name, is_given] : options)
        if (is_given) names.push_back(name);
    return names;
}

/// `reason` has a {} for the first of `options` that is given.
void refuse_any(std::initializer_list<Given> options, std::string_view reason) {
    if (const auto names = given_among(options); !names.empty())
        throw UsageError(fmt::format(fmt::runtime(reason), names.front()));
}

void refuse_if(bool is_wrong, const char* reason) {
    if (is_wrong) throw UsageError(reason);
}

std::vector<std::string_view> scopes_of(const Rules& rules) {
    return given_among({{"--select", !rules.select.empty()},
                        {"--select-top", rules.select_top.has_value()},
                        {"--groups", rules.groups.is_given()},
                        {"--clusters", rules.clusters.has_value()},
                        {"--window", rules.window.has_value()},
                        {"--budget", rules.budget.has_value()}});
}

/// The scope that is given, or nothing.
std::string_view checked_scope(const Request& request) {
    const Rules& rules = request.rules;
    const auto given = scopes_of(rules);
    if (given.size() > 1)
        throw UsageError(fmt::format("{} and {} do not combine: each decides which origins are told apart, so give one",
                                     given[0], given[1]));
    if (rules.forgets() && rules.born_since)
        throw UsageError(fmt::format("{} and --born-since do not combine", given[0]));
    refuse_if(!request.group_column.empty() && !rules.groups.is_given(), "--group-column needs --groups");
    refuse_if(rules.keep && !rules.budget, "--keep needs --budget");
    return given.empty() ? "" : given.front();
}

void check_policy(const Request& request, std::string_view scope) {
    const Rules& rules = request.rules;
    const Policy policy = rules.chosen_policy();
    if (rules.forgets() && (!is_proportional(policy) || policy == Policy::history))
        throw UsageError(
            fmt::format("{} works only with proportional selection, not with --policy {}", scope, name_of(policy)));
    refuse_if(policy == Policy::priority && !rules.priorities.is_given(), "--policy priority needs --priority FILE");
    refuse_if(rules.priorities.is_given() && !rules.budget && policy != Policy::priority && policy != Policy::all,
              "--priority needs --policy priority, --policy all or --budget");
    const Question& question = request.question;
    const Verb verb = question.verb;
    refuse_if(policy == Policy::all && verb != Verb::origins && verb != Verb::destinations && verb != Verb::trace &&
                  verb != Verb::balances,
              "--policy all works with the verbs origins, destinations and trace");
    refuse_if(policy == Policy::libr && rules.leave_last.empty() && verb != Verb::balances,
              "--policy libr keeps the origins that are followed for last, so it needs --origin or --mark");
    refuse_if(question.by_hops && (is_proportional(policy) || policy == Policy::all),
              "--by hops needs --policy fifo, lifo, lrb, mrb, priority or libr: under proportional selection no "
              "quantity has one route");
    refuse_if(policy == Policy::history &&
                  (verb == Verb::trace || verb == Verb::rank || (verb == Verb::timeline && question.received)),
              "--policy history cannot answer about each row; use --policy proportional");
    refuse_if(policy == Policy::history && rules.keeps != Keeps::origins,
              "--policy history answers only about what is held, and origins --received; use --policy proportional");
    refuse_if(verb == Verb::trace && rules.forgets(),
              "a state that was saved with --window or --budget forgets origins, so it cannot be traced; trace the "
              "files without --resume");
    if (verb == Verb::paths && is_proportional(policy))
        throw UsageError(
            fmt::format("paths needs --policy fifo, lifo, lrb, mrb, priority or libr: proportional selection{} "
                        "mixes the quantities, so none has one path",
                        rules.policy ? "" : fmt::format(", which {} otherwise means,", scope)));
    if (verb == Verb::alerts || !question.threshold.empty())
        refuse_any({{scope, !scope.empty() && !rules.forgets()}, {"--born-since", rules.born_since.has_value()}},
                   "alerts cannot take {}, which hides whether an origin is a neighbour");
}

void check_subjects(const Request& request) {
    const Question& question = request.question;
    const bool lacks_origins = question.looks_forward() && question.origins.empty() && question.verb != Verb::report;
    refuse_if(lacks_origins && question.verb == Verb::reach,
              "say where to start with --origin or --mark, or with --vertex to look backwards");
    refuse_if(lacks_origins && question.goals.empty(), "say what to follow with --origin or --mark");
    refuse_if(lacks_origins && request.rules.has_groups(), "with groups, say which to follow with --origin");
    refuse_if(question.verb == Verb::reach && !question.vertices.empty() && !question.origins.empty(),
              "reach looks forwards from an --origin or backwards from a --vertex; give one of the two");
    check_count_of_subjects(question);
    refuse_if(question.verb == Verb::report && question.vertices.empty() && request.rules.forgets(),
              "a report on an --origin is exact at any size, so leave out --window and --budget");
    refuse_if(question.start && question.at && question.start->form == question.at->form &&
                  question.start->instant > question.at->instant,
              "--start is later than --at, which ends the answer");
}

void check_records(const Request& request) {
    const Question& question = request.question;
    const Rules& rules = request.rules;
    refuse_if(question.by_label && question.by_group, "--by label and --by group do not combine; give one");
    refuse_if(question.by_group && !rules.has_groups(), "--by group needs --groups or --clusters");
    refuse_if(question.verb == Verb::rank && rules.has_groups() && !question.by_group,
              "with --groups or --clusters the origins are groups, so rank needs --by group");
    refuse_if(question.by_hops && question.received, "--by hops is about what is held, so leave out --received");
    const std::vector<std::string>& debtors = request.input.overdrafts;
    refuse_if(rules.strict && !debtors.empty(), "--strict refuses every overdraft, so leave out --overdraft");
    refuse_if((rules.direct && !debtors.empty()) ||
                  std::ranges::find_first_of(debtors, rules.terminals) != debtors.end(),
              "all that a terminal vertex sends is born, so it cannot have an --overdraft too");
}

void check_long_run(const Request& request) {
    const Rules& rules = request.rules;
    refuse_if(!request.question.goals.empty() && !request.has_all_rows(),
              "--to looks back from the end over all the rows, which --sorted, --save and --resume do not keep");
    refuse_if(
        request.question.verb == Verb::timeline && request.question.received && request.has_state(),
        "a state does not keep what has arrived in a step, so timeline --received cannot take --save or --resume");
    if (request.input.is_sorted) {
        refuse_any({{"--select-top", rules.select_top && !request.state.resumes()},
                    {"--clusters", rules.clusters && !request.state.resumes()},
                    {"--match-within", request.input.match_within.has_value()},
                    {"--tie-break", !request.input.columns.tie_breaks.empty()},
                    {"--every under a --window",
                     request.question.verb == Verb::timeline && request.question.every && rules.window}},
                   "{} needs all the rows at once, which --sorted does not keep");
    }
    refuse_if(request.question.answers_on_the_way() && request.has_state() && !request.output.has_open_format(),
              "with --save or --resume, this verb adds to its answer, which JSON and Parquet do not allow; write "
              ".jsonl or .csv");
    refuse_if(request.state.save_every && !request.state.saves(), "--save-every needs --save");
    refuse_if(rules.shard.count > 1 && !can_shard(request) && request.question.verb != Verb::balances,
              "--shard divides the origins, so it cannot serve alerts, a --window, a --budget, --by hops, or a "
              "timeline with --top or --received");
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
    std::error_code missing;
    if (a.empty() || b.empty() || (exists(a, missing) && !is_regular_file(a, missing))) return false;
    return equivalent(a, b, missing) || (a != "-" && absolute(a).lexically_normal() == absolute(b).lexically_normal());
}

} // namespace

void check_count_of_subjects(const Question& question) {
    refuse_if(question.verb == Verb::timeline && question.vertices.size() != 1,
              "timeline follows one vertex: give --vertex once, with a name or a label that only one has");
    refuse_if(question.verb == Verb::report && question.vertices.size() + question.origins.size() != 1,
              "a report is about one vertex or origin: give --vertex, or --origin to look forwards, once");
}

void check_question(const Request& request) {
    check_policy(request, checked_scope(request));
    check_subjects(request);
    check_records(request);
    check_long_run(request);
}

void check_files(const Request& request) {
    refuse_if(request.input.files.empty() && !request.state.resumes(), "no FILE is given; see --help");
    refuse_if(request.state.save == "-" || request.state.resume == "-", "a state is kept in a file, not in a pipe");
    const std::vector<std::string>& names = request.input.mark_names;
    refuse_if(names.size() > request.input.marks.size() ||
                  (names.size() > 1 && names.size() < request.input.marks.size()),
              "give one --mark-name, or one for each --mark");
    refuse_if(
        std::ranges::any_of(names, [](const std::string& name) { return trimmed(name).empty() || !is_utf8(name); }),
        "--mark-name is empty, or is not UTF-8");
    const std::size_t units = request.input.time_units.size();
    refuse_if(units > 1 && units != request.input.files.size(), "--time-unit takes one unit, or one for each FILE");
    std::vector<std::string> inputs = request.input.files;
    std::ranges::replace(inputs, "-", "/dev/stdin");
    inputs.insert(inputs.end(), request.command.side_files.begin(), request.command.side_files.end());
    const auto protect = [&](std::string_view option, const std::string& output) {
        if (std::ranges::any_of(inputs,
                                [&](const std::string& input) { return is_same_file(output, stored_path(input)); }))
            throw UsageError(fmt::format("{} {} would replace an input; choose another name", option, quote(output)));
    };
    protect("--save", request.state.save);
    refuse_if(is_same_file(request.output.path, request.state.save), "-o and --save name one file");
    inputs.push_back(request.state.resume);
    protect("-o", request.output.path);
}

std::optional<std::string> note_on_policy(const Request& request) {
    const Rules& rules = request.rules;
    if (rules.chosen_policy() == Policy::fifo || request.question.verb == Verb::balances ||
        request.question.verb == Verb::inspect || request.question.verb == Verb::reach)
        return std::nullopt;
    const std::string start = fmt::format("the policy is {}, ", name_of(rules.chosen_policy()));
    if (request.state.resumes()) return start + "as in the saved state";
    if (rules.chosen_policy() == Policy::priority) return start + "since --priority is given";
    return start + fmt::format(fmt::runtime(rules.forgets() ? "which {} needs"
                                                            : "the default with {}; --policy chooses another"),
                               scopes_of(rules).front());
}

bool can_shard(const Request& request) {
    if (request.rules.forgets() || request.rules.keeps == Keeps::alerts) return false;
    const Question& question = request.question;
    if (question.verb == Verb::timeline) return !question.top && question.origins.empty() && !question.received;
    return !question.by_hops && (question.verb == Verb::origins || question.verb == Verb::destinations ||
                                 question.verb == Verb::paths || question.verb == Verb::flows);
}

} // namespace cli
