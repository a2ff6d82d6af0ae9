#pragma once

#include "request/case_settings.hpp"
#include "request/request.hpp"

namespace cli {

/// Adds the options and the inputs of its case file to a request, which has its verb and what was `typed` on the
/// command line. The command line wins over an input's keys, and those win over the top level. Returns the settings
/// that hold for the whole run. Throws `UsageError` or `InputError`.
[[nodiscard]] Settings apply_case(Request& request, const Settings& typed);

} // namespace cli
