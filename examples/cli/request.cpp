#include "request.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "option_values.hpp"

#include <tinprov/version.hpp>

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <filesystem>

namespace cli {
namespace {

// In the order of their enumerations.
constexpr std::array<std::string_view, 7> policy_names{"fifo", "lifo", "lrb", "mrb", "proportional", "dense", "sparse"};
constexpr std::array<std::string_view, 3> format_names{"table", "csv", "jsonl"};
constexpr std::array<std::string_view, 3> input_format_names{"csv", "jsonl", "parquet"};
constexpr std::array<std::string_view, 2> decimal_mark_names{"point", "comma"};
constexpr std::array<std::string_view, 2> no_and_yes{"no", "yes"};

struct VerbHelp {
    Verb verb;
    const char* name;
    const char* summary;
    const char* example;
};

constexpr std::array verbs{
    VerbHelp{Verb::origins, "origins", "Where what each vertex holds was born", "--vertex shop --policy proportional"},
    VerbHelp{Verb::balances, "balances", "What each vertex holds, received, sent and gave birth to", "--top 10"},
    VerbHelp{Verb::paths, "paths", "The route of each lot, with the time of each hop",
             "--vertex offshore --via mule-1"},
    VerbHelp{Verb::alerts, "alerts", "Large balances of which nothing was born at a direct sender", "--threshold 5000"},
    VerbHelp{Verb::timeline, "timeline", "One vertex's balance and origins over time",
             "--vertex shop --every 1d --top 3"},
    VerbHelp{Verb::inspect, "inspect", "How a file is understood, its totals, and what each policy would need",
             "--skip-bad"}};

/// Declares one verb's options, under a heading at a time.
class Options {
public:
    explicit Options(CLI::App& verb) : verb_(&verb) {}

    void heading(const char* text) { heading_ = text; }

    /// `parse` throws `BadValue`.
    CLI::Option* value(const std::string& name, const char* type, auto& target, auto parse, const std::string& help) {
        const auto assign = [name, &target, parse](const std::string& text) {
            try {
                target = parse(text);
            } catch (const BadValue& problem) {
                throw UsageError(fmt::format("{} {} {}", name, quote(text), problem.what()));
            }
        };
        return verb_->add_option_function<std::string>(name, assign, help)->type_name(type)->group(heading_);
    }

    CLI::Option* values(const std::string& name, const char* type, std::vector<std::string>& target,
                        const std::string& help) {
        const auto assign = [&target](const CLI::results_t& values) {
            target = values;
            return true;
        };
        return verb_->add_option(name, assign, help)->take_all()->type_name(type)->group(heading_);
    }

    CLI::Option* names(const std::string& name, std::vector<std::string>& target, const std::string& help) {
        return values(name, "V", target, help + "; repeatable, or @FILE");
    }

