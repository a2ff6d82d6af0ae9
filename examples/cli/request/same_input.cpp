#include "request/same_input.hpp"

#include "base/text.hpp"
#include "request/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <vector>

namespace cli {
namespace {

/// Whether the option belongs to one question or its answer, and not to the input or the rules.
bool is_of_one_question(std::string_view key) {
    constexpr std::string_view keys = "vertex origin received terminals-only top by format output stats shard";
    return std::ranges::count(items_of(keys, ' '), key) > 0;
}

/// Whether the text names a pipe or an open descriptor, which another command could not read again.
bool names_pipe(std::string_view text) {
    take(text, "@");
    std::error_code ignored;
    return text == "-" || text == "/dev/stdin" || text.starts_with("/dev/fd/") ||
           std::filesystem::is_other(std::filesystem::path(text), ignored);
}

/// A pipe is read once, a state answers only some questions, and a scope or `libr` changes what an origin is.
bool serves_other_questions(const Request& request) {
    const Rules& rules = request.rules;
    return std::ranges::none_of(request.input.files, names_pipe) && !request.has_state() && !rules.selects() &&
           !rules.has_groups() && !rules.forgets() && rules.policy != Policy::libr;
}

} // namespace

std::string same_input_words(const Request& request, const Settings& typed, const Settings& all) {
    const auto is_asked_by_case = [](const auto& each) {
        return each.second.line > 0 && is_of_one_question(each.first);
    };
    if (!serves_other_questions(request) || std::ranges::any_of(all, is_asked_by_case)) return "";

    std::vector<std::string> words;
    for (const std::string& file : request.input.files) // Only those that were typed: --case brings its own.
        if (std::ranges::count(request.command.words, file) > 0) words.push_back(shell_word(file));
    Request unused;
    for (const Option& option : options_of(Verb::origins, unused)) {
        const auto given = typed.find(option.key());
        if (given == typed.end() || is_of_one_question(option.key())) continue;
        if (std::ranges::any_of(given->second.texts, names_pipe)) return "";
        for (const std::string& text : given->second.texts)
            words.push_back("--" + option.key() + (option.value.empty() ? "" : ' ' + shell_word(text)));
    }
    return fmt::format("{}", fmt::join(words, " "));
}

} // namespace cli
