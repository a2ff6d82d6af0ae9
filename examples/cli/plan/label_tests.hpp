// label=TEXT and label~TEXT, which stand for vertices wherever one is named.
#pragma once

#include "input/dataset.hpp"
#include "input/table/directory.hpp"
#include "plan/task.hpp"

#include <string_view>

namespace cli {

[[nodiscard]] inline bool is_label_test(std::string_view text) {
    return text.starts_with("label=") || text.starts_with("label~");
}

[[nodiscard]] bool has_label_tests(const Task& task);

/// Replaces each label test with the vertices whose label it fits. A test stays as it is if it fits none, or is itself
/// the name of a vertex or a mark. If `data` is given, it has all rows, and only its vertices count.
void expand_label_tests(Task& task, const Directory& labels, const Dataset* data);

} // namespace cli
