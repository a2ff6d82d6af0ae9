#pragma once

#include "request/case_settings.hpp"
#include "request/request.hpp"

#include <string>

namespace cli {

/// The value of `Task::same_input`. `typed` is from the command line, and `all` also has the case file's settings.
[[nodiscard]] std::string same_input_words(const Request& request, const Settings& typed, const Settings& all);

} // namespace cli
