#include "request/options.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "request/option_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <span>
#include <utility>

namespace cli {
namespace {

// In the order of their enumerations.
constexpr std::array<std::string_view, 5> format_names{"table", "csv", "jsonl", "json", "parquet"};
constexpr std::array<std::string_view, 3> input_format_names{"csv", "jsonl", "parquet"};
constexpr std::array<std::string_view, 2> decimal_mark_names{"point", "comma"};
constexpr std::array<std::string_view, 2> no_and_yes{"no", "yes"};
constexpr std::array<std::string_view, 5> rank_field_names{"balance", "origins", "holders", "returned", "pass_through"};

constexpr std::string_view common_keys = "threshold vertex origin to received via hops at start every sort top policy "
                                         "mark terminal direct source destination time quantity asset match-within "
                                         "where format output labels show";

/// Collects one verb's options, under a heading at a time.
class OptionList {
public:
    explicit OptionList(Verb verb) : verb_(verb) {}

    [[nodiscard]] bool is_for(std::initializer_list<Verb> some) const { return std::ranges::count(some, verb_) > 0; }
    [[nodiscard]] std::vector<Option> take() { return std::move(options_); }

    void heading(const char* text) { heading_ = text; }

    /// Whether the options from here on may differ from file to file.
    void by_file(bool is_by_file) { is_by_file_ = is_by_file; }

    Option& action(const char* name, const char* value, const char* help,
                   std::function<void(const std::string&)> assign) {
        return options_.emplace_back(
            Option{heading_, name, value, help, std::move(assign), Option::Use::once, {}, is_by_file_});
    }

    Option& value(const char* name, const char* value, auto& target, auto parse, const char* help) {
        return action(name, value, help, [&target, parse](const std::string& text) { target = parse(text); });
    }

    template <class Enum>
    void choice(const char* name, const char* kind, auto& target, std::span<const std::string_view> names,
                const char* help) {
        value(name, kind, target, one_of<Enum>(names), help).choices.assign(names.begin(), names.end());
    }

    Option& values(const char* name, const char* value, std::vector<std::string>& target, const char* help) {
        Option& option = action(name, value, help, [&target](const std::string& text) { target.push_back(text); });
        option.use = Option::Use::repeatable;
        return option;
    }

    Option& list(const char* name, const char* value, std::vector<std::string>& target, const char* help) {
        Option& option = values(name, value, target, help);
        option.help += "; repeatable, or @FILE";
        option.takes_lists = true;
        return option;
    }

