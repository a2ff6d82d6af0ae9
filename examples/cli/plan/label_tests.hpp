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

/// Replaces each with the vertices whose label it fits, unless a vertex or a mark has that name or none fits. With
/// `data`, which has all rows, only its vertices count.
void expand_label_tests(Task& task, const Directory& labels, const Dataset* data);

} // namespace cli
