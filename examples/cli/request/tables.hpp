#pragma once

#include "base/notes.hpp"
#include "request/request.hpp"

namespace cli {

/// Reads the side tables, and replaces each @FILE with its lines. Throws `InputError` or `OutOfRoom`.
void read_tables(Request& request, Notes& notes);

/// Sets what follows from the verb: that it follows the marks if it has no origin, and what is to be kept.
void infer_from_verb(Request& request);

} // namespace cli
