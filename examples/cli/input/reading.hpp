// From files to rows.
#pragma once

#include "base/instant.hpp"
#include "base/notes.hpp"
#include "input/options.hpp"
#include "input/table/directory.hpp"
#include "input/table/rows.hpp"
#include "input/table/sorting.hpp"

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace cli {

/// How the files were understood.
struct Reading {
    struct OfFile {
        std::string name;
        std::vector<std::string> traits = {};
        std::string columns;
        std::string source_column; ///< As an option would name it.
        bool has_lines;            ///< Or else only rows.
        bool has_trips;
        std::string sha256 = {};
        std::optional<TimeUnit> apparent_unit = {}; ///< Of its times, if they are numbers.
    };

    /// The rows that --skip-bad skipped for one reason.
    struct Skipped {
        std::string reason;
        std::size_t rows;
        std::string first; ///< Where.
    };

    std::vector<OfFile> files;
    std::vector<RowRange> newest_first;
    std::optional<TimeForm> time_form;
    std::vector<Skipped> skipped;
    std::size_t rows = 0;     ///< Those that were kept.
    std::size_t filtered = 0; ///< By --where, or since they moved nothing.
    std::uint64_t digest = 0; ///< Of all rows, if it is kept.

    [[nodiscard]] std::size_t skipped_rows() const;
    [[nodiscard]] std::size_t all_rows() const { return rows + filtered + skipped_rows(); }
};

/// Adds the rows of all files, in their order. With --sorted it calls `yield_rows` now and then, which removes them.
/// Throws `InputError` or `OutOfRoom`.
void read_files(const InputOptions& options, Rows& rows, Directory& directory, Reading& reading, Notes& notes,
                std::function<void()> yield_rows);

} // namespace cli
