#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {

/// A lookup table: a value for each of some vertices, by name.
template <class Value>
struct Listing {
    std::string path; ///< Empty if none is given.
    std::vector<std::pair<std::string, Value>> rows;
    std::size_t doubtful_line = 0; ///< That of the first row, if it could be a header.

    [[nodiscard]] bool is_given() const { return !path.empty(); }

    static auto members(auto& self) { return std::tie(self.path, self.rows); }

    /// Ignores the path and the order of the rows.
    friend bool operator==(Listing a, Listing b) {
        std::ranges::sort(a.rows);
        std::ranges::sort(b.rows);
        return a.is_given() == b.is_given() && a.rows == b.rows;
    }
};

/// An amount as a plain decimal, and its asset or nothing.
using Opening = std::pair<std::string, std::string>;

} // namespace cli
