#pragma once

#include "input/amount_reader.hpp"
#include "input/annotator.hpp"
#include "input/asset_guard.hpp"
#include "input/columns.hpp"
#include "input/known_layouts.hpp"
#include "input/reading.hpp"
#include "input/row_digest.hpp"
#include "input/table/ends_queue.hpp"
#include "input/table_reader.hpp"
#include "input/time_reader.hpp"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace cli {

/// What lasts from file to file.
struct Intake {
    const InputOptions* options;
    Rows* rows;
    const Directory* directory;
    Reading* reading;
    Notes* notes;
    std::function<void()> yield_rows; ///< With --sorted: has the rows so far used, and removes them.
    Annotator annotator;
    AssetGuard guard = {};
    std::int64_t rows_seen = 0;
    std::optional<Instant> latest = {};           ///< With --sorted.
    std::function<void()> wait = {};              ///< In place of `yield_rows` while a file is being read.
    std::size_t name_bytes = rows->names.bytes(); ///< A copy, since another thread adds the names.

    /// What the rows, the names and the labels leave of the run's memory.
    [[nodiscard]] std::size_t spare_bytes() const {
        const std::size_t left = options->memory.left();
        return left - std::min(left, rows->bytes() + name_bytes + directory->bytes());
    }
};

/// Adds the rows of one file. Its members throw `InputError`.
class FileReader {
public:
    FileReader(Buffer bytes, File& file, std::optional<TimeUnit> unit, Intake& intake);

    void read();

private:
    using Clock = std::chrono::steady_clock;

    void read_row(bool is_idle);
    void add_row(std::string_view source, std::string_view destination, const Timestamp& time, NameId asset,
                 std::uint32_t tag, std::uint64_t digest);
    [[nodiscard]] std::string_view asset_name(std::size_t column, const Numeral& amount) const;
    [[nodiscard]] std::optional<Numeral> read_fee(const Numeral& amount);
    void skip(const BadRow& bad);

    void pause();
    void check_room();
    void wait();
    [[nodiscard]] bool has_doubts() const;
    void yield_rows();
    void check_order(Instant time, std::size_t line);

    void note_time_form();
    [[nodiscard]] bool dropped_rows_fall(RowRange range) const;
    void finish(RowRange range);

    Intake* intake_;
    const InputOptions* options_;
    Rows* rows_;
    EndsQueue ends_;
    TableReader table_;
    Columns columns_;
    IdleRows idle_;
    RowDigest digest_;
    std::size_t unchecked_bytes_ = 0; // About as many have been added since `check_room`.
    std::optional<TimeReader> time_;
    std::optional<AmountReader> amount_;
    std::optional<AmountReader> fee_;
    std::vector<TimeReader> tie_breaks_;
    std::vector<Timestamp> ties_;
    std::string time_dropped_above_;
    std::string time_dropped_below_;
    std::optional<std::size_t> first_unchecked_; // The first row whose order had to wait for its date.
    std::optional<Clock::time_point> doubting_since_;
};

} // namespace cli