    void flag(const std::string& name, bool& target, const std::string& help) {
        verb_->add_flag(name, target, help)->group(heading_);
    }

private:
    CLI::App* verb_;
    const char* heading_ = "";
};

void add_question(Options& add, Verb verb, Request& request) {
    add.heading("Question");
    if (verb == Verb::alerts)
        add.value("--threshold", "Q", request.threshold, valid_amount, "Alert at balances above this")->required();
    add.names("--vertex", request.vertices, "Answer for this vertex")->required(verb == Verb::timeline);
    if (verb == Verb::paths) add.names("--via", request.via, "Only lots whose path includes this vertex");
    add.value("--at", "T", request.at, parse_time, "Stop after the interactions at this time");
    if (verb == Verb::alerts || verb == Verb::timeline) {
        add.value("--start", "T", request.start, parse_time, "Answer from this time on");
        add.value("--every", "SPAN", request.every, parse_span,
                  verb == Verb::alerts ? "At most one alert a vertex in each span, such as 1h"
                                       : "Give the state at steps such as 15m, 1h or 1d");
    }
    constexpr std::array top_help{"Only the largest origins of each vertex", "Only the largest balances",
                                  "Only the largest lots of each vertex", "List this many origins in an alert (5)",
                                  "Fold all but the largest origins into other"};
    add.value("--top", "N", request.top, at_least(1), top_help.at(static_cast<std::size_t>(verb)));
    add.value("--policy", "NAME", request.policy, one_of<Policy>(policy_names),
              "What leaves first: fifo (the default), lifo, lrb or mrb (least or most recently born),\n"
              "or proportional (a part of every origin; dense or sparse fixes its layout)");
}

void add_scope(Options& add, ScopeChoice& scope) {
    add.heading("Scope (one at a time; without --policy, it means proportional)");
    add.names("--select", scope.select, "Name only births at this vertex");
    add.value("--select-top", "K", scope.select_top, at_least(1), "Name only the K vertices at which most was born");
    add.value("--groups", "FILE", scope.groups, not_empty, "Name births by group, from a table of vertex,group");
    add.value("--group-column", "COLUMN", scope.group_column, not_empty, "The group's column in a wider table");
    add.value("--clusters", "M", scope.clusters, at_least(1), "Name births by M clusters of the network (METIS)");
    add.value("--window", "W", scope.window, at_least(1, " interaction"),
              "Forget births older than W to 2W interactions");
    add.value("--budget", "C", scope.budget, at_least(2, ", for one named origin and unknown"),
              "Keep at most C entries a vertex");
    add.value("--keep", "F", scope.keep, parse_fraction, "The part of the budget that stays in a shrink (0.7)");
    add.value("--priority", "FILE", scope.priority, not_empty,
              "The budget keeps the highest, from a table of vertex,priority");
}

void add_columns(Options& add, ColumnChoices& columns) {
    add.heading("Columns (a header name, or a position from 1)");
    add.value("--source", "COLUMN", columns.source, not_empty, "Who sends");
    add.value("--destination", "COLUMN", columns.destination, not_empty, "Who receives");
    add.value("--time", "COLUMN", columns.time, not_empty,
              "When, or Date+Time for two columns; none takes the file's order");
    add.value("--quantity", "COLUMN", columns.quantity, not_empty, "How much; none counts each row as 1");
    add.value("--asset", "COLUMN", columns.asset, not_empty, "Track each token or currency apart; none adds them up");
    add.values("--tie-break", "COLUMN", columns.tie_breaks, "Orders rows of equal times; repeatable");
}

void add_input(Options& add, InputOptions& input) {
    add.heading("Rows");
    add.values("--where", "TEST", input.where,
               "Keep rows with COLUMN=VALUE, COLUMN!=VALUE or COLUMN~TEXT; repeatable, or @FILE");
    add.flag("--skip-bad", input.skips_bad, "Go on past bad rows, and count them");
    add.value("--decimals", "N", input.decimals, parse_decimals, "Shift the point to the left: 18 reads wei as ether");
    add.heading("What is otherwise found from the file");
    add.value("--date-order", "ORDER", input.date_order, one_of<DateOrder>(date_order_names), "dmy, mdy or ymd");
    add.value("--utc-offset", "OFFSET", input.utc_offset, parse_offset, "Of the dates that have none, such as +01:00");
    add.value("--decimal-mark", "MARK", input.decimal_mark, one_of<DecimalMark>(decimal_mark_names), "point or comma");
    Dialect& dialect = input.dialect;
    add.value("--delimiter", "C", dialect.delimiter, parse_delimiter,
              "A character, or comma, semicolon, tab, pipe or space");
    add.value("--header", "yes|no", dialect.header, one_of<bool>(no_and_yes), "Whether the table starts with a header");
    add.value("--skip-lines", "N", dialect.skip_lines, at_least(0), "The number of lines above the table");
    add.value("--comment", "MARK", dialect.comment, parse_comment, "What starts a comment line, or none");
    add.value("--encoding", "NAME", dialect.encoding, valid_encoding,
              "UTF-8, UTF-16LE, Windows-1252 or another of iconv's");
    add.value("--input-format", "NAME", dialect.format, one_of<InputFormat>(input_format_names),
              "csv, jsonl or parquet");
}

void add_output(Options& add, Request& request) {
    add.heading("Output");
    add.value("--format", "NAME", request.format, one_of<Format>(format_names), "table (the default), csv or jsonl");
    add.value("-o,--output", "FILE", request.output, not_empty, "Write to this file; .csv or .jsonl sets the format");
    add.flag("--stats", request.stats, "Report sizes, times and memory on standard error");
    add.flag("--quiet", request.quiet, "Leave out the notes and the progress bar");
    add.value("--max-memory", "SIZE", request.max_memory, parse_size,
              "Stop before tracking takes more (most of what is free)");
}

void settle_output(const CLI::App& verb, Request& request) {
    const std::filesystem::path output = request.output;
    const std::string extension = lower_case(output.extension().string());
    if (verb.count("--format") == 0 && extension == ".csv") request.format = Format::csv;
    if (verb.count("--format") == 0 && extension == ".jsonl") request.format = Format::jsonl;

    std::vector<std::string> inputs = request.input.files;
    std::ranges::replace(inputs, "-", "/dev/stdin");
    inputs.insert(inputs.end(), {request.scope.groups, request.scope.priority});
    for (const auto* list : {&request.vertices, &request.via, &request.scope.select, &request.input.where})
        for (const std::string& value : *list)
            if (value.starts_with('@')) inputs.push_back(value.substr(1));
    for (const std::string& input : inputs)
        if (std::error_code missing;
            std::filesystem::is_regular_file(output, missing) && std::filesystem::equivalent(input, output, missing))
            throw UsageError(fmt::format("-o {} would replace an input; choose another name", quote(request.output)));
}

/// The scope that is given, if any, once it is known to suit the other options.
std::optional<std::string> checked_scope(const CLI::App& verb) {
    std::vector<std::string> given;
    for (const char* name : {"--select", "--select-top", "--groups", "--clusters", "--window", "--budget"})
        if (verb.count(name) > 0) given.emplace_back(name);
    if (given.size() > 1)
        throw UsageError(
            fmt::format("{} and {} do not combine: each says what a birth is called, so give one", given[0], given[1]));
    for (const auto& [name, needed] : {std::pair("--group-column", "--groups"), std::pair("--keep", "--budget"),
                                       std::pair("--priority", "--budget")})
        if (verb.count(name) > 0 && verb.count(needed) == 0) throw UsageError(fmt::format("{} needs {}", name, needed));
    return given.empty() ? std::nullopt : std::optional(given.front());
}

void settle_question(const CLI::App& verb, Request& request) {
    const std::optional<std::string> scope = checked_scope(verb);
    const bool forgets = request.scope.window || request.scope.budget;
    if (scope && verb.count("--policy") == 0) request.policy = Policy::proportional;
    if (scope && forgets && !is_proportional(request.policy))
        throw UsageError(fmt::format("{} works only with proportional selection, not with --policy {}", *scope,
                                     name_of(request.policy)));
    if (request.verb == Verb::paths && is_proportional(request.policy))
        throw UsageError(fmt::format("paths needs --policy fifo, lifo, lrb or mrb: proportional selection{} mixes the "
                                     "quantities, so none has one path",
                                     scope ? fmt::format(", which {} otherwise means,", *scope) : ""));
    if (request.verb == Verb::alerts && scope && !forgets)
        throw UsageError(fmt::format("alerts cannot take {}, which hides whether an origin is a neighbour", *scope));
    if (request.start && request.at && request.start->form == request.at->form &&
        request.start->instant > request.at->instant)
        throw UsageError("--start is later than --at, which ends the answer");
}

} // namespace

std::string_view name_of(Policy policy) { return policy_names.at(static_cast<std::size_t>(policy)); }

std::optional<Request> parse_arguments(std::span<const char* const> arguments) {
    Request request;
    CLI::App app("Tells where what each vertex of a network holds came from, and by which route.", "tinprov");
    app.set_version_flag("--version", fmt::format("tinprov {}", tinprov::version));
    app.require_subcommand(0, 1)->get_formatter()->label("SUBCOMMAND", "VERB");
    app.footer("Each verb has its own --help.\n");
    for (const VerbHelp& help : verbs) {
        CLI::App& verb = *app.add_subcommand(help.name, help.summary)->group("Verbs");
        verb.footer(fmt::format("Example:\n  tinprov {} payments.csv {}\n", help.name, help.example));
        verb.add_option("FILE", request.input.files, "Tables with an interaction a row, or - for standard input")
            ->required()
            ->type_name("");
        Options add(verb);
        if (help.verb != Verb::inspect) {
            add_question(add, help.verb, request);
            add_scope(add, request.scope);
        }
        add_columns(add, request.input.columns);
        add_input(add, request.input);
        add_output(add, request);
    }

    const std::string_view first = arguments.size() > 1 ? arguments[1] : "";
    const auto* const chosen = std::ranges::find(verbs, first, &VerbHelp::name);
    if (chosen == verbs.end() && !first.starts_with('-'))
        throw UsageError(
            fmt::format("{}; start with origins, balances, paths, alerts, timeline or inspect, or see tinprov --help",
                        first.empty() ? "no verb is given" : quote(first) + " is not a verb"));
    try {
        app.parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::Success& success) {
        app.exit(success);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw UsageError(fmt::format("{}; see tinprov {}--help", printable(error.what()),
                                     chosen == verbs.end() ? "" : fmt::format("{} ", first)));
    }
    if (chosen == verbs.end()) throw UsageError("the verb comes first; see tinprov --help");
    request.verb = chosen->verb;
    request.input.counts_repeats = request.verb == Verb::inspect;
    const CLI::App& verb = *app.get_subcommand(chosen->name);
    if (request.verb != Verb::inspect) settle_question(verb, request);
    settle_output(verb, request);
    return request;
}

} // namespace cli
