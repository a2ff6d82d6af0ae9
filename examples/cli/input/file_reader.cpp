#include "input/file_reader.hpp"

#include "base/hashing.hpp"
#include "base/limits.hpp"
#include "base/stop.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

/// A fee is a row of its own, so its digest also stands for the payment that it belongs to.
std::uint64_t fee_digest(std::uint64_t digest, std::string_view destination, const Decimal& paid) {
    const std::string payment =
        fmt::format("{} {}{}e{}", is_hex(destination) ? lower_case(destination) : std::string(destination), paid.high,
                    paid.low, paid.exponent);
    return mixed(digest, payment);
}

bool is_nothing(const Numeral& amount) { return amount.value.is_zero(); }

std::string_view read_vertex(const TableReader& table, std::size_t column) {
    const std::string_view name = table.read_name(column, "a vertex");
    if ((name.ends_with(']') || name.ends_with('}')) && table.format().type_of(column) == ValueType::list) [[unlikely]]
        table.reject(column, "is an array or a structure, where the name of a vertex belongs");
    return name;
}

/// Whether the quantity is what a transaction cost, which even a failed one does.
bool is_cost(const TableReader& table, std::optional<std::size_t> quantity) {
    const std::string key = quantity ? heading_key(table.heading(*quantity)) : "";
    return key.find("fee") != std::string::npos || key.find("gas") != std::string::npos;
}

} // namespace

FileReader::FileReader(Buffer bytes, File& file, std::optional<TimeUnit> unit, Intake& intake)
    : intake_(&intake), options_(intake.options), rows_(intake.rows), ends_(*rows_),
      table_(std::move(bytes), file, options_->dialect, expectation_of(options_->columns)),
      columns_(find_columns(table_, options_->columns, options_->dialect.header)) {
    std::vector<std::size_t> needed = columns_.all();
    needed.insert(needed.end(), columns_.shown.begin(), columns_.shown.end());
    intake.annotator.turn_to(table_, columns_, needed);
    if (!options_->keeps_failed && !is_cost(table_, columns_.quantity)) idle_ = IdleRows(table_, needed);
    if (options_->finds_repeats()) digest_ = RowDigest(table_, columns_);
    table_.format().will_use(needed, options_->finds_repeats());

    if (columns_.time)
        time_.emplace(table_,
                      TimeReader::Where{.column = *columns_.time, .time_of_day = columns_.time_of_day, .unit = unit},
                      *options_, rows_->times);
    if (columns_.quantity)
        amount_.emplace(table_, AmountReader::Where{*columns_.quantity, columns_.quantity_out, columns_.decimals},
                        options_->decimal_mark, rows_->amounts);
    if (columns_.fee)
        fee_.emplace(table_, AmountReader::Where{*columns_.fee, {}, columns_.decimals, columns_.fee_factor},
                     options_->decimal_mark, rows_->amounts);
    for (std::size_t i = 0; i < columns_.tie_breaks.size(); ++i)
        tie_breaks_.emplace_back(table_, TimeReader::Where{.column = columns_.tie_breaks[i], .is_tie_break = true},
                                 *options_, rows_->tie_breaks[i]);

    const bool has_heading = table_.has_header() && table_.columns_called(table_.heading(columns_.source)).size() == 1;
    intake.reading->files.push_back(
        {.name = table_.name(),
         .columns = describe(columns_, table_),
         .source_column = has_heading ? table_.heading(columns_.source) : std::to_string(columns_.source + 1),
         .has_lines = file.has_lines(),
         .has_trips = has_trips(columns_, table_)});
}

void FileReader::read() {
    constexpr std::int64_t rows_between_pauses = 1 << 15;
    constexpr std::size_t bytes_between_checks = std::size_t{1} << 18U;
    const std::size_t first = rows_->size();
    intake_->wait = [this] { wait(); };
    if (table_.has_header()) table_.advance();
    for (; !table_.at_end(); table_.advance()) {
        if (++intake_->rows_seen % rows_between_pauses == 0) pause();
        if (unchecked_bytes_ > bytes_between_checks) check_room();
        try {
            table_.check_row();
            const bool is_wanted = intake_->annotator.keeps(table_);
            const bool is_idle = is_wanted && idle_.counts(table_);
            if (is_wanted && (!is_idle || fee_)) {
                read_row(is_idle);
                continue;
            }
            ++intake_->reading->filtered;
        } catch (const BadRow& bad) {
            skip(bad);
        }
        if (columns_.time)
            (rows_->size() == first ? time_dropped_above_ : time_dropped_below_) = table_[*columns_.time];
    }
    intake_->wait = nullptr;
    finish({first, rows_->size()});
}

