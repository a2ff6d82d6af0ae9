#include "request/tables.hpp"

#include "base/text.hpp"
#include "input/lists.hpp"
#include "input/side_tables.hpp"
#include "input/table/lexicon.hpp"

#include <algorithm>
#include <utility>

namespace cli {
namespace {

/// Each name once, in the order given.
void expand_names(std::vector<std::string>& values, const SideReading& side) {
    Lexicon names;
    for (const std::string& value : expand_lists(values, side)) names.intern(trimmed(value));
    values.clear();
    for (NameId id = 0; id < names.size(); ++id) values.emplace_back(names.name(id));
}

/// Expands each --mark @FILE. All the tests in such a list get the --mark-name of that --mark.
void expand_marks(InputOptions& input, const SideReading& side) {
    if (input.mark_names.empty()) return expand_names(input.marks, side);
    const std::vector<std::string> names = std::exchange(input.mark_names, {});
    for (std::size_t i = 0; const std::string& given : std::exchange(input.marks, {})) {
        for (const std::string& test : expand_lists({given}, side)) input.marks.emplace_back(trimmed(test));
        input.mark_names.resize(input.marks.size(), std::string(trimmed(names[names.size() == 1 ? 0 : i++])));
    }
}

/// The tests that inputs share are expanded once, since their list may be a pipe.
void expand_filters(RunInputs& input, const SideReading& side) {
    const std::vector<std::string> shared = std::exchange(input.where, expand_lists(input.where, side));
    for (InputOptions& file : input.of_files)
        file.where = file.where == shared ? input.where : expand_lists(file.where, side);
}

} // namespace

void read_tables(Request& request, Notes& notes) {
    const SideReading side{&notes, &request.input.memory};
    Rules& rules = request.rules;
    for (auto* names : {&request.question.vertices, &request.question.origins, &request.question.via,
                        &request.question.goals, &rules.select, &rules.terminals, &request.input.overdrafts})
        expand_names(*names, side);
    expand_marks(request.input, side);
    std::ranges::sort(rules.select);
    std::ranges::sort(rules.terminals);
    std::ranges::sort(request.input.overdrafts);
    expand_filters(request.input, side);
    for (InputOptions& file : request.input.of_files) {
        file.marks = request.input.marks;
        file.mark_names = request.input.mark_names;
        file.overdrafts = request.input.overdrafts;
    }

    if (rules.groups.is_given()) read_names(rules.groups, {"group", "--group-column", request.group_column}, side);
    if (request.labels.is_given()) read_names(request.labels, {"label", "--label-columns", request.label_column}, side);
    if (rules.priorities.is_given()) read_priorities(rules.priorities, side);
    if (rules.openings.is_given()) read_openings(rules.openings, request.input.decimal_mark, side);
}

} // namespace cli
