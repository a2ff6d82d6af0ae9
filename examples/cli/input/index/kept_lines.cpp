#include "input/index/kept_lines.hpp"

#include "base/codecs.hpp"
#include "base/digits.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace cli {
namespace {

using KeptField = KeptLines::Field;

bool is_plain_integer(std::string_view text) {
    return !text.starts_with('0') && !take_digits(text).empty() && text.empty();
}

bool takes_bytes(KeptField field) { return field == KeptField::text || field >= KeptField::time; }

/// Of a line that makes one transfer, and perhaps a fee.
void take_from_row(std::map<std::size_t, KeptField>& fields, const Columns& columns, bool has_time_unit) {
    if (columns.time && !columns.time_of_day && !has_time_unit && !columns.has_packed_dates)
        fields[*columns.time] = KeptField::time;
    if (columns.quantity && !columns.quantity_out && !columns.decimals && !columns.fee)
        fields[*columns.quantity] = KeptField::quantity;
    if (columns.asset && !columns.symbol && columns.asset != columns.quantity)
        fields[*columns.asset] = KeptField::asset;
    fields[columns.source] = KeptField::source;
    fields[columns.destination] = KeptField::destination;
    for (const std::size_t column : columns.shown) fields[column] = KeptField::shown;
}

class KeptRecords final : public RecordReader {
public:
    KeptRecords(const KeptLines::Table& table, std::span<const char> bytes, const Rows& rows)
        : table_(&table), rows_(&rows), bytes_(bytes.data(), bytes.size()), row_(table.first_row),
          fields_(table.headings.begin(), table.headings.end()), is_used_(fields_.size()) {}

    [[nodiscard]] char delimiter() const override { return table_->delimiter; }

    void will_use(std::span<const std::size_t> columns, bool /*compares_rows*/) override {
        for (const std::size_t column : columns) is_used_.at(column) = true;
    }

    RawRecord next() override {
        if (records_++ == 0) return {fields_, 0};
        if (records_ > table_->lines + 1) return {};
        if (records_ == 2) std::ranges::fill(fields_, std::string_view());
        line_ += take_number();
        for (const auto& [column, field] : table_->kept) {
            const std::size_t size = takes_bytes(field) ? take_number() : 0;
            if (is_used_.at(column)) fields_[column] = size > 0 ? bytes_.substr(0, size - 1) : of_row(field, column);
            verify_loaded(size <= bytes_.size() + 1);
            if (size > 0) bytes_.remove_prefix(size - 1);
        }
        for (++row_; rows_->is_fee(row_); ++row_) {
        }
        return {fields_, line_};
    }

private:
    std::size_t take_number() {
        std::size_t number = 0;
        for (unsigned shift = 0;; shift += 7) {
            verify_loaded(!bytes_.empty() && shift < 64);
            const std::size_t byte = static_cast<unsigned char>(bytes_.front());
            bytes_.remove_prefix(1);
            number |= byte % 128 << shift;
            if (byte < 128) return number;
        }
    }

    std::string_view of_row(KeptField field, std::size_t column) {
        const std::vector<std::size_t>& shown = table_->columns.shown;
        switch (field) {
        case KeptField::source: return rows_->names.name(rows_->ends[row_].source);
        case KeptField::destination: return rows_->names.name(rows_->ends[row_].destination);
        case KeptField::asset: return rows_->assets.name(rows_->asset(row_));
        case KeptField::time: return time_ = std::to_string(rows_->times[row_].whole);
        case KeptField::quantity:
            return quantity_ = decimal_text(rows_->amounts.units<Wide>(row_).str(), -rows_->amounts.scale());
        default:
            return rows_->shown.field(row_, static_cast<std::size_t>(std::ranges::find(shown, column) - shown.begin()));
        }
    }

    const KeptLines::Table* table_;
    const Rows* rows_;
    std::string_view bytes_;
    std::size_t row_; // The line's, if it makes a transfer.
    std::size_t records_ = 0;
    std::size_t line_ = 0;
    std::vector<std::string_view> fields_;
    std::vector<bool> is_used_;
    std::string time_;
    std::string quantity_;
};

} // namespace

bool KeptLines::Table::keeps(std::size_t column) const {
    return std::ranges::any_of(kept, [column](const auto& field) { return field.first == column; });
}

void KeptLines::turn_to(const TableReader& table, const Columns& columns, const InputOptions& own, bool has_time_unit,
                        std::size_t first_row) {
    std::map<std::size_t, Field> fields;
    for (const std::string_view role : items_of(Columns::roles, ' '))
        if (const std::optional<std::size_t> column = columns.with_role(role)) fields[*column] = Field::text;
    for (const std::optional<std::size_t> column : {columns.time, columns.time_of_day})
        if (column) fields[*column] = Field::text;
    for (const std::size_t column : columns.shown) fields[column] = Field::text;
    if (columns.form == Form::transfers && !columns.converts()) take_from_row(fields, columns, has_time_unit);

    Table& added = tables_.emplace_back(Table{{},
                                              table.has_header(),
                                              table.format().delimiter(),
                                              columns,
                                              {fields.begin(), fields.end()},
                                              own,
                                              first_row,
                                              bytes_.size()});
    for (std::size_t column = 0; column < table.width(); ++column) added.headings.push_back(table.heading(column));
    last_line_ = 0;
}

void KeptLines::add_number(std::size_t number) {
    for (; number >= 128; number /= 128) bytes_.push_back(static_cast<char>((number % 128) + 128));
    bytes_.push_back(static_cast<char>(number));
}

void KeptLines::add(std::span<const std::string_view> fields, std::size_t line, bool moves) {
    ++tables_.back().lines;
    add_number(line - std::exchange(last_line_, line));
    for (const auto& [column, field] : tables_.back().kept) {
        if (!takes_bytes(field)) continue;
        const std::string_view text = field_at(fields, column);
        const bool is_in_row = field != Field::text && moves && is_plain_integer(text);
        add_number(is_in_row ? 0 : text.size() + 1);
        if (is_in_row) continue;
        bytes_.resize(bytes_.size() + text.size());
        std::ranges::copy(text, bytes_.data() + bytes_.size() - text.size());
    }
}

void KeptLines::settle(std::optional<DateOrder> order, std::optional<DecimalMark> mark) {
    InputOptions& options = tables_.back().options;
    if (order) options.date_order = order;
    if (mark) options.decimal_mark = mark;
}

void KeptLines::fill_tags(Rows& rows) {
    while (rows.tags.size() < rows.size()) rows.tags.push_back(static_cast<std::uint32_t>(rows.tags.size() + 1));
}

void KeptLines::fill_places(Rows& rows) const {
    for (std::size_t file = 0; file < tables_.size() && rows.places.size() < rows.size(); ++file) {
        const std::unique_ptr lines = records(tables_[file], rows);
        lines->next();
        for (std::size_t i = 0; i < tables_[file].lines; ++i) rows.places.push_back({file, lines->next().line});
    }
}

std::unique_ptr<RecordReader> KeptLines::records(const Table& table, const Rows& rows) const {
    return std::make_unique<KeptRecords>(table, bytes_.slice(table.first_byte, bytes_.size() - table.first_byte), rows);
}

} // namespace cli
