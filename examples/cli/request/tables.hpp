#pragma once

#include "base/notes.hpp"
#include "request/request.hpp"

namespace cli {

/// Reads the side tables, and replaces each @FILE with its lines. Throws `InputError` or `OutOfRoom`.
void read_tables(Request& request, Notes& notes);

} // namespace cli
