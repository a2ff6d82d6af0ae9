#pragma once

#include "base/notes.hpp"
#include "input/books/draft.hpp"

namespace cli {

/// Warns where a statement may be a journal, or where the files' names may not tell their accounts. The draft has all
/// the lines, as they were read.
void warn_of_statements(const Draft& draft, Notes& notes);

} // namespace cli
