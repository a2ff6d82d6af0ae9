#include "input/lines/transfer_reader.hpp"

#include "base/hashing.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>

namespace cli {
namespace {

/// A fee is a row of its own, so its digest also stands for the payment that it belongs to.
std::uint64_t fee_digest(std::uint64_t digest, std::string_view destination, const Decimal& paid) {
    const std::string payment =
        fmt::format("{} {}{}e{}", is_hex(destination) ? lower_case(destination) : std::string(destination), paid.high,
                    paid.low, paid.exponent);
    return mixed(digest, payment);
}

} // namespace

TransferReader::TransferReader(const TableReader& table, const Columns& columns, RowWriter& writer)
    : table_(&table), columns_(&columns), writer_(&writer) {
    if (columns.quantity)
        amount_.emplace(table, AmountReader::Where{*columns.quantity, columns.quantity_out, columns.decimals},
                        writer.marks());
    if (columns.arrives)
        arrival_.emplace(table, AmountReader::Where{*columns.arrives, {}, columns.arrives_decimals}, writer.marks());
    if (columns.fee)
        fee_.emplace(table, AmountReader::Where{*columns.fee, {}, columns.decimals, columns.fee_factor},
                     writer.fee_marks());
}

bool TransferReader::read_line(bool is_idle) {
    RowWriter::Entry entry{writer_->read_vertex(columns_->source), writer_->read_vertex(columns_->destination)};
    writer_->read_time();
    Numeral amount = amount_ ? amount_->read() : Numeral{{.high = "1", .low = {}}};
    if (is_idle) amount = {.value = {}, .unit = amount.unit};
    const std::optional<Numeral> fee = read_fee(amount);
    writer_->read_tie_breaks();
    entry.asset = writer_->read_asset(columns_->asset, amount);
    const std::optional<Arrival> arrival =
        columns_->converts() && !is_idle ? read_arrival(amount, entry.asset) : std::nullopt;
    const RowWriter::Line line = writer_->read_rest({entry.source, entry.destination});
    entry.tag = line.mark;
    entry.digest = line.digest;
    if (amount_ && !amount.value.is_zero()) writer_->check_unit(entry.asset, amount.unit);
    if (columns_->hash || !columns_->transaction.empty()) entry.booking.transaction = read_transaction();

    writer_->keep_line(fee || !amount.value.is_zero());
    arrival ? add_conversion(entry, amount, *arrival) : add(entry, amount_, amount);
    if (fee)
        add({entry.source,
             fees_vertex,
             entry.asset,
             {.continues = true},
             Rows::fee_tag,
             fee_digest(line.digest, entry.destination, amount.value)},
            fee_, *fee);
    return true;
}

/// Nothing if it is empty or zero.
std::optional<Numeral> TransferReader::read_fee(const Numeral& amount) {
    const TableReader& table = *table_;
    const Columns& columns = *columns_;
    if (!fee_ || !columns.fee || table[*columns.fee].empty()) return std::nullopt;
    if (columns.fee_factor && table[*columns.fee_factor].empty()) return std::nullopt;
    const Numeral fee = fee_->read();
    if (fee.value.is_zero()) return std::nullopt;
    const std::string_view asset = amount.unit.empty() && columns.asset ? table[*columns.asset] : amount.unit;
    if (!fee.unit.empty() && (asset.empty() ? !is_currency(fee.unit) : fee.unit != asset))
        table.fail(*columns.fee, "is not in the unit of the row's amount, as a fee must be");
    return fee;
}

/// An empty cell stands for what was paid. Nothing if both are empty.
std::optional<TransferReader::Arrival> TransferReader::read_arrival(const Numeral& paid, NameId asset) {
    const auto is_filled = [this](std::optional<std::size_t> column) { return column && !(*table_)[*column].empty(); };
    if (!is_filled(columns_->arrives) && !is_filled(columns_->arrives_as)) return std::nullopt;
    Arrival arrival{paid, asset};
    if (arrival_ && is_filled(columns_->arrives)) {
        arrival.amount = arrival_->read();
        arrival.is_own = true;
        if (paid.value.is_zero() && !arrival.amount.value.is_zero())
            table_->reject(arrival_->column(),
                           "arrives for a quantity of 0, and nothing cannot be converted into something");
    }
    if (is_filled(columns_->arrives_as)) arrival.asset = writer_->read_asset(columns_->arrives_as, arrival.amount);
    if (arrival_ && !arrival.is_own && arrival.asset != asset)
        table_->reject(arrival_->column(), "is empty, where the amount of another asset belongs");
    if (arrival_ && arrival.asset == asset && !paid.unit.empty() && !arrival.amount.unit.empty() &&
        arrival.amount.unit != paid.unit)
        table_->fail(arrival_->column(), "is not in the unit of the row's amount; give --asset and --arrives-as");
    return arrival;
}

/// A row without an id is in no transaction. An id that only a note needs is never shown, so eight bytes stand for it.
std::uint32_t TransferReader::read_transaction() {
    if (!columns_->hash) {
        const std::string_view id = joined(*table_, columns_->transaction, ' ', id_);
        return id.empty() ? 0 : writer_->transaction(id);
    }
    const std::string_view id = (*table_)[*columns_->hash];
    const auto bytes = std::bit_cast<std::array<char, sizeof(std::uint64_t)>>(mixed(0, id));
    return id.empty() ? 0 : writer_->transaction({bytes.data(), bytes.size()});
}

void TransferReader::add(const RowWriter::Entry& entry, std::optional<AmountReader>& reader, const Numeral& amount) {
    writer_->add(entry);
    reader ? reader->add(amount) : writer_->add_one();
}

void TransferReader::add_conversion(const RowWriter::Entry& entry, const Numeral& paid, const Arrival& arrival) {
    add({entry.source, entry.source, entry.asset, {.kind = RowKind::paid}, 0, entry.digest}, amount_, paid);
    add({entry.destination,
         entry.destination,
         arrival.asset,
         {.kind = RowKind::got, .continues = true},
         entry.tag,
         mixed(entry.digest, 1)},
        arrival.is_own ? arrival_ : amount_, arrival.amount);
}

} // namespace cli
