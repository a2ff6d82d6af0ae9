#pragma once

#include "input/columns.hpp"
#include "input/row_digest.hpp"
#include "input/time_reader.hpp"
#include "input/values/numeral.hpp"
#include "input/values/scan.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace cli {

/// Makes a line's `Scan`, on any thread.
///
/// It has a copy of what the lines so far have shown. Later lines only add to that, so one that is plain by the copy is
/// still plain when its turn comes.
struct LineScanner {
    /// For a table whose lines need no more than their ends, time and amount read.
    struct PlainTable {
        std::size_t width;
        std::size_t source;
        std::size_t destination;
        std::optional<std::size_t> quantity;
        std::string source_heading; ///< A line that has it may be the header again.
        std::optional<DecimalMark> mark;
        int scale;
    };

    RowDigest digest;
    std::optional<TimeReader::Known> times;
    std::optional<PlainTable> plain;

    void operator()(std::span<const std::string_view> fields, Scan& scan) const;
};

} // namespace cli