/// Reads every value before it adds any, so that a bad row leaves nothing behind. An idle row only pays its fee.
void FileReader::read_row(bool is_idle) {
    const std::string_view source = read_vertex(table_, columns_.source);
    const std::string_view destination = read_vertex(table_, columns_.destination);
    const Timestamp time = time_ ? time_->read() : Timestamp{{{intake_->rows_seen, 0}, TimeForm::number}, {}};
    Numeral amount = amount_ ? amount_->read() : Numeral{{.high = "1", .low = {}}};
    if (is_idle) amount = {.value = {}, .unit = amount.unit};
    const std::optional<Numeral> fee = read_fee(amount);
    ties_.clear();
    for (TimeReader& tie_break : tie_breaks_) ties_.push_back(tie_break.read());
    const NameId asset = columns_.asset ? rows_->assets.intern(asset_name(*columns_.asset, amount)) : 0;
    unchecked_bytes_ += sizeof(Ends) + source.size() + destination.size() +
                        intake_->annotator.read_labels(table_, {source, destination});
    if (columns_.asset) unchecked_bytes_ += table_[*columns_.asset].size() + Rows::bytes_an_asset;
    if (options_->keeps_digest)
        for (const std::string_view field : table_.fields())
            intake_->reading->digest = mixed(intake_->reading->digest, field);

    const std::uint32_t mark = intake_->annotator.mark(table_);
    if (amount_ && !is_nothing(amount)) intake_->guard.check(table_, columns_, asset, amount.unit);
    if (options_->is_sorted && (fee || !is_nothing(amount))) {
        if (time.open_date && !first_unchecked_) first_unchecked_ = rows_->size();
        if (!first_unchecked_) check_order(time.time.instant, table_.line());
    }
    const std::uint64_t digest = digest_.of(table_);
    add_row(source, destination, time, asset, mark, digest);
    amount_ ? amount_->add(amount) : rows_->amounts.push_back(amount.value);
    ++intake_->reading->rows;
    if (!fee) return;
    add_row(source, fees_vertex, time, asset, Rows::fee_tag, fee_digest(digest, destination, amount.value));
    if (fee_) fee_->add(*fee);
}

/// All but its amount.
void FileReader::add_row(std::string_view source, std::string_view destination, const Timestamp& time, NameId asset,
                         std::uint32_t tag, std::uint64_t digest) {
    if (rows_->size() == limits::rows)
        table_.file().fail(fmt::format("goes past {} rows in all; --sorted keeps none", limits::rows));
    ends_.add(source, destination);
    time_ ? time_->add(time) : rows_->times.push_back(time.time.instant);
    for (std::size_t i = 0; i < ties_.size(); ++i) tie_breaks_[i].add(ties_[i]);
    if (columns_.asset) rows_->asset_of.push_back(asset);
    if (digest != 0 || rows_->digests.size() > 0) {
        rows_->digests.resize(rows_->size() - 1);
        rows_->digests.push_back(digest);
    }
    if (fee_ || !options_->marks.empty()) rows_->tags.push_back(tag);
    if (options_->keeps_places || options_->is_sorted)
        rows_->places.push_back({intake_->reading->files.size() - 1, table_.line()});
    if (!columns_.shown.empty()) rows_->shown.add_row();
    for (const std::size_t column : columns_.shown) {
        rows_->shown.add_field(table_[column]);
        unchecked_bytes_ += table_[column].size();
    }
}

/// Where the amounts' column is given as the asset's too, their units are the assets.
std::string_view FileReader::asset_name(std::size_t column, const Numeral& amount) const {
    if (columns_.symbol && table_[column].empty() && !table_[*columns_.symbol].empty()) column = *columns_.symbol;
    if (column != columns_.quantity) return table_.read_name(column, "an asset");
    if (amount.unit.empty() || !is_utf8(amount.unit)) table_.reject(column, "has no unit to serve as its asset");
    return amount.unit;
}

/// Nothing if it is empty or zero.
std::optional<Numeral> FileReader::read_fee(const Numeral& amount) {
    if (!fee_ || !columns_.fee || table_[*columns_.fee].empty()) return std::nullopt;
    if (columns_.fee_factor && table_[*columns_.fee_factor].empty()) return std::nullopt;
    const Numeral fee = fee_->read();
    if (is_nothing(fee)) return std::nullopt;
    const std::string_view asset = amount.unit.empty() && columns_.asset ? table_[*columns_.asset] : amount.unit;
    if (!fee.unit.empty() && (asset.empty() ? !is_currency(fee.unit) : fee.unit != asset))
        table_.fail(*columns_.fee, "is not in the unit of the row's amount, as a fee must be");
    return fee;
}

void FileReader::skip(const BadRow& bad) {
    if (table_.is_on_other_header())
        table_.file().fail_at(table_.line(), "another header starts here; give the tables as files of their own");
    if (!options_->skips_bad) {
        if (options_->is_sorted && !has_doubts()) yield_rows();
        throw InputError(fmt::format("{}; --skip-bad passes over such rows", bad.what()));
    }
    std::vector<Reading::Skipped>& skipped = intake_->reading->skipped;
    if (const auto known = std::ranges::find(skipped, bad.reason, &Reading::Skipped::reason); known != skipped.end())
        ++known->rows;
    else
        skipped.push_back({bad.reason, 1, fmt::format("{} of {}", table_.place(table_.line()), table_.name())});
}

/// Rows wait for a later one to settle their doubts, but not for ever.
void FileReader::pause() {
    constexpr std::size_t most_waiting = std::size_t{1} << 20U;
    if (options_->is_sorted && (!has_doubts() || rows_->size() >= most_waiting)) yield_rows();
    if (!table_.file().has_lines()) check_stop(); // Text stops between two reads.
}

