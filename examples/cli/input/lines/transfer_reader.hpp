#pragma once

#include "input/amount_reader.hpp"
#include "input/lines/line_reader.hpp"
#include "input/row_writer.hpp"

#include <optional>
#include <string>

namespace cli {

/// Reads lines with a source and a destination: a transfer or the two legs of a conversion, and then any fee.
class TransferReader final : public LineReader {
public:
    TransferReader(const TableReader& table, const Columns& columns, RowWriter& writer);

    [[nodiscard]] bool read() override { return read_line(false); }

    /// It only pays its fee.
    [[nodiscard]] bool read_idle() override { return fee_ && read_line(true); }

private:
    /// What a conversion delivers.
    struct Arrival {
        Numeral amount;
        NameId asset = 0;
        bool is_own = false; ///< The amount has a cell of its own.
    };

    bool read_line(bool is_idle);
    [[nodiscard]] std::optional<Numeral> read_fee(const Numeral& amount);
    [[nodiscard]] std::optional<Arrival> read_arrival(const Numeral& paid, NameId asset);
    [[nodiscard]] std::uint32_t read_transaction();
    void add(const RowWriter::Entry& entry, std::optional<AmountReader>& reader, const Numeral& amount);
    void add_conversion(const RowWriter::Entry& entry, const Numeral& paid, const Arrival& arrival);

    const TableReader* table_;
    const Columns* columns_;
    RowWriter* writer_;
    std::optional<AmountReader> amount_; // Without it, each line moves 1.
    std::optional<AmountReader> arrival_;
    std::optional<AmountReader> fee_;
    std::string id_;
};

} // namespace cli
