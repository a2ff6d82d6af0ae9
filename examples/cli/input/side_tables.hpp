// Files that say something about vertices. A name that the network lacks gets a warning.
#pragma once

#include "input/network.hpp"

#include <tinprov/scopes.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct Groups {
    tinprov::Grouped scope;
    std::vector<std::string> names;
};

/// `vertex,group`, or with `column` any table whose first column is the vertex.
[[nodiscard]] Groups read_groups(const std::string& path, const std::string& column, const Network& network,
                                 const Notes& notes);

/// `vertex,priority`, as a vector by vertex.
[[nodiscard]] std::vector<double> read_priorities(const std::string& path, const Network& network, const Notes& notes);

/// The values of a repeatable option, where @FILE stands for that file's lines and @@ for an @.
[[nodiscard]] std::vector<std::string> expand_lists(const std::vector<std::string>& values);

/// The vertices that have these names.
[[nodiscard]] std::vector<VertexId> known_vertices(std::string_view where, const std::vector<std::string>& names,
                                                   const Network& network);

} // namespace cli