void FileReader::check_room() {
    const auto has_room = [this] {
        const std::size_t of_doubts =
            (time_ ? time_->bytes() : 0) + (amount_ ? amount_->bytes() : 0) + (fee_ ? fee_->bytes() : 0);
        intake_->name_bytes = std::max(intake_->name_bytes, ends_.name_bytes());
        return intake_->spare_bytes() > of_doubts + table_.file().held_bytes();
    };
    unchecked_bytes_ = 0;
    if (!has_room() && options_->is_sorted && !has_doubts()) yield_rows();
    if (!has_room()) throw OutOfRoom();
}

/// The input has nothing more for now.
void FileReader::wait() {
    if (has_doubts() && !doubting_since_) doubting_since_ = Clock::now();
    if (!has_doubts() || is_stop_asked() || Clock::now() - std::chrono::seconds(1) > doubting_since_) yield_rows();
}

bool FileReader::has_doubts() const {
    return (time_ && time_->has_doubts()) || (amount_ && amount_->has_doubts()) || (fee_ && fee_->has_doubts());
}

// NOLINTBEGIN(misc-no-recursion): `check_order` yields only rows that have been checked.
void FileReader::yield_rows() {
    ends_.finish();
    if (amount_) amount_->settle();
    if (fee_) fee_->settle();
    if (time_) time_->settle();
    doubting_since_.reset();
    note_time_form();
    for (std::size_t row = first_unchecked_.value_or(rows_->size()); row < rows_->size(); ++row)
        if (!rows_->amounts.is_zero(row)) check_order(rows_->times[row], rows_->places[row].line);
    first_unchecked_.reset();
    intake_->yield_rows();
}

void FileReader::check_order(Instant time, std::size_t line) {
    const Instant before = intake_->latest.value_or(time);
    intake_->latest = time;
    if (time >= before) return;
    if (!first_unchecked_ && !has_doubts()) yield_rows();
    const TimeForm form = time_ ? time_->form().value_or(TimeForm::number) : TimeForm::number;
    throw InputError(fmt::format("{}, {}: {} is earlier than {} in the row before; --sorted needs the rows in order of "
                                 "time, and without it they are sorted",
                                 table_.name(), table_.place(line), time_text(time, form), time_text(before, form)));
}
// NOLINTEND(misc-no-recursion)

void FileReader::note_time_form() {
    const std::optional<TimeForm> form = time_ ? time_->form() : std::nullopt;
    if (!form) return;
    if (const TimeForm earlier = intake_->reading->time_form.value_or(*form); earlier != *form)
        table_.file().fail(fmt::format("has {} for each time, but an earlier file has {}; write them one way{}",
                                       describe(*form), describe(earlier),
                                       form == TimeForm::number || earlier == TimeForm::number
                                           ? ", or see --time-unit"
                                           : ", or give --utc-offset"));
    intake_->reading->time_form = form;
}

/// Where the rows that are kept all have one time, those dropped around them show the file's direction.
bool FileReader::dropped_rows_fall(RowRange range) const {
    if (range.end - range.first < 2) return false;
    const Instant kept = rows_->times[range.first];
    for (std::size_t row = range.first; row < range.end; ++row)
        if (rows_->times[row] != kept) return false;
    const auto time_of = [&](const std::string& text) { return time_ ? time_->glance(text).value_or(kept) : kept; };
    const Instant above = time_of(time_dropped_above_);
    const Instant below = time_of(time_dropped_below_);
    return above >= kept && kept >= below && above != below;
}

void FileReader::finish(RowRange range) {
    ends_.finish();
    intake_->name_bytes = rows_->names.bytes();
    idle_.report(table_);
    if (amount_) amount_->finish();
    if (fee_) fee_->finish();
    if (amount_ && amount_->has_decimal_commas() && intake_->annotator.has_presumed_point())
        table_.file().fail("has decimal commas, but a test has read a number like 1.500 with a decimal point; give "
                           "--decimal-mark comma");
    for (TimeReader& tie_break : tie_breaks_) tie_break.finish();
    if (time_) time_->finish();
    note_time_form();
    if (options_->is_sorted) {
        if (first_unchecked_) yield_rows();
    } else if (runs_newest_first(rows_->times, range) || dropped_rows_fall(range)) {
        intake_->reading->newest_first.push_back(range);
        table_.file().add_trait("newest first");
        intake_->notes->note(fmt::format("{} runs newest first, so it is read from the bottom up", table_.name()));
    }
    const File& file = table_.file();
    if (options_->may_grow && file.has_lines() && !file.is_packed() && file.ends_in_mid_line())
        intake_->notes->warn(fmt::format(
            "{} has no line end after its last row; if that is still being written, the state has half of it",
            table_.name()));
    intake_->reading->files.back().traits = file.traits();
    if (time_) intake_->reading->files.back().apparent_unit = time_->apparent_unit();
    if (options_->keeps_checksums) intake_->reading->files.back().sha256 = table_.file().sha256();
}

} // namespace cli
