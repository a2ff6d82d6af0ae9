#pragma once

#include "base/notes.hpp"

#include <string>
#include <vector>

namespace cli {

/// The values of a repeatable option, where @FILE stands for that file's lines and @@ for an @. Throws `InputError`.
[[nodiscard]] std::vector<std::string> expand_lists(const std::vector<std::string>& values, Notes& notes);

} // namespace cli
