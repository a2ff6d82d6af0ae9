#include "plan/label_tests.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace cli {
namespace {

bool fits(std::string_view test, std::string_view label) {
    if (take(test, "label=")) return label == trimmed(test);
    return take(test, "label~") && label.find(trimmed(test)) != std::string_view::npos;
}

auto lists_of(auto& task) {
    auto& question = task.question;
    auto& rules = task.rules;
    return std::array{&question.vertices, &question.origins, &question.via,           &question.goals,
                      &rules.select,      &rules.terminals,  &rules.followed.origins, &rules.followed.receivers,
                      &rules.leave_last};
}

} // namespace

bool has_label_tests(const Task& task) {
    const std::vector<std::string>& marks = task.input.names_of_marks();
    return std::ranges::any_of(lists_of(task), [&](const auto* list) {
        return std::ranges::any_of(*list, [&](const std::string& text) {
            return is_label_test(text) && std::ranges::count(marks, text) == 0;
        });
    });
}

void expand_label_tests(Task& task, const Directory& labels, const Dataset* data) {
    const auto is_vertex = [&](std::string_view name) {
        return data != nullptr ? data->has_read_name(name) : labels.find(name).has_value();
    };
    const auto vertices_for = [&](const std::string& text) {
        std::vector<std::string_view> names;
        if (!is_label_test(text) || is_vertex(text) || std::ranges::count(task.input.names_of_marks(), text) > 0)
            return names;
        for (NameId id = 0; id < labels.vertices().size(); ++id)
            if (const std::string_view name = labels.vertices().name(id);
                fits(text, labels.label_of(id)) && is_vertex(name))
                names.push_back(name);
        return names;
    };
    std::vector<std::string> plainly_asked = task.question.vertices;
    plainly_asked.insert(plainly_asked.end(), task.question.origins.begin(), task.question.origins.end());
    for (std::vector<std::string>* const list : lists_of(task)) {
        Lexicon names;
        for (const std::string& text : *list) {
            const std::vector<std::string_view> vertices = vertices_for(text);
            if (vertices.empty()) names.intern(text);
            for (const std::string_view name : vertices) names.intern(*task.named_by_label.emplace(name).first);
        }
        list->clear();
        for (NameId id = 0; id < names.size(); ++id) list->emplace_back(names.name(id));
    }
    for (const std::string& name : plainly_asked) task.named_by_label.erase(name);
    std::ranges::sort(task.rules.select);
    std::ranges::sort(task.rules.terminals);
}

} // namespace cli
