#include "request/tables.hpp"

#include "base/text.hpp"
#include "input/lists.hpp"
#include "input/side_tables.hpp"
#include "input/table/lexicon.hpp"

#include <algorithm>

namespace cli {
namespace {

/// Each name once, in the order given.
void expand_names(std::vector<std::string>& values, const SideReading& side) {
    Lexicon names;
    for (const std::string& value : expand_lists(values, side)) names.intern(trimmed(value));
    values.clear();
    for (NameId id = 0; id < names.size(); ++id) values.emplace_back(names.name(id));
}

} // namespace

void read_tables(Request& request, Notes& notes) {
    const SideReading side{&notes, &request.input.memory};
    Rules& rules = request.rules;
    for (auto* names : {&request.question.vertices, &request.question.origins, &request.question.via, &rules.select,
                        &rules.terminals, &request.input.marks})
        expand_names(*names, side);
    std::ranges::sort(rules.select);
    std::ranges::sort(rules.terminals);
    request.input.where = expand_lists(request.input.where, side);

    if (rules.groups.is_given()) read_names(rules.groups, {"group", "--group-column", request.group_column}, side);
    if (request.labels.is_given()) read_names(request.labels, {"label", "--label-columns", request.label_column}, side);
    if (rules.priorities.is_given()) read_priorities(rules.priorities, side);
    if (rules.openings.is_given()) read_openings(rules.openings, request.input.decimal_mark, side);
}

} // namespace cli
