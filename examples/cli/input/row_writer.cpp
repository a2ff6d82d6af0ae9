#include "input/row_writer.hpp"

#include "base/hashing.hpp"
#include "base/limits.hpp"
#include "base/stop.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

/// Says of the rows of earlier files which file each is from, where their lines were not kept.
void fill_places(Rows& rows, const std::vector<std::size_t>& first_rows) {
    for (std::size_t file = 0; rows.places.size() < rows.size(); rows.places.push_back({file, 0}))
        while (file + 1 < first_rows.size() && first_rows[file + 1] <= rows.places.size()) ++file;
}

/// Without a column of times, a line's is its number among the rows.
Instant time_of(const Scan& plain, std::int64_t row) { return plain.time ? plain.time->time.instant : Instant{row, 0}; }

} // namespace

RowWriter::RowWriter(const TableReader& table, const Columns& columns, const InputOptions& own,
                     std::optional<TimeUnit> unit, Intake& intake)
    : intake_(&intake), options_(intake.options), rows_(intake.rows), table_(&table), columns_(&columns),
      ends_(*rows_, intake.options->threads), marks_(table, own.decimal_mark, rows_->amounts),
      fee_marks_(table, own.decimal_mark, rows_->amounts), has_assets_(intake.reading->shape.has_assets),
      has_bookings_(!intake.reading->shape.is_plain() || columns.hash || rows_->bookings.size() > 0),
      has_tags_(!intake.reading->shape.is_plain() || columns.fee || !options_->marks.empty() || rows_->tags.size() > 0),
      has_places_(intake.kept != nullptr
                      ? has_tags_
                      : !intake.reading->shape.is_plain() || options_->keeps_places || options_->is_sorted) {
    intake.first_rows.push_back(rows_->size());
    if (intake.kept != nullptr && has_tags_) {
        KeptLines::fill_tags(*rows_);
        intake.kept->fill_places(*rows_);
    }
    if (has_bookings_) rows_->bookings.resize(rows_->size());
    if (has_tags_) rows_->tags.resize(rows_->size());
    if (has_places_) fill_places(*rows_, intake.first_rows);
    if (options_->finds_repeats()) digest_ = RowDigest(table, columns);
    if (intake.kept != nullptr) intake.kept->turn_to(table, columns, own, unit.has_value(), rows_->size());

    if (columns.time)
        time_.emplace(
            table,
            TimeReader::Where{.column = *columns.time,
                              .time_of_day = columns.time_of_day,
                              .unit = unit,
                              .has_packed_dates = columns.has_packed_dates && !unit,
                              .usual_order = columns.layout != nullptr ? columns.layout->date_order : std::nullopt},
            own, rows_->times);
    rows_->tie_breaks.resize(std::max(rows_->tie_breaks.size(), columns.tie_breaks.size()));
    for (Times& ties : rows_->tie_breaks)
        while (ties.size() < rows_->size()) ties.push_back({});
    for (std::size_t i = 0; i < columns.tie_breaks.size(); ++i)
        tie_breaks_.emplace_back(table, TimeReader::Where{.column = columns.tie_breaks[i], .is_tie_break = true}, own,
                                 rows_->tie_breaks[i]);
}

LineScanner RowWriter::scanner(bool are_lines_plain) const {
    LineScanner scanner{digest_, time_ ? std::optional(time_->known()) : std::nullopt, std::nullopt};
    if (are_lines_plain && !has_assets_ && !has_bookings_ && rows_->tie_breaks.empty() && !options_->keeps_digest &&
        (!columns_->quantity || intake_->guard.knows_bare_amounts()))
        scanner.plain = {table_->width(),
                         columns_->source,
                         columns_->destination,
                         columns_->quantity,
                         table_->heading(columns_->source),
                         marks_.mark(),
                         rows_->amounts.scale()};
    return scanner;
}

std::string_view RowWriter::read_vertex(std::size_t column) const {
    const std::string_view name = table_->read_name(column, "a vertex");
    if ((name.ends_with(']') || name.ends_with('}')) && table_->format().type_of(column) == ValueType::list)
        [[unlikely]]
        table_->reject(column, "is an array or a structure, where the name of a vertex belongs");
    return name;
}

void RowWriter::read_time() {
    if (!time_)
        line_time_ = {{{intake_->rows_seen, 0}, TimeForm::number}, {}};
    else if (const Scan* const scan = table_->scan(); scan != nullptr && scan->time && !scan->is_plain)
        line_time_ = time_->read(*scan->time);
    else
        line_time_ = time_->read();
}

void RowWriter::read_tie_breaks() {
    line_ties_.clear();
    for (TimeReader& tie_break : tie_breaks_) line_ties_.push_back(tie_break.read());
}

NameId RowWriter::read_asset(std::optional<std::size_t> column, const Numeral& amount) {
    if (!has_assets_) return 0;
    const std::string_view name = asset_name(column, amount);
    unchecked_bytes_ += name.size() + Rows::bytes_an_asset;
    return rows_->assets.intern(name);
}

