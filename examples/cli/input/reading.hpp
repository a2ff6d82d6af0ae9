// From files to rows.
#pragma once

#include "base/instant.hpp"
#include "base/notes.hpp"
#include "input/options.hpp"
#include "input/table/rows.hpp"
#include "input/table/sorting.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace cli {

/// How the files were understood.
struct Reading {
    struct OfFile {
        std::string name;
        std::vector<std::string> traits;
        std::string columns;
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
    std::size_t filtered = 0; ///< By --where.

    [[nodiscard]] std::size_t skipped_rows() const;
};

/// Adds the rows of all files, in their order. Throws `InputError`.
[[nodiscard]] Reading read_files(const InputOptions& options, Rows& rows, Notes& notes);

} // namespace cli
