#include "request/manual.hpp"

#include "request/options.hpp"

#include <tinprov/version.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

namespace cli {
namespace {

/// An option, and the verbs that have it with this help text.
struct Entry {
    Option option;
    std::vector<std::string_view> verbs;

    [[nodiscard]] std::string long_name() const { return "--" + option.key(); }
};

/// The options of all verbs, grouped by heading. Their `assign` must not be called: it refers to a dead request.
std::vector<Entry> all_entries() {
    std::vector<Entry> entries;
    for (const VerbHelp& verb : verbs) {
        Request unused;
        for (Option& option : options_of(verb.verb, unused)) {
            std::ranges::replace(option.help, '\n', ' ');
            auto entry = std::ranges::find(entries, option.help, [](const Entry& each) { return each.option.help; });
            if (entry == entries.end()) {
                const auto is_akin = [&](const Entry& each) { return each.option.name == option.name; };
                const auto is_beside = [&](const Entry& each) {
                    return std::string_view(each.option.heading) == option.heading;
                };
                auto last = std::ranges::find_if(entries.rbegin(), entries.rend(), is_akin);
                if (last == entries.rend()) last = std::ranges::find_if(entries.rbegin(), entries.rend(), is_beside);
                entry = entries.insert(last == entries.rend() ? entries.end() : last.base(), {option, {}});
            }
            entry->verbs.emplace_back(verb.name);
        }
    }
    return entries;
}

/// With a backslash before each of `special`.
std::string with_backslashes(std::string_view text, std::string_view special) {
    std::string escaped;
    for (const char c : text) escaped.append(special.find(c) == std::string_view::npos ? 0 : 1, '\\') += c;
    return escaped;
}

std::string roff(std::string_view text) { return "\\&" + with_backslashes(text, "-"); }

std::string bash_script() {
    std::string values;
    std::vector<std::string> options(verbs.size(), "--help --help-all");
    for (const Entry& entry : all_entries()) {
        if (!entry.option.choices.empty())
            values += fmt::format("    {}) words='{}' ;;\n", entry.long_name(), fmt::join(entry.option.choices, " "));
        for (std::size_t i = 0; i < verbs.size(); ++i)
            if (std::ranges::count(entry.verbs, verbs.at(i).name) > 0) options[i] += ' ' + entry.long_name();
    }
    std::string names;
    std::string by_verb;
    for (std::size_t i = 0; i < verbs.size(); ++i) {
        names += fmt::format("{} ", verbs.at(i).name);
        by_verb += fmt::format("        {}) words='{}' ;;\n", verbs.at(i).name, options[i]);
    }
    return fmt::format(R"(_tinprov() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} words=
    case ${{COMP_WORDS[COMP_CWORD - 1]}} in
{}    esac
    if ((COMP_CWORD == 1)); then
        words='{}--help --version'
    elif [[ $word == -* ]]; then
        case ${{COMP_WORDS[1]}} in
{}        esac
    fi
    COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _tinprov tinprov
)",
                       values, names, by_verb);
}

std::string zsh_script() {
    const auto quoted = [](std::string_view text) { return with_backslashes(text, "[]:\"$`"); };
    std::string script = "#compdef tinprov\nif ((CURRENT == 2)); then\n    _values verb";
    for (const VerbHelp& verb : verbs)
        script += fmt::format(" \\\n        \"{}[{}]\"", verb.name, quoted(verb.summary));
    script += "\n    return\nfi\nshift words\n((CURRENT--))\ncase $words[1] in\n";
    const std::vector<Entry> entries = all_entries();
    for (const VerbHelp& verb : verbs) {
        script += fmt::format("{}) _arguments '*:file:_files'", verb.name);
        for (const Entry& entry : entries) {
            if (std::ranges::count(entry.verbs, verb.name) == 0) continue;
            const Option& option = entry.option;
            const std::string values =
                option.value == "FILE" ? "_files" : fmt::format("({})", fmt::join(option.choices, " "));
            script += fmt::format(" \\\n    \"{}{}[{}]{}\"", option.use == Option::Use::repeatable ? "*" : "",
                                  entry.long_name(), quoted(option.help),
                                  option.value.empty() ? "" : fmt::format(":{}:{}", option.value, values));
        }
        script += " ;;\n";
    }
    return script + "esac\n";
}

std::string fish_script() {
    std::string script;
    for (const VerbHelp& verb : verbs)
        script += fmt::format("complete -c tinprov -f -n __fish_use_subcommand -a {} -d '{}'\n", verb.name,
                              with_backslashes(verb.summary, "'"));
    for (const Entry& entry : all_entries()) {
        const Option& option = entry.option;
        const std::string values =
            option.value == "FILE" ? " -r" : fmt::format(" -x -a '{}'", fmt::join(option.choices, " "));
        script += fmt::format("complete -c tinprov -n '__fish_seen_subcommand_from {}' -l {}{} -d '{}'\n",
                              fmt::join(entry.verbs, " "), option.key(), option.value.empty() ? "" : values,
                              with_backslashes(option.help, "'"));
    }
    return script;
}

} // namespace

std::string man_page() {
    std::string page = fmt::format(R"(.TH TINPROV 1 "" "tinprov {}"
.SH NAME
tinprov \- provenance in temporal interaction networks
.SH SYNOPSIS
.B tinprov
.IR "VERB FILE" "... [" options ]
.SH DESCRIPTION
{}.
Each FILE is a table with a source, a destination, a time and a quantity in each row:
delimited text, JSON, xlsx or Parquet, which may be compressed or in an archive, or \- for standard input.
An index, which tinprov index writes, can take the place of these files.
.PP
{}.SH VERBS
)",
                                   tinprov::version, program_summary, program_terms);
    for (const VerbHelp& verb : verbs)
        page += fmt::format(".TP\n.B {0}\n{1}.\n.br\ntinprov {0} payments.csv {2}\n", verb.name, roff(verb.summary),
                            roff(verb.example));
    page += ".SH OPTIONS\n";
    for (std::string_view heading; const auto& [option, users] : all_entries()) {
        if (std::exchange(heading, option.heading) != option.heading)
            page += fmt::format(".SS \"{}\"\n", roff(option.heading));
        page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n", roff(option.name), option.value, roff(option.help));
        if (users.size() + 2 < verbs.size()) page += fmt::format("For {}.\n", fmt::join(users, ", "));
    }
    return page + R"(.SH EXIT STATUS
0 for an answer, 1 for bad input or too little memory, and 2 for bad usage.
.SH SEE ALSO
The manual in share/doc/tinprov/docs, and
.I Provenance in Temporal Interaction Networks
by Chrysanthi Kosyfaki and Nikos Mamoulis.
)";
}

std::string completion_script(Shell shell) {
    if (shell == Shell::bash) return bash_script();
    return shell == Shell::zsh ? zsh_script() : fish_script();
}

} // namespace cli
