#pragma once

#include "input/bytes/file.hpp"
#include "input/bytes/source.hpp"

#include <string>

namespace cli {

/// The text as UTF-8, without a byte-order mark. `encoding` is one of iconv's names, or empty to choose among UTF-8,
/// UTF-16, UTF-32 and Windows-1252. What is taken for UTF-8 is not checked, so stray bytes in an unused column do no
/// harm. Throws `InputError`.
[[nodiscard]] Buffer decoded(Buffer bytes, const std::string& encoding, File& file);

/// Whether iconv knows it.
[[nodiscard]] bool is_encoding(const std::string& name);

} // namespace cli
