// From a path to the tables that it names.
#pragma once

#include "base/notes.hpp"
#include "input/bytes/file.hpp"
#include "input/bytes/source.hpp"

#include <functional>
#include <string>
#include <string_view>

namespace cli {

/// Whether these are the first bytes of an Excel workbook, which is a zip file too.
[[nodiscard]] bool is_workbook(std::string_view start);

/// Calls `use` with the decompressed bytes of a file, or of an archive's only table. A path such as `data.zip/june.csv`
/// or `data.zip/*.csv` chooses among several, in the archive's order. Throws `InputError`.
void for_each_table(const std::string& path, Notes& notes, const Handling& handling,
                    const std::function<void(File&, Buffer)>& use);

} // namespace cli
