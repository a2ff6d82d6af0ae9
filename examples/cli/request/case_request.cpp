#include "request/case_request.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "request/case_inputs.hpp"
#include "request/options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

Settings overlaid(Settings winning, const Settings& others) {
    winning.insert(others.begin(), others.end());
    return winning;
}

/// Drops the keys of a case that do not suit this command: an HTML output for any verb but report, any other output for
/// report, every output for index, and mark-name if the command line replaces the marks.
void drop_unsuited(Settings& top, Verb verb, const Settings& typed) {
    if (typed.contains("mark") && top.contains("mark")) top.erase("mark-name");
    if (const auto output = top.find("output"); output != top.end()) {
        const std::string path = lower_case(output->second.texts.front());
        if (verb == Verb::index || (path.ends_with(".html") || path.ends_with(".htm")) != (verb == Verb::report))
            top.erase(output);
    }
}

/// Settings that the verb has no option for are ignored.
Request request_of(Verb verb, const Settings& settings, const CaseFile& file) {
    Request request;
    request.question.verb = verb;
    for (const Option& option : options_of(verb, request)) {
        const auto found = settings.find(option.key());
        if (found == settings.end()) continue;
        for (const std::string& text : found->second.texts) {
            try {
                option.assign(text);
            } catch (const BadValue& problem) { // The value suits the option of another verb only.
                file.fail_at(found->second.line, fmt::format("{} {} {}", found->first, quote(text), problem.what()));
            }
        }
    }
    try {
        split_label_columns(request);
    } catch (const UsageError& error) {
        if (const std::size_t line = settings.at("label-columns").line; line > 0) file.fail_at(line, error.what());
        throw;
    }
    return request;
}

/// decimals, time-unit and label-columns may differ by file only for some kinds of value. This refuses the other kinds.
void check_own_keys(const CaseInput& input, const Request& own, const Request& run, const CaseFile& file) {
    const auto refuse_if = [&](bool is_wrong, const char* key, const char* problem) {
        if (const auto found = input.settings.find(key); is_wrong && found != input.settings.end())
            file.fail_at(found->second.line, fmt::format("{} {}", key, problem));
    };
    refuse_if(own.input.decimals != run.input.decimals, "decimals",
              "as a number holds for all files; move it up, above the first [[input]], or give each input a column");
    refuse_if(own.input.time_units.size() > 1 && own.input.time_units != run.input.time_units, "time-unit",
              "takes one unit in an [[input]]");
    refuse_if(own.label_column != run.label_column, "label-columns",
              "names a column of the table of labels when that is given; move it up, above the first [[input]]");
}

} // namespace

Settings apply_case(Request& request, const Settings& typed) {
    const Verb verb = request.question.verb;
    const CaseFile file = read_case_file(request.case_path);
    auto [top, inputs] = settings_of(file);
    drop_unsuited(top, verb, typed);
    for (const std::string& path : request.input.files) inputs.push_back({path});

    Settings shared = overlaid(typed, top);
    request = request_of(verb, shared, file);
    for (const CaseInput& input : inputs) request.input.files.push_back(input.path);
    if (std::ranges::all_of(inputs, [](const CaseInput& input) { return input.settings.empty(); })) return shared;

    for (std::size_t i = 0; i < inputs.size(); ++i) {
        Request own = request_of(verb, overlaid(typed, overlaid(inputs[i].settings, top)), file);
        check_own_keys(inputs[i], own, request, file);
        own.input.files = {inputs[i].path};
        if (auto& units = own.input.time_units; units.size() == inputs.size()) units = {units[i]};
        request.input.of_files.push_back(std::move(own.input));
    }
    reconcile_inputs(request.input, file.name);
    return shared;
}

} // namespace cli
