// Files that say something about vertices. A name that the dataset lacks gets a warning.
#pragma once

#include "base/notes.hpp"
#include "input/dataset.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct Groups {
    std::vector<std::uint32_t> group_of; ///< An index into `names`, or `tinprov::Grouped::none`.
    std::vector<std::string> names;
};

/// `vertex,group`, or with `column` any table whose first column is the vertex. The groups are by `NameId`.
[[nodiscard]] Groups read_groups(const std::string& path, const std::string& column, const Dataset& data, Notes& notes);

/// `vertex,priority`, as a vector by `NameId`.
[[nodiscard]] std::vector<double> read_priorities(const std::string& path, const Dataset& data, Notes& notes);

/// Those of a repeatable option's values that are names in the dataset.
[[nodiscard]] std::vector<NameId> known_names(std::string_view option, const std::vector<std::string>& values,
                                              const Dataset& data, Notes& notes);

} // namespace cli
