#include "request.hpp"

#include "base/decimal.hpp"
#include "base/errors.hpp"
#include "base/text.hpp"

#include <tinprov/version.hpp>

#include <CLI/CLI.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace cli {
namespace {

// In the order of their enumerations.
constexpr std::array<std::string_view, 7> policy_names{"fifo", "lifo", "lrb", "mrb", "proportional", "dense", "sparse"};
constexpr std::array<std::string_view, 3> format_names{"table", "csv", "jsonl"};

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
             "--vertex shop --every 1d --top 3"}};

template <class Enum, std::size_t N>
auto one_of(const std::array<std::string_view, N>& names) {
    return [&names](std::string_view text) {
        const auto found = std::ranges::find(names, lower_case(text));
        if (found == names.end()) throw BadValue(fmt::format("is not one of {}", fmt::join(names, ", ")));
        return static_cast<Enum>(found - names.begin());
    };
}

auto at_least(std::size_t least, std::string_view reason = {}) {
    return [=](std::string_view text) {
        const std::optional<Decimal> number = parse_decimal(text);
        if (!number || number->decimals() > 0) throw BadValue("is not a whole number");
        if (number->whole_digits() > 18) throw BadValue("is too large");
        if (number->negative || number->units<std::size_t>(0) < least)
            throw BadValue(fmt::format("must be at least {}{}", least, reason));
        return number->units<std::size_t>(0);
    };
}

double parse_fraction(const std::string& text) {
    const double fraction = parse_decimal(text) ? std::strtod(text.c_str(), nullptr) : 0;
    if (fraction <= 0 || fraction >= 1)
        throw BadValue("must lie strictly between 0 and 1: it is the part of the budget that stays in a shrink");
    return fraction;
}

std::size_t parse_size(const std::string& text) {
    constexpr std::array<std::string_view, 5> prefixes{"", "k", "m", "g", "t"};
    const std::size_t digits = text.find_first_not_of("0123456789.");
    const std::string unit = lower_case(trimmed(std::string_view(text).substr(std::min(digits, text.size()))));
    double bytes = parse_decimal(std::string_view(text).substr(0, digits)) ? std::strtod(text.c_str(), nullptr) : 0;
    for (const std::string_view prefix : prefixes) {
        const bool is_unit =
            unit == prefix || unit == fmt::format("{}b", prefix) || unit == fmt::format("{}ib", prefix);
        if (is_unit && bytes >= 1 && bytes < 0x1p63) return static_cast<std::size_t>(bytes);
        bytes *= 1024;
    }
    throw BadValue("is not a size such as 500M or 8G");
}

std::string valid_amount(const std::string& text) {
    if (parse_decimal(text).value_or(Decimal{}).negative) throw BadValue("is negative, which no balance is");
    std::ignore = parse_amount(text);
    return text;
}

std::string not_empty(const std::string& text) {
    if (text.empty()) throw BadValue("is empty");
    return text;
}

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

    CLI::Option* names(const std::string& name, std::vector<std::string>& target, const std::string& help) {
        const auto assign = [&target](const CLI::results_t& values) {
            target = values;
            return true;
        };
        return verb_->add_option(name, assign, help + "; repeatable, or @FILE")
            ->take_all()
            ->type_name("V")
            ->group(heading_);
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

void add_input_and_output(Options& add, Request& request) {
    add.heading("Columns (a header name, or a position from 1)");
    add.value("--source", "COLUMN", request.columns.source, not_empty, "Who sends");
    add.value("--destination", "COLUMN", request.columns.destination, not_empty, "Who receives");
    add.value("--time", "COLUMN", request.columns.time, not_empty, "A number or ISO 8601; none takes the file's order");
    add.value("--quantity", "COLUMN", request.columns.quantity, not_empty, "How much; none counts each row as 1");
    add.heading("Output");
    add.value("--format", "NAME", request.format, one_of<Format>(format_names), "table (the default), csv or jsonl");
    add.flag("--stats", request.stats, "Report sizes, times and memory on standard error");
    add.flag("--quiet", request.quiet, "Leave out the notes");
    add.value("--max-memory", "SIZE", request.max_memory, parse_size,
              "Stop before tracking takes more (most of what is free)");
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

void settle(const CLI::App& verb, Request& request) {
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
        verb.add_option("FILE", request.file, "CSV with an interaction a row, or - for standard input")
            ->required()
            ->type_name("");
        Options add(verb);
        add_question(add, help.verb, request);
        add_scope(add, request.scope);
        add_input_and_output(add, request);
    }

    const std::string_view first = arguments.size() > 1 ? arguments[1] : "";
    const auto* const chosen = std::ranges::find(verbs, first, &VerbHelp::name);
    if (chosen == verbs.end() && !first.starts_with('-'))
        throw UsageError(
            fmt::format("{}; start with origins, balances, paths, alerts or timeline, or see tinprov --help",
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
    settle(*app.get_subcommand(chosen->name), request);
    return request;
}

} // namespace cli
