#pragma once

#include "analysis/results.hpp"
#include "output/answer.hpp"

namespace cli {

/// Adds one asset's inspection to the answer: as a record, or in a table without assets as lines of names and values.
void write_inspection(const Inspection& inspection, NameId asset, Answer& answer);

} // namespace cli
