#include "verbs/question.hpp"

#include "engine/free_memory.hpp"
#include "input/lists.hpp"

#include <limits>
#include <unordered_set>

namespace cli {

// By default, a fifth of what is free is left for the answer, and for the rest of the machine.
Question::Question(const Request& request, const Dataset& data, Notes& notes)
    : max_bytes(request.max_memory.value_or(free_memory().value_or(std::numeric_limits<std::size_t>::max()) / 5 * 4)) {
    if (request.at) at = data.instant("--at", *request.at);
    if (request.start) start = data.instant("--start", *request.start);
    std::unordered_set<NameId> seen;
    for (const std::string& text : expand_lists(request.vertices, notes))
        if (const NameId name = data.name("--vertex", text); seen.insert(name).second) vertices.push_back(name);
    via = known_names("--via", request.via, data, notes);

    const ScopeChoice& scope = request.scope;
    selected = known_names("--select", scope.select, data, notes);
    if (!scope.groups.empty()) groups = read_groups(scope.groups, scope.group_column, data, notes);
    if (!scope.priority.empty()) priorities = read_priorities(scope.priority, data, notes);
}

} // namespace cli