    Option& flag(const char* name, bool& target, const char* help) {
        return action(name, "", help, [&target](const std::string& /*nothing*/) { target = true; });
    }

private:
    Verb verb_;
    const char* heading_ = "";
    bool is_by_file_ = false;
    std::vector<Option> options_;
};

const char* help_for_vertex(Verb verb) {
    if (verb == Verb::flows) return "Only the edges of this vertex";
    if (verb == Verb::trace) return "List every row of this vertex, even those that carry none of the origin";
    return verb == Verb::reach ? "Look backwards from this vertex" : "Answer for this vertex";
}

/// Null if the verb has no --top.
const char* help_for_top(Verb verb) {
    switch (verb) {
    case Verb::origins: return "Only the largest origins of each vertex";
    case Verb::destinations: return "Only the largest holders of each origin";
    case Verb::bounds: return "Without --vertex, answer for this many of the largest holders (10)";
    case Verb::reach:
    case Verb::rank: return "Only the first records";
    case Verb::balances: return "Only the largest balances";
    case Verb::paths: return "Only the largest lots of each vertex";
    case Verb::flows: return "Only the largest flows";
    case Verb::alerts: return "List this many origins in an alert (5)";
    case Verb::timeline: return "Show only the largest origins, and add up the rest as other";
    case Verb::report: return "List this many origins or holders (200)";
    default: return nullptr;
    }
}

void add_question(OptionList& add, Verb verb, Question& question) {
    using enum Verb;
    add.heading("Question");
    if (add.is_for({alerts, report}))
        add.value("--threshold", "Q", question.threshold, valid_amount, "Alert at balances above this").use =
            verb == alerts ? Option::Use::required : Option::Use::once;
    add.list("--vertex", "V", question.vertices, help_for_vertex(verb));
    if (!add.is_for({balances, alerts, rank}))
        add.list("--origin", "V", question.origins, "Answer for this origin: a vertex, a group or a mark");
    if (verb == trace) add.list("--to", "V", question.goals, "Only the part that this vertex holds at the end");
    if (add.is_for({origins, destinations, timeline}))
        add.flag("--received", question.received,
                 verb == timeline ? "What arrived in each step, not what is held"
                                  : "All that ever arrived, not what is held");
    if (add.is_for({origins, destinations, trace, bounds, reach}))
        add.flag("--terminals-only", question.terminals_only,
                 verb == trace ? "Only the rows that end at a --terminal" : "Only the vertices that are a --terminal");
    if (verb == paths) add.list("--via", "V", question.via, "Only lots whose path includes this vertex");
    if (verb == reach) add.value("--hops", "N", question.hops, at_least(1), "Only chains of at most N rows");
    add.value("--at", "T", question.at, parse_time, "Stop after the interactions at this time");
    if (add.is_for({alerts, timeline, trace, reach}))
        add.value("--start", "T", question.start, parse_time, "Answer from this time on");
    if (add.is_for({alerts, timeline})) {
        const auto parse_every = [&question](const std::string& text) {
            question.every_has_unit = !text.empty() && is_letter(text.back());
            return parse_step(text);
        };
        add.value("--every", "SPAN", question.every, parse_every,
                  verb == alerts ? "At most one alert a vertex in each span, such as 1h"
                                 : "Give the state at steps such as 15m, 1d or 1mo");
    }
    if (verb == rank) {
        add.choice<RankField>("--sort", "FIELD", question.sort, rank_field_names,
                              "origins (the default), holders, returned, pass_through or balance");
        add.flag("--ascending", question.is_ascending, "Put the smallest first");
    }
    if (const char* help = help_for_top(verb)) add.value("--top", "N", question.top, at_least(1), help);
}

void add_policy(OptionList& add, Rules& rules) {
    add.value("--policy", "NAME", rules.policy, parse_policy,
              "Which part of a balance a payment takes: fifo (first in, first out; the default),\n"
              "lifo, lrb or mrb (least or most recently born), priority, libr (lowest\n"
              "intermediate balance: the --origin leaves last), or proportional (also called\n"
              "pro-rata or haircut; dense, sparse and history are its methods).\n"
              "With origins, destinations and trace, --policy all compares them")
        .choices = policy_spellings();
    add.value(
        "--priority", "FILE", rules.priorities.path, not_empty,
        "A table of vertex,priority. Origins of high priority leave first, or are\nthe ones that a --budget keeps");
}

void add_scope(OptionList& add, Request& request) {
    using enum Verb;
    Rules& rules = request.rules;
    add.heading("Scope: which origins are told apart (give one; the default policy is then proportional)");
    const bool follows_only_its_origins = add.is_for({trace, bounds, reach});
    if (!follows_only_its_origins && !add.is_for({rank})) {
        add.list("--select", "V", rules.select, "Track only this origin, and call the rest other");
        add.value("--select-top", "K", rules.select_top, at_least(1),
                  "Track only the K origins at which most was born");
    }
    add.value("--groups", "FILE", rules.groups.path, not_empty,
              "Track groups as the origins, from a table of vertex,group");
    add.value("--group-column", "COLUMN", request.group_column, not_empty, "The group's column in a wider table");
    add.value("--clusters", "M", rules.clusters, at_least(1),
              "Track M clusters of the network as the origins (METIS finds them)");
    if (follows_only_its_origins) return;
    add.value("--window", "W", rules.window, at_least(1, " interaction"),
              "Forget an origin W to 2W interactions after the birth");
    add.value("--budget", "C", rules.budget, at_least(2, ", for one named origin and unknown"),
              "Keep at most C origins at each vertex, and forget the smallest");
    add.value("--keep", "F", rules.keep, parse_fraction, "The part of the budget that stays when it is exceeded (0.7)");
}

void add_fee(OptionList& add, InputOptions& input) {
    add.value("--fee", "COLUMN", input.columns.fee, not_empty,
              "The source also pays this, to the vertex (fees); A*B multiplies two columns")
        .is_by_file = true;
}

void add_investigation(OptionList& add, Request& request) {
    Rules& rules = request.rules;
    add.heading("Investigation");
    add.list("--mark", "TEST", request.input.marks,
             "Make the rows that pass this test an origin of their own, as in\n--mark hash=0x5c50 (see --where)");
    add.values("--mark-name", "NAME", request.input.mark_names,
               "What to call each --mark, in their order; given once, it makes them all one");
    add.list("--terminal", "V", rules.terminals,
             "End every trail at this vertex, such as an exchange. Like any V, it\nmay be label=TEXT or label~TEXT");
    add.flag("--direct", rules.direct, "Make every vertex terminal, so that an origin is the last sender");
    if (!add.is_for({Verb::reach}))
        add.value("--born-since", "T", rules.born_since, parse_time,
                  "Count what was born before T as the origin other");
    add.value("--opening", "FILE", rules.openings.path, not_empty, "Balances at the start: vertex,quantity[,asset]");
    add_fee(add, request.input);
    add.flag("--strict", rules.strict, "Stop at a row that sends more than its source holds");
}

void add_input(OptionList& add, InputOptions& input) {
    ColumnChoices& columns = input.columns;
    add.by_file(true);
    add.heading("Columns (a header name, or a position from 1)");
    add.value("--source", "COLUMN", columns.source, not_empty, "Who sends");
    add.value("--destination", "COLUMN", columns.destination, not_empty, "Who receives");
    add.value("--time", "COLUMN", columns.time, not_empty,
              "When, or Date+Time for two columns; none takes the file's order");
    add.value("--quantity", "COLUMN", columns.quantity, not_empty, "How much; none counts each row as 1");
    add.value("--asset", "COLUMN", columns.asset, not_empty, "Track each token or currency apart; none adds them up");
    add.values("--tie-break", "COLUMN", columns.tie_breaks, "Orders rows of equal times; repeatable");
    if (add.is_for({Verb::index})) add_fee(add, input);

    add.heading("Transactions, statements and conversions");
    add.value("--transaction", "COLUMN", columns.transaction, not_empty,
              "Rows with one id here are the legs of a transaction; A+B joins two columns");
    add.value("--account", "COLUMN", columns.account, not_empty,
              "Whose leg or statement a row is; name=NAME for a statement without one");
    add.value("--in", "COLUMN", columns.in, not_empty, "What goes into the account, in place of a signed --quantity");
    add.value("--out", "COLUMN", columns.out, not_empty, "What goes out of it");
    add.value("--out-if", "TEST", input.out_if, not_empty,
              "The --quantity leaves the account in these rows, and enters it in the others");
    add.flag("--coins", input.has_coins, "Make each Bitcoin output a vertex, with its address as the label");
    add.value("--counterparty", "COLUMN", columns.counterparty, not_empty, "The other party in a statement");
    add.value("--balance", "COLUMN", columns.balance, not_empty,
              "A statement's running balance, which checks each row; none ignores it");
    add.value("--match-within", "SPAN", input.match_within, parse_span,
              "Follow transfers between bank statements: pair an outflow with an equal\ninflow on another statement at "
              "most SPAN later, such as 3d")
        .is_by_file = false;
    add.list("--overdraft", "V", input.overdrafts, "This vertex may be overdrawn; what arrives repays the debt first")
        .is_by_file = false;
    add.value("--arrives", "COLUMN", columns.arrives, not_empty,
              "The amount that a row delivers, if that differs from what is sent");
    add.value("--arrives-as", "COLUMN", columns.arrives_as, not_empty, "The asset that a row delivers");
    add.value("--swaps", "COLUMN", columns.swaps, not_empty,
              "Follow swaps between assets; the column has each row's transaction id");

    add.heading("Rows");
    add.list(
        "--where", "TEST", input.where,
        "Keep rows with COLUMN=VALUE, COLUMN!=VALUE or COLUMN~TEXT, or\nwith a number or a date after <, <=, > or >=");
    add.flag("--skip-bad", input.skips_bad, "Go on past bad rows, and count them");
    add.flag("--keep-failed", input.keeps_failed,
             "Count failed Ethereum transactions, delegate calls and static calls too");
    add.flag("--distinct", input.is_distinct, "Count rows that are equal in every column once").is_by_file = false;
    add.action("--decimals", "N", "Divide amounts by 10^N: 18 reads wei as ether. Or a column that has each row's N",
               [&input](const std::string& text) {
                   if (parse_decimal(not_empty(text)))
                       input.decimals = parse_decimals(text);
                   else
                       input.columns.decimals = text;
               });
    add.value("--time-unit", "UNIT", input.time_units, parse_time_units,
              "Read numeric times as s, ms, us or ns since 1970; s,ms gives each FILE its own")
        .choices.assign(time_unit_names.begin(), time_unit_names.end());

    add.heading("Dialect (detected unless given)");
    add.choice<DateOrder>("--date-order", "ORDER", input.date_order, date_order_names, "dmy, mdy or ymd");
    add.value("--utc-offset", "OFFSET", input.utc_offset, parse_offset,
              "The offset of dates that state none, such as +01:00");
    add.choice<DecimalMark>("--decimal-mark", "MARK", input.decimal_mark, decimal_mark_names, "point or comma");
    Dialect& dialect = input.dialect;
    add.value("--delimiter", "C", dialect.delimiter, parse_delimiter,
              "A character, or comma, semicolon, tab, pipe or space");
    add.choice<bool>("--header", "yes|no", dialect.header, no_and_yes, "Whether the table starts with a header");
    add.value("--skip-lines", "N", dialect.skip_lines, at_least(0), "The number of lines above the table");
    add.value("--comment", "MARK", dialect.comment, parse_comment, "What starts a comment line, or none");
    add.value("--encoding", "NAME", dialect.encoding, valid_encoding,
              "UTF-8, UTF-16LE, Windows-1252 or another of iconv's");
    add.choice<InputFormat>("--input-format", "NAME", dialect.format, input_format_names, "csv, jsonl or parquet");
    add.by_file(false);
}

void add_by(OptionList& add, Question& question) {
    std::vector<std::string_view> names{"label", "group"};
    const char* help = "Add up the vertices that have one label, or one group";
    if (add.is_for({Verb::origins, Verb::destinations})) {
        names.emplace_back("hops");
        help = "label or group adds up the vertices that have one; hops splits each\nrecord by the length of its route";
    } else if (add.is_for({Verb::rank})) {
        names = {"group"};
        help = "group ranks the groups, by what moves between them";
    }
    Option& option = add.action("--by", "KEY", help, [&question, names](const std::string& text) {
        const std::string_view key = names[index_among(names, text)];
        question.by_label = question.by_label || key == "label";
        question.by_group = question.by_group || key == "group";
        question.by_hops = question.by_hops || key == "hops";
    });
    option.choices = names;
    option.use = Option::Use::repeatable;
}

void add_output(OptionList& add, Request& request) {
    using enum Verb;
    add.heading("Output");
    if (add.is_for({report, index})) {
        add.value("-o,--output", "FILE", request.output.path, not_empty,
                  add.is_for({report}) ? "The page to write" : "The index to write")
            .use = Option::Use::required;
    } else {
        add.choice<Format>("--format", "NAME", request.output.format, format_names,
                           "table (the default), csv, jsonl, json or parquet");
        add.value("-o,--output", "FILE", request.output.path, not_empty,
                  "Write to this file; .csv, .jsonl, .json or .parquet sets the format");
    }
    if (!add.is_for({inspect})) {
        add.value("--labels", "FILE", request.labels.path, not_empty,
                  "Show names beside ids, from a table of vertex,label");
        add.value("--label-columns", "A,B", request.label_column, not_empty,
                  "Take labels from the input: the source's column and the destination's.\n"
                  "With --labels, give the label's column in that table")
            .is_by_file = true;
    }
    if (add.is_for({trace, report, index})) {
        Option& show =
            add.action("--show", "A,B",
                       !add.is_for({index}) ? "Cite these columns of each row too, such as its hash"
                                            : "Keep these columns too, for trace --show, --mark and --where",
                       [&request](const std::string& text) {
                           const std::string list = not_empty(text);
                           for (const std::string_view column : items_of(list, ','))
                               request.input.columns.shown.push_back(not_empty(std::string(trimmed(column))));
                       });
        show.use = Option::Use::repeatable;
        show.is_by_file = true;
    }
    if (add.is_for({origins, destinations, balances, flows, bounds, rank})) add_by(add, request.question);
    if (!add.is_for({index}))
        add.flag("--stats", request.output.shows_statistics, "Report sizes, times and memory on standard error");
    add.flag("--quiet", request.quiet, "Leave out the notes and the progress bar");
}

void add_long_runs(OptionList& add, Request& request) {
    add.heading("Long runs");
    add.value("--max-memory", "SIZE", request.max_memory, parse_size,
              "Stop before the run takes more memory (by default, 4/5 of what is free)");
    add.value("--threads", "N", request.threads, at_least(1), "Work on at most N cores (all); the answer is the same");
    if (add.is_for({Verb::inspect, Verb::report, Verb::bounds, Verb::reach, Verb::rank, Verb::index})) return;
    add.value("--save", "FILE", request.state.save, not_empty,
              "Save the state to this file: at intervals, at a signal and at the end");
    add.value("--save-every", "SPAN", request.state.save_every, parse_span,
              "The time between saves (5s, or 20 times as long as a save takes)");
    add.value("--resume", "FILE", request.state.resume, not_empty,
              "Go on from a saved state, under its rules; FILE is then optional");
    add.flag("--sorted", request.input.is_sorted,
             "The rows are in order of time: read them in one pass, and keep none");
    if (add.is_for({Verb::trace})) return;
    add.action("--shard", "I/N", "Track and print the I-th of N parts of the origins; 1/1 works alone under mpirun",
               [&request](const std::string& text) {
                   request.rules.shard = parse_part(text);
                   request.stays_apart = true;
               });
}

} // namespace

bool Option::is_common() const { return std::ranges::count(items_of(common_keys, ' '), key()) > 0; }

std::vector<Option> options_of(Verb verb, Request& request) {
    OptionList add(verb);
    add.heading("Case");
    add.value("--case", "FILE", request.case_path, not_empty,
              "Take options from this TOML file, which has an [[input]] table for each\n"
              "file and its own options. The command line wins");
    if (!add.is_for({Verb::inspect, Verb::index})) {
        add_question(add, verb, request.question);
        if (verb != Verb::reach) add_policy(add, request.rules);
        add_scope(add, request);
        add_investigation(add, request);
    }
    add_input(add, request.input);
    add_output(add, request);
    add_long_runs(add, request);
    return add.take();
}

void split_label_columns(Request& request) {
    if (request.labels.is_given() || request.label_column.empty()) return;
    const std::string both = std::exchange(request.label_column, {});
    const std::size_t comma = both.find(',');
    if (std::ranges::count(both, ',') != 1 || comma == 0 || comma + 1 == both.size())
        throw UsageError(
            fmt::format("--label-columns {} is not two columns, such as From_label,To_label", quote(both)));
    request.input.columns.labels = {both.substr(0, comma), both.substr(comma + 1)};
}

} // namespace cli
