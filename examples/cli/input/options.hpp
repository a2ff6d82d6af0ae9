// What the user says about the input. Whatever is left empty, the reader finds out or asks for.
#pragma once

#include "input/values/numeral.hpp"
#include "input/values/timestamp.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace cli {

enum class InputFormat : std::uint8_t { csv, jsonl, parquet };

/// How a file lays out its table.
struct Dialect {
    std::optional<InputFormat> format;
    std::string encoding;
    std::optional<char> delimiter; ///< A space stands for any run of spaces and tabs.
    std::optional<std::size_t> skip_lines;
    std::optional<bool> header;
    std::optional<std::string> comment; ///< Empty if there are no comments.
};

/// Each is a name, a position from 1, "none" where that is allowed, or empty for the usual names.
struct ColumnChoices {
    std::string source;
    std::string destination;
    std::string time;
    std::string quantity;
    std::string asset;
    std::vector<std::string> tie_breaks;
};

struct InputOptions {
    std::vector<std::string> files;
    Dialect dialect;
    ColumnChoices columns;
    std::vector<std::string> where;
    bool skips_bad = false;
    std::optional<DateOrder> date_order;
    std::optional<int> utc_offset;
    std::optional<DecimalMark> decimal_mark;
    int decimals = 0;
    bool counts_repeats = false;
};

} // namespace cli
