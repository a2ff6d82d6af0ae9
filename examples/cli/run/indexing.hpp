#pragma once

#include "base/notes.hpp"
#include "request/request.hpp"

namespace cli {

/// The verb index. Throws `InputError` or `OutOfRoom`.
void write_index(const Request& request, Notes& notes);

} // namespace cli
