#pragma once

#include "input/options.hpp"

#include <string_view>

namespace cli {

/// Makes the run's options say what those of its files do: whether there are times, assets, fees, labels and so on.
/// How each file is read stays as it is. Throws `UsageError` if the files cannot be in one run.
void reconcile_inputs(RunInputs& run, std::string_view case_name);

} // namespace cli
