#include "input/lines/leg_reader.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cli {

LegReader::LegReader(TableReader& table, const Columns& columns, MovementReader movements, RowWriter& writer,
                     std::size_t file)
    : table_(&table), columns_(&columns), movements_(std::move(movements)), writer_(&writer), totals_(table, columns),
      has_own_counters_(file > 0 && !columns.is_one_sided()) {
    for (const auto* some : {&columns.transaction, &columns.tie_breaks, &columns.of_entry})
        for (const std::size_t column : *some) carried_.push_back({column});
    for (const std::optional<std::size_t>& column : {columns.time, columns.time_of_day})
        if (column) carried_.push_back({*column});
}

void LegReader::complete() {
    TableReader& table = *table_;
    const auto is_as_above = [&](const Carried& field) {
        return table[field.column].empty() || table[field.column] == field.text;
    };
    const bool continues = std::ranges::all_of(std::span(carried_).first(columns_->transaction.size()), is_as_above);
    for (Carried& field : carried_) {
        if (!continues)
            field.text = table[field.column];
        else if (table[field.column].empty())
            table.fill(field.column, field.text);
    }
}

bool LegReader::read() {
    const Movement leg = movements_.read();
    if (leg.amount.value.is_zero()) return false;
    const std::string_view id = read_id();
    const std::string_view account = read_account();
    writer_->read_time();
    writer_->read_tie_breaks();
    const NameId asset = writer_->read_asset(columns_->asset, leg.amount);
    if (!columns_->coin.empty() && columns_->account && (*table_)[*columns_->account] != account)
        writer_->read_label(*columns_->account, account);
    const RowWriter::Line line = writer_->read_rest({account, account});
    writer_->check_unit(asset, leg.amount.unit);

    const Booking booking{writer_->transaction(id), leg.is_out ? RowKind::input : RowKind::output};
    if (leg.is_out && columns_->spent) {
        const std::string_view coin = (*table_)[*columns_->spent];
        writer_->add_spend(booking.transaction, coin.substr(0, coin.rfind(':')));
    }
    writer_->keep_line(true);
    writer_->add({account, account, asset, booking, line.mark, line.digest});
    leg.reader->add(leg.amount);
    return true;
}

std::string_view LegReader::read_account() {
    for (const std::size_t column : columns_->coin) std::ignore = table_->read_name(column, "a coin");
    if (!columns_->coin.empty()) return joined(*table_, columns_->coin, ':', coin_);
    return writer_->read_vertex(columns_->account.value_or(0));
}

/// An id means the same transaction in every file, unless it is the plain number of a journal entry, which each file
/// counts anew. A file with only inputs or only outputs shares its numbers too.
std::string_view LegReader::read_id() {
    const std::string_view id = joined(*table_, columns_->transaction, ' ', id_);
    if (id.empty())
        table_->reject(columns_->transaction.front(), "is empty, and there is no transaction above to continue");
    if (!has_own_counters_) return id;
    const bool is_counter = (columns_->layout != nullptr && columns_->layout->counts_entries) ||
                            std::ranges::all_of((*table_)[columns_->transaction.back()], is_digit);
    if (!is_counter) return id;
    shares_counters_ = shares_counters_ || writer_->has_transaction(id);
    id_ = fmt::format("{} of {}", id, table_->name());
    return id_;
}

void LegReader::finish() {
    movements_.check_signs();
    movements_.report();
    totals_.report();
    if (shares_counters_)
        table_->file().notes().note(fmt::format("{} has transaction numbers that an earlier file has too; they are "
                                                "taken for other transactions, as each journal counts its own",
                                                table_->name()));
}

} // namespace cli
