#include "request/arguments.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "output/destination.hpp"
#include "request/case_request.hpp"
#include "request/manual.hpp"
#include "request/option_values.hpp"
#include "request/options.hpp"
#include "request/same_input.hpp"

#include <tinprov/version.hpp>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

namespace cli {
namespace {

/// What is given for the option is also noted in `typed`.
void declare(CLI::App& verb, const Option& option, Settings& typed) {
    if (option.value.empty()) {
        const auto set = [option, &typed] {
            typed[option.key()].texts = {""};
            option.assign("");
        };
        verb.add_flag_callback(option.name, set, option.help)->group(option.heading);
        return;
    }
    const auto assign = [option, &typed](const CLI::results_t& texts) {
        typed[option.key()].texts = texts;
        for (const std::string& text : texts) {
            try {
                option.assign(text);
            } catch (const BadValue& problem) {
                throw UsageError(fmt::format("{} {} {}", option.name, quote(text), problem.what()));
            }
        }
        return true;
    };
    CLI::Option* const declared = verb.add_option(option.name, assign, option.help);
    // CLI11 is not told what is required, since a case file may give that.
    declared->type_name(option.value + (option.use == Option::Use::required ? " REQUIRED" : ""))->group(option.heading);
    if (option.use == Option::Use::repeatable) declared->take_all();
}

void check_required(const VerbHelp& verb, const Settings& settings) {
    Request unused;
    for (const Option& option : options_of(verb.verb, unused))
        if (option.use == Option::Use::required && !settings.contains(option.key()))
            throw UsageError(fmt::format("--{} is required; see tinprov {} --help", option.key(), verb.name));
}

std::vector<std::string> side_files_of(const Request& request) {
    const Rules& rules = request.rules;
    const Question& question = request.question;
    const RunInputs& input = request.input;
    std::vector files{request.case_path, rules.groups.path, rules.priorities.path, rules.openings.path,
                      request.labels.path};
    std::vector lists{&question.vertices, &question.origins, &question.via, &question.goals,  &rules.select,
                      &rules.terminals,   &input.where,      &input.marks,  &input.overdrafts};
    for (const InputOptions& file : input.of_files) lists.push_back(&file.where);
    for (const auto* list : lists)
        for (const std::string& value : *list)
            if (names_list(value) && std::ranges::count(files, value.substr(1)) == 0) files.push_back(value.substr(1));
    std::erase(files, "");
    return files;
}

/// Sets the format that the ending of -o names, and refuses one that the verb cannot write.
void follow_ending(Request& request) {
    constexpr std::array formats{std::pair(".csv", Format::csv), std::pair(".jsonl", Format::jsonl),
                                 std::pair(".ndjson", Format::jsonl), std::pair(".json", Format::json),
                                 std::pair(".parquet", Format::parquet)};
    constexpr std::string_view others =
        ".tsv .xlsx .xls .ods .xml .arrow .feather .pdf .docx .png .svg .gz .zst .xz .bz2 .zip .tar .tgz";
    const std::string ending = lower_case(std::filesystem::path(request.output.path).extension().string());
    const auto* const named = std::ranges::find(formats, ending, [](const auto& format) { return format.first; });
    const bool is_report = request.question.verb == Verb::report;
    const bool is_page = ending == ".html" || ending == ".htm";
    const bool is_unwritten = std::ranges::count(items_of(others, ' '), ending) > 0;
    if (request.question.verb == Verb::index && (is_page || is_unwritten || named != formats.end()))
        throw UsageError(fmt::format("-o {} names a format that an index does not have; end the name in .index",
                                     quote(request.output.path)));
    if (is_unwritten || (is_report ? named != formats.end() : is_page))
        throw UsageError(
            fmt::format("-o {} names a format that {}", quote(request.output.path),
                        is_report ? "a report does not have; end the name in .html"
                                  : "this verb does not write; end the name in .csv, .jsonl, .json, .parquet or .txt"));
    if (named != formats.end()) request.output.format = named->second;
}

[[noreturn]] void print_and_end(const std::string& text) {
    Destination("").write(text);
    throw CLI::Success();
}

void add_manuals(CLI::App& app) {
    app.add_flag_callback("--man", [] { print_and_end(man_page()); }, "Print the man page");
    const auto complete = [](const std::string& shell) {
        try {
            print_and_end(completion_script(one_of<Shell>(shell_names)(shell)));
        } catch (const BadValue& problem) {
            throw UsageError(fmt::format("--completion {} {}", quote(shell), problem.what()));
        }
    };
    app.add_option_function<std::string>("--completion", complete, "Print the completions for bash, zsh or fish")
        ->type_name("SHELL");
}

/// The examples are not given to CLI11 as a footer, since its newer versions reflow that as a paragraph.
std::string help_of(const CLI::App& app, std::span<const VerbHelp> declared) {
    const bool is_for_verb = !app.get_subcommands().empty();
    std::string text = app.help();
    text.erase(text.find_last_not_of('\n') + 1);
    text += is_for_verb ? "\n\nExample:\n" : "\n\nExamples:\n";
    for (const VerbHelp& verb : declared)
        if (!is_for_verb || app.got_subcommand(verb.name))
            text += fmt::format("  tinprov {} payments.csv {}\n", verb.name, verb.example);
    return is_for_verb ? text : fmt::format("{}\n{}\nEach verb has its own --help.\n", text, program_terms);
}

/// CLI11's help leaves out the options that are in no group.
void hide_uncommon_options(CLI::App& app, const VerbHelp& verb) {
    Request unused;
    for (const Option& option : options_of(verb.verb, unused))
        if (!option.is_common()) app.get_subcommand(verb.name)->get_option("--" + option.key())->group("");
}

std::string why_no_verb(std::string_view first) {
    if (std::error_code ignored; std::filesystem::is_regular_file(first, ignored))
        return "a verb comes before the file; to see how the file is read, use tinprov inspect " + shell_word(first);
    return fmt::format("{}; start with one such as origins, destinations or inspect, or see tinprov --help",
                       first.empty() ? "no verb is given" : quote(first) + " is not a verb");
}

} // namespace

std::optional<Request> parse_arguments(std::span<const char* const> arguments) {
    const std::string_view first = arguments.size() > 1 ? arguments[1] : "";
    const auto* const chosen = std::ranges::find(verbs, first, &VerbHelp::name);
    if (chosen == verbs.end() && !first.starts_with('-')) throw UsageError(why_no_verb(first));
    // Declaring every verb's options takes longer than a small run.
    const std::span<const VerbHelp> declared =
        chosen == verbs.end() ? std::span<const VerbHelp>(verbs) : std::span(chosen, 1);

    Request request;
    Settings typed;
    CLI::App app(fmt::format("{}.", program_summary), "tinprov");
    app.set_version_flag("--version", fmt::format("tinprov {}", tinprov::version));
    app.require_subcommand(0, 1)->get_formatter()->label("SUBCOMMAND", "VERB");
    add_manuals(app);
    for (const VerbHelp& help : declared) {
        CLI::App& verb = *app.add_subcommand(help.name, help.summary)->group("Verbs");
        verb.set_help_flag("-h,--help", "List the options that most people need");
        verb.set_help_all_flag("--help-all", "List all options");
        verb.add_option("FILE", request.input.files,
                        "Transfers, bank statements or journals; - for standard input; or an index")
            ->type_name("");
        for (const Option& option : options_of(help.verb, request)) declare(verb, option, typed);
    }

    try {
        app.parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::CallForAllHelp&) {
        Destination("").write(help_of(app, declared));
        return std::nullopt;
    } catch (const CLI::CallForHelp&) {
        for (const VerbHelp& verb : declared) hide_uncommon_options(app, verb);
        Destination("").write(help_of(app, declared));
        return std::nullopt;
    } catch (const CLI::Success& success) {
        app.exit(success);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        throw UsageError(fmt::format("{}; see tinprov {}", printable(error.what()),
                                     chosen == verbs.end() ? "--help" : fmt::format("{} --help-all", first)));
    }
    if (chosen == verbs.end()) throw UsageError("the verb comes first; see tinprov --help");
    request.question.verb = chosen->verb;
    const Settings settings = request.case_path.empty() ? typed : apply_case(request, typed);
    check_required(*chosen, settings);
    request.command.words.assign(arguments.begin() + 1, arguments.end());
    request.command.side_files = side_files_of(request);
    request.same_input = same_input_words(request, typed, settings);
    split_label_columns(request);
    // The ending of a typed -o wins over a case file's format.
    if (!(typed.contains("output") ? typed : settings).contains("format") || chosen->verb == Verb::report ||
        chosen->verb == Verb::index)
        follow_ending(request);
    return request;
}

} // namespace cli
