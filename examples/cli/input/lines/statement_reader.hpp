#pragma once

#include "input/amount_reader.hpp"
#include "input/lines/line_reader.hpp"
#include "input/lines/movement_reader.hpp"
#include "input/lines/total_lines.hpp"
#include "input/row_writer.hpp"

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// Reads the lines of a statement: an inflow or an outflow, then any fee, and then any running balance.
class StatementReader final : public LineReader {
public:
    StatementReader(const TableReader& table, const Columns& columns, MovementReader movements, RowWriter& writer);

    [[nodiscard]] bool is_remark() override { return totals_.leaves_out(); }

    [[nodiscard]] bool read() override;
    void finish() override;

private:
    [[nodiscard]] RowWriter::Entry directed_fee(RowWriter::Entry charge, bool is_negative);
    [[nodiscard]] std::string_view read_party(std::size_t column) const;
    [[nodiscard]] std::string_view read_account();
    [[nodiscard]] std::string_view read_counterparty(bool is_out) const;
    [[nodiscard]] std::optional<Numeral> read_if_any(std::optional<AmountReader>& reader) const;

    const TableReader* table_;
    const Columns* columns_;
    MovementReader movements_;
    RowWriter* writer_;
    TotalLines totals_;
    std::optional<AmountReader> fee_;
    std::optional<AmountReader> balance_;
    std::string account_;
    std::array<bool, 2> has_fee_sign_{}; // Plus and minus, among the charges.
    bool lacks_balance_ = false;         // Some line has no running balance.
};

} // namespace cli