/// Where the amounts' column is given as the asset's too, or only other files have assets, the units are the assets.
std::string_view RowWriter::asset_name(std::optional<std::size_t> column, const Numeral& amount) const {
    const TableReader& table = *table_;
    const Columns& columns = *columns_;
    const bool has_unit = !amount.unit.empty() && is_utf8(amount.unit);
    if (!column) {
        if (!has_unit)
            table.file().fail(
                "has no assets, unlike the other input; give it --asset, or write a unit beside its amounts");
        return amount.unit;
    }
    if (columns.symbol && table[*column].empty() && !table[*columns.symbol].empty())
        return table.read_name(*columns.symbol, "an asset");
    const std::array amounts{columns.quantity, columns.in, columns.out, columns.arrives};
    if (std::ranges::count(amounts, column) == 0) return table.read_name(*column, "an asset");
    if (!has_unit) table.reject(*column, "has no unit to serve as its asset");
    return amount.unit;
}

void RowWriter::read_label(std::size_t column, std::string_view vertex) {
    unchecked_bytes_ += vertex.size() + intake_->annotator.read_label(*table_, column, vertex);
}

RowWriter::Line RowWriter::read_rest(const std::array<std::string_view, 2>& ends) {
    unchecked_bytes_ += intake_->annotator.read_labels(*table_, ends);
    if (options_->keeps_digest)
        for (const std::string_view field : table_->fields())
            intake_->reading->digest = mixed(intake_->reading->digest, field);
    const auto number_of_line = static_cast<std::uint32_t>(intake_->reading->rows + 1);
    return {intake_->kept == nullptr ? intake_->annotator.mark(*table_) : number_of_line,
            table_->scan() != nullptr ? table_->scan()->digest : digest_.of(table_->fields())};
}

std::uint32_t RowWriter::transaction(std::string_view id) {
    const NameId index = rows_->transactions.intern(id);
    unchecked_bytes_ += id.size();
    if (!time_ && !columns_->transaction.empty()) {
        std::vector<std::int64_t>& first_seen = intake_->first_seen;
        if (index >= first_seen.size()) first_seen.resize(std::size_t{index} + 1, intake_->rows_seen);
        line_time_.time.instant.whole = first_seen[index];
    }
    return index + 1;
}

void RowWriter::add_spend(std::uint32_t spender, std::string_view spent_id) {
    if (!spent_id.empty()) intake_->reading->spends.push_back({spender, transaction(spent_id)});
}

void RowWriter::keep_line(bool moves) {
    if (options_->is_sorted && moves) {
        if (line_time_.open_date && !first_unchecked_) first_unchecked_ = rows_->size();
        if (!first_unchecked_) check_order(line_time_.time.instant, table_->line());
    }
    if (intake_->kept != nullptr) intake_->kept->add(table_->fields(), table_->line(), moves);
    ++intake_->reading->rows;
}

void RowWriter::add(const Entry& entry) {
    if (rows_->size() == limits::rows)
        table_->file().fail(fmt::format("goes past {} rows in all; --sorted keeps none", limits::rows));
    ends_.add(entry.source, entry.destination);
    unchecked_bytes_ += sizeof(Ends) + entry.source.size() + entry.destination.size();
    time_ ? time_->add(line_time_) : rows_->times.push_back(line_time_.time.instant);
    for (std::size_t i = 0; i < rows_->tie_breaks.size(); ++i)
        i < line_ties_.size() ? tie_breaks_[i].add(line_ties_[i]) : rows_->tie_breaks[i].push_back({});
    add_optional_columns(entry, table_->fields(), table_->line());
}

void RowWriter::add_optional_columns(const Entry& entry, std::span<const std::string_view> fields, std::size_t line) {
    if (has_assets_) rows_->asset_of.push_back(entry.asset);
    if (entry.digest != 0 || rows_->digests.size() > 0) {
        rows_->digests.resize(rows_->size() - 1);
        rows_->digests.push_back(entry.digest);
    }
    if (has_bookings_) rows_->bookings.push_back(entry.booking);
    if (has_tags_) rows_->tags.push_back(entry.tag);
    if (has_places_) rows_->places.push_back({intake_->reading->files.size() - 1, line});
    if (!columns_->shown.empty()) rows_->shown.add_row();
    for (const std::size_t column : columns_->shown) {
        rows_->shown.add_field(field_at(fields, column));
        unchecked_bytes_ += field_at(fields, column).size();
    }
}

/// Whatever would be an error is left to the steps for one line.
std::size_t RowWriter::count_addable(std::span<const ScannedRecord> records) const {
    if (records.front().scan.scale != rows_->amounts.scale() || rows_->size() + records.size() > limits::rows) return 0;
    if (!options_->is_sorted) return records.size();
    if (first_unchecked_ || !intake_->latest) return 0;
    std::size_t count = 0;
    for (Instant before = *intake_->latest; count < records.size() && records[count].scan.units > 0; ++count) {
        const Instant time = time_of(records[count].scan, intake_->rows_seen + static_cast<std::int64_t>(count) + 1);
        if (time < std::exchange(before, time)) break;
    }
    return count;
}

