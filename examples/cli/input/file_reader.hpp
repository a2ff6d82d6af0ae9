#pragma once

#include "input/columns.hpp"
#include "input/idle_rows.hpp"
#include "input/intake.hpp"
#include "input/lines/line_reader.hpp"
#include "input/row_writer.hpp"
#include "input/table_reader.hpp"

#include <memory>
#include <optional>
#include <string>

namespace cli {

/// Adds the rows of one file. Its members throw `InputError`.
class FileReader {
public:
    /// `own` are the file's options.
    FileReader(Buffer bytes, File& file, const InputOptions& own, std::optional<TimeUnit> unit, Intake& intake);

    void read();

private:
    [[nodiscard]] bool read_line();
    void read_plain_lines();
    [[nodiscard]] std::string advised(const BadRow& bad) const;
    void skip(const BadRow& bad);
    void pause();

    [[nodiscard]] bool dropped_rows_fall(RowRange range) const;
    void finish(RowRange range);

    Intake* intake_;
    const InputOptions* options_; // The run's.
    const InputOptions* own_;
    Rows* rows_;
    TableReader table_;
    Columns columns_;
    RowWriter writer_;
    std::unique_ptr<LineReader> lines_;
    IdleRows idle_;
    std::string time_dropped_above_;
    std::string time_dropped_below_;
    std::int64_t next_look_ = 0; // For plain lines, in rows seen. No line is looked at twice.
};

} // namespace cli
