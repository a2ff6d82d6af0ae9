#pragma once

#include "input/lines/line_reader.hpp"
#include "input/lines/movement_reader.hpp"
#include "input/lines/total_lines.hpp"
#include "input/row_writer.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Reads lines that are each an input or an output of a transaction.
class LegReader final : public LineReader {
public:
    /// `file` is the number of files before this one.
    LegReader(TableReader& table, const Columns& columns, MovementReader movements, RowWriter& writer,
              std::size_t file);

    [[nodiscard]] bool is_remark() override { return totals_.leaves_out(); }

    /// A line with no id continues the transaction above. That also gives it its time, if it has none.
    void complete() override;

    /// A leg of 0 is left out.
    [[nodiscard]] bool read() override;

    void finish() override;

private:
    /// A field of the line that began the latest transaction.
    struct Carried {
        std::size_t column;
        std::string text = {};
    };

    [[nodiscard]] std::string_view read_account();
    [[nodiscard]] std::string_view read_id();

    TableReader* table_;
    const Columns* columns_;
    MovementReader movements_;
    RowWriter* writer_;
    TotalLines totals_;
    bool has_own_counters_;        // Another file may have the same numbers for other transactions.
    bool shares_counters_ = false; // An earlier file does have one of them.
    std::vector<Carried> carried_; // The id's columns come first.
    std::string id_;
    std::string coin_;
};

} // namespace cli