void RowWriter::add_plain(std::span<const ScannedRecord> records) {
    std::vector<HashedName> ends;
    ends.reserve(2 * records.size());
    for (std::size_t line = table_->line(); const auto& [text, fields, scan] : records) {
        const Instant time = time_of(scan, ++intake_->rows_seen);
        time_ ? time_->add_settled(time) : rows_->times.push_back(time);
        rows_->amounts.push_back_units(scan.units);
        for (const HashedName& name : scan.ends) ends.push_back(name);
        const auto number_of_line = static_cast<std::uint32_t>(++intake_->reading->rows);
        add_optional_columns({.source = {},
                              .destination = {},
                              .tag = intake_->kept == nullptr ? 0 : number_of_line,
                              .digest = scan.digest},
                             fields, ++line);
        if (intake_->kept != nullptr) intake_->kept->add(fields, line, scan.units > 0);
        unchecked_bytes_ += sizeof(Ends) + text.size();
    }
    if (options_->is_sorted) intake_->latest = rows_->times[rows_->size() - 1];
    ends_.add_now(ends);
}

void RowWriter::measure_room() {
    const auto has_room = [this] {
        const std::size_t of_doubts = (time_ ? time_->bytes() : 0) + marks_.bytes() + fee_marks_.bytes();
        intake_->name_bytes = std::max(intake_->name_bytes, ends_.name_bytes());
        return intake_->spare_bytes() > of_doubts + table_->file().held_bytes();
    };
    unchecked_bytes_ = 0;
    if (!has_room() && options_->is_sorted && !has_doubts()) yield_rows();
    if (!has_room()) throw OutOfRoom();
}

void RowWriter::wait() {
    if (has_doubts() && !doubting_since_) doubting_since_ = Clock::now();
    if (!has_doubts() || is_stop_asked() || Clock::now() - std::chrono::seconds(1) > doubting_since_) yield_rows();
}

bool RowWriter::has_doubts() const {
    return (time_ && time_->has_doubts()) || marks_.has_doubts() || fee_marks_.has_doubts();
}

// NOLINTBEGIN(misc-no-recursion): `check_order` yields only rows that have been checked.
void RowWriter::yield_rows() {
    ends_.finish();
    marks_.settle();
    fee_marks_.settle();
    if (time_) time_->settle();
    doubting_since_.reset();
    note_time_form();
    for (std::size_t row = first_unchecked_.value_or(rows_->size()); row < rows_->size(); ++row)
        if (!rows_->amounts.is_zero(row)) check_order(rows_->times[row], rows_->places[row].line);
    first_unchecked_.reset();
    intake_->yield_rows();
}

void RowWriter::check_order(Instant time, std::size_t line) {
    const Instant before = intake_->latest.value_or(time);
    intake_->latest = time;
    if (time >= before) return;
    if (!first_unchecked_ && !has_doubts()) yield_rows();
    const TimeForm form = time_ ? time_->form().value_or(TimeForm::number) : TimeForm::number;
    throw InputError(fmt::format("{}, {}: {} is earlier than {} in the row before; --sorted needs the rows in order of "
                                 "time, and without it they are sorted",
                                 table_->name(), table_->place(line), time_text(time, form), time_text(before, form)));
}
// NOLINTEND(misc-no-recursion)

void RowWriter::note_time_form() {
    const std::optional<TimeForm> form = time_ ? time_->form() : std::nullopt;
    if (!form) return;
    if (const TimeForm earlier = intake_->reading->time_form.value_or(*form); earlier != *form)
        table_->file().fail(fmt::format("has {} for each time, but an earlier file has {}; write them one way{}",
                                        describe(*form), describe(earlier),
                                        form == TimeForm::number || earlier == TimeForm::number
                                            ? ", or see --time-unit"
                                            : ", or give --utc-offset"));
    intake_->reading->time_form = form;
}

void RowWriter::finish() {
    ends_.finish();
    intake_->name_bytes = rows_->names.bytes();
    marks_.finish();
    fee_marks_.finish();
    if (marks_.mark() == DecimalMark::comma && intake_->annotator.has_presumed_point())
        table_->file().fail("has decimal commas, but a test has read a number like 1.500 with a decimal point; give "
                            "--decimal-mark comma");
    for (TimeReader& tie_break : tie_breaks_) tie_break.finish();
    if (time_) time_->finish();
    if (intake_->kept != nullptr) intake_->kept->settle(time_ ? time_->order() : std::nullopt, marks_.mark());
    note_time_form();
    if (first_unchecked_) yield_rows();
}

} // namespace cli
