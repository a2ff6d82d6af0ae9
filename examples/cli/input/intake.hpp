#pragma once

#include "input/annotator.hpp"
#include "input/asset_guard.hpp"
#include "input/index/kept_lines.hpp"
#include "input/reading.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace cli {

/// What lasts from file to file.
struct Intake {
    const RunInputs* options; ///< The run's. A file may have its own.
    Rows* rows;
    const Directory* directory;
    Reading* reading;
    Notes* notes;
    std::function<void()> yield_rows; ///< With --sorted: has the rows so far used, and removes them.
    Annotator annotator;
    KeptLines* kept; ///< For an index file, or else null.
    AssetGuard guard = {};
    std::int64_t rows_seen = 0;
    std::vector<std::size_t> first_rows = {};     ///< By file.
    std::vector<std::int64_t> first_seen = {};    ///< By transaction, where `rows_seen` stands for the time.
    std::optional<Instant> latest = {};           ///< With --sorted.
    std::function<void()> wait = {};              ///< In place of `yield_rows` while a file is being read.
    std::size_t name_bytes = rows->names.bytes(); ///< A copy, since another thread adds the names.

    /// What the rows, the names and the labels leave of the run's memory.
    [[nodiscard]] std::size_t spare_bytes() const {
        const std::size_t left = options->memory.left();
        return left -
               std::min(left, rows->bytes() + name_bytes + directory->bytes() + (kept == nullptr ? 0 : kept->bytes()));
    }
};

} // namespace cli
