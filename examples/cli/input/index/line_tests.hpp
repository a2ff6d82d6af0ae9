// --mark and --where on the rows of an index file.
#pragma once

#include "base/notes.hpp"
#include "input/index/kept_lines.hpp"
#include "input/reading.hpp"

namespace cli {

/// Gives the rows their marks in place of their lines' numbers, and drops those that `tests.where` does not keep, which
/// needs plain transfers. The rows are as they were read. Throws `InputError` or `UsageError`.
void test_lines(const KeptLines& lines, const RunInputs& tests, Rows& rows, Reading& reading, Notes& notes);

} // namespace cli
