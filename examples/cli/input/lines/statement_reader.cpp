#include "input/lines/statement_reader.hpp"

#include "base/hashing.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <utility>

namespace cli {

StatementReader::StatementReader(const TableReader& table, const Columns& columns, MovementReader movements,
                                 RowWriter& writer)
    : table_(&table), columns_(&columns), movements_(std::move(movements)), writer_(&writer), totals_(table, columns) {
    const auto where = [&](std::size_t column) {
        return AmountReader::Where{.column = column, .decimals = columns.decimals, .is_signed = true};
    };
    if (columns.fee) fee_.emplace(table, where(*columns.fee), writer.marks());
    if (columns.balance) balance_.emplace(table, where(*columns.balance), writer.marks());
}

bool StatementReader::read() {
    // A line without an amount may be a remark, or say what balance is brought forward.
    const bool is_blank = movements_.is_blank();
    const bool is_undated = columns_->time && (*table_)[*columns_->time].empty();
    const bool has_balance = columns_->balance && !(*table_)[*columns_->balance].empty();
    if (is_blank && (is_undated || (!has_balance && !columns_->quantity))) return false;

    writer_->read_time();
    const Movement line = is_blank && has_balance ? movements_.nothing() : movements_.read();
    const std::string_view account = read_account();
    const std::string_view other = read_counterparty(line.is_out);
    const std::optional<Numeral> fee = read_if_any(fee_);
    const std::optional<Numeral> balance = read_if_any(balance_);
    writer_->read_tie_breaks();
    const NameId asset = writer_->read_asset(columns_->asset, line.amount);
    const auto [mark, digest] = writer_->read_rest({account, other});
    if (!line.amount.value.is_zero()) writer_->check_unit(asset, line.amount.unit);

    if (!line.amount.value.is_zero()) totals_.doubt(other);
    lacks_balance_ = lacks_balance_ || !balance;
    writer_->keep_line(true);
    if (line.is_out)
        writer_->add({account, other, asset, {.kind = RowKind::outflow}, mark, digest});
    else
        writer_->add({other, account, asset, {.kind = RowKind::inflow}, mark, digest});
    line.reader->add(line.amount);
    if (fee_ && fee && !fee->value.is_zero()) {
        AmountReader& reader = *fee_;
        writer_->add(directed_fee({account, fees_vertex, asset, {.continues = true}, Rows::fee_tag, mixed(digest, 1)},
                                  reader.is_negative()));
        reader.add(*fee);
    }
    if (balance_ && balance) {
        const RowKind kind = balance_->is_negative() ? RowKind::debt : RowKind::balance;
        writer_->add({account, account, asset, {.kind = kind, .continues = true}, 0, mixed(digest, 2)});
        balance_->add(*balance);
    }
    return true;
}

/// Only a known layout says that a negative fee is a refund.
RowWriter::Entry StatementReader::directed_fee(RowWriter::Entry charge, bool is_negative) {
    if (columns_->layout == nullptr || columns_->layout->fee.empty())
        has_fee_sign_.at(is_negative ? 1 : 0) = true;
    else if (is_negative)
        std::swap(charge.source, charge.destination);
    return charge;
}

/// Some banks start a cell with an apostrophe, so that a spreadsheet takes it for text.
std::string_view StatementReader::read_party(std::size_t column) const {
    const std::string_view name = writer_->read_vertex(column);
    return name.size() > 1 && name.starts_with('\'') && !name.ends_with('\'') ? trimmed(name.substr(1)) : name;
}

std::string_view StatementReader::read_account() {
    if (columns_->account && !(*table_)[*columns_->account].empty()) return read_party(*columns_->account);
    if (!columns_->pocket || (*table_)[*columns_->pocket].empty() || (*table_)[*columns_->pocket] == "Current")
        return columns_->account_name;
    account_ = fmt::format("{} {}", columns_->account_name, writer_->read_vertex(*columns_->pocket));
    return account_;
}

std::string_view StatementReader::read_counterparty(bool is_out) const {
    for (const std::size_t column : is_out ? columns_->payees : columns_->payers)
        if (!(*table_)[column].empty()) return read_party(column);
    return "(unnamed)";
}

std::optional<Numeral> StatementReader::read_if_any(std::optional<AmountReader>& reader) const {
    return reader && !(*table_)[reader->column()].empty() ? std::optional(reader->read()) : std::nullopt;
}

void StatementReader::finish() {
    if (columns_->is_guess && movements_.has_gone(false) && !movements_.has_gone(true))
        table_->ask_for_column(
            "--source and --destination, or for a statement --counterparty,",
            "no columns have usual names for the source and the destination, and no amount is negative");
    if (lacks_balance_) movements_.check_signs(); // Otherwise the running balance tests every sign.
    if (lacks_balance_ && has_fee_sign_[0] && has_fee_sign_[1])
        table_->file().fail("has positive and negative fees, and banks differ in which are refunds; give all fees one "
                            "sign, and write a refund as a row of its own");
    movements_.report();
    totals_.report();
}

} // namespace cli
