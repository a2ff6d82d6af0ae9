#pragma once

#include "input/formats/records.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Where the table lies in delimited text.
struct Layout {
    char delimiter = ',';
    std::size_t width = 0;
    std::size_t filled_width = 0; ///< Without the columns at the end that are always empty.
    std::size_t offset = 0;       ///< Of the first record. Titles, counts and comments come before it.
    std::size_t lines_above = 0;
    FirstRecord first_record = FirstRecord::data;
    std::vector<std::string> commented_header = {}; ///< If the header is written as a comment, above `offset`.
    std::size_t commented_lines_above = 0;
    std::vector<bool> negative_columns = {}; ///< Those in which the sample has a value with a minus.
};

/// From the start of a file's text. Throws `InputError` if two delimiters fit as well.
[[nodiscard]] Layout find_layout(std::string_view text, bool is_last, const File& file, const Dialect& dialect,
                                 const Expectation& expected);

/// "commas", "tabs".
[[nodiscard]] std::string delimiter_name(char delimiter);

} // namespace cli
