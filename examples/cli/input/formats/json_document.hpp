// JSON that is not an object a line: arrays of rows, replies that wrap such an array, and indented objects.
#pragma once

#include "input/formats/records.hpp"

namespace cli {

/// For text that starts as JSON does. It may read ahead.
[[nodiscard]] bool is_json_lines(Buffer& text, const Expectation& expected);

/// The rows as JSON Lines, without holding more than one. They are the objects that have expected headings as keys,
/// or those of the array that is the file's `part`. Reading throws `InputError` if two arrays have such objects.
[[nodiscard]] Buffer rows_of_json_document(Buffer text, File& file, const Expectation& expected);

} // namespace cli
