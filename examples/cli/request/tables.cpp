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

std::vector<std::string> in_order(std::vector<std::string> names) {
    std::ranges::sort(names);
    return names;
}

} // namespace

void read_tables(Request& request, Notes& notes) {
    const SideReading side{&notes, &request.input.memory};
    Rules& rules = request.rules;
    for (auto* names :
         {&request.vertices, &request.origins, &request.via, &rules.select, &rules.terminals, &request.input.marks})
        expand_names(*names, side);
    std::ranges::sort(rules.select);
    std::ranges::sort(rules.terminals);
    request.input.where = expand_lists(request.input.where, side);

    if (rules.groups.is_given()) read_names(rules.groups, {"group", "--group-column", request.group_column}, side);
    if (request.labels.is_given()) read_names(request.labels, {"label", "--label-columns", request.label_column}, side);
    if (rules.priorities.is_given()) read_priorities(rules.priorities, side);
    if (rules.openings.is_given()) read_openings(rules.openings, request.input.decimal_mark, side);
}

void infer_from_verb(Request& request) {
    Rules& rules = request.rules;
    const Verb verb = request.verb;
    const bool looks_forward =
        verb == Verb::destinations || verb == Verb::flows || (verb == Verb::report && request.vertices.empty());
    if (looks_forward && request.origins.empty())
        request.origins = rules.followed.origins.empty() ? request.input.marks : rules.followed.origins;

    if (verb == Verb::paths) rules.keeps = Keeps::paths;
    if (verb == Verb::alerts) rules.keeps = Keeps::alerts;
    if (verb == Verb::flows || (verb == Verb::destinations && request.received)) {
        rules.keeps = Keeps::flows;
        rules.followed = {in_order(request.origins), {}, false};
    } else if (request.received && rules.policy != Policy::history) {
        rules.keeps = Keeps::flows;
        rules.followed = {{}, in_order(request.vertices), request.vertices.empty()};
    }
}

} // namespace cli
