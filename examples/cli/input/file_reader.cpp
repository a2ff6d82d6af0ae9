#include "input/file_reader.hpp"

#include "base/cores.hpp"
#include "base/stop.hpp"
#include "base/text.hpp"
#include "input/book_columns.hpp"
#include "input/headings.hpp"
#include "input/leg_order.hpp"
#include "input/lines/leg_reader.hpp"
#include "input/lines/statement_reader.hpp"
#include "input/lines/transfer_reader.hpp"
#include "input/transfer_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

namespace cli {
namespace {

constexpr std::int64_t rows_between_pauses = 1 << 15;

/// Whether the quantity is what a transaction cost, which even a failed one does.
bool is_cost(const TableReader& table, std::optional<std::size_t> quantity) {
    const std::string key = quantity ? heading_key(table.heading(*quantity)) : "";
    return key.find("fee") != std::string::npos || key.find("gas") != std::string::npos;
}

/// As an option would name it.
std::string option_for(const TableReader& table, std::size_t column) {
    const bool has_heading = table.has_header() && table.columns_called(table.heading(column)).size() == 1;
    return has_heading ? table.heading(column) : std::to_string(column + 1);
}

void describe_statement(Reading::OfFile& file, const TableReader& table, const Columns& columns,
                        const InputOptions& own) {
    for (std::size_t i = 0; i < table.width(); ++i) file.headings += table.column_name(i);
    file.names_account = !columns.account && columns.is_named_by_file;
    file.may_be_journal = columns.layout == nullptr && !columns.balance && own.columns.counterparty.empty();
}

void expect_one_unit(const TableReader& table, const KnownLayout& bitcoin, Reading& reading) {
    const bool counts_satoshis = !bitcoin.counts_whole_coins;
    if (std::exchange(reading.counts_satoshis, counts_satoshis) == !counts_satoshis)
        table.file().fail(counts_satoshis
                              ? "counts satoshis, but an earlier file counts bitcoins; export both from one source"
                              : "counts bitcoins, but an earlier file counts satoshis; export both from one source");
}

/// The column by which people would look a row up. If there is none, the one past the last, which is always empty.
std::size_t reference_column(const TableReader& table, const Columns& columns) {
    constexpr std::string_view other_keys = "reference ref paymentreference referenz verwendungszweck pieceref uid id "
                                            "description transactiondescription memo narrative";
    if (!columns.transaction.empty()) return columns.transaction.front();
    for (const std::string_view keys : {hash_keys, other_keys})
        for (const std::string_view key : items_of(keys, ' '))
            for (std::size_t column = 0; table.has_header() && column < table.width(); ++column)
                if (heading_key(table.heading(column)) == key) return column;
    return table.width();
}

void describe_amounts(Reading::OfFile& file, const TableReader& table, const Columns& columns, std::string_view unit) {
    file.unit = unit;
    for (const std::optional<std::size_t> column : {columns.quantity, columns.quantity_out, columns.in, columns.out}) {
        if (!column) continue;
        file.amount_columns.push_back(table.column_name(*column));
        if (file.unit.empty() && table.has_header() && is_utf8(table.heading(*column)))
            file.unit = currency_in_heading(table.heading(*column));
    }
}

/// Finds the columns, and adds to the shape what they show.
Columns shaping_columns(TableReader& table, const InputOptions& own, Intake& intake) {
    Columns columns = find_columns(table, own);
    if (intake.options->keeps_references) columns.shown = {reference_column(table, columns)};
    Shape& shape = intake.reading->shape;
    if (columns.asset && !shape.has_assets && intake.reading->rows > 0)
        table.file().fail("has assets, unlike the input before it; give that --asset");
    const bool was_plain = shape.is_plain();
    const bool has_legs = columns.form == Form::legs;
    const bool has_swaps = !has_legs && !columns.transaction.empty();
    const bool is_bitcoin = columns.layout != nullptr && !columns.layout->coin.empty();
    if (is_bitcoin) expect_one_unit(table, *columns.layout, *intake.reading);
    shape.has_assets |= columns.asset.has_value();
    shape.has_legs |= has_legs;
    shape.has_swaps |= has_swaps;
    shape.has_statements |= columns.form == Form::statement;
    shape.links_assets |= columns.converts() || has_swaps || (has_legs && shape.has_assets);
    shape.has_coins |= is_bitcoin || (has_legs && columns.is_one_sided());

    // Hashes are kept only for a note on plain transfers.
    if (!shape.is_plain() || intake.options->is_sorted) columns.hash.reset();
    if (was_plain && !shape.is_plain()) intake.rows->bookings = {};
    return columns;
}

bool has_only_ends_time_and_amount(const Columns& columns) {
    return columns.form == Form::transfers && !columns.converts() && !columns.fee && !columns.quantity_out &&
           !columns.decimals && !columns.asset && !columns.contract && columns.likely_assets.empty();
}

/// One thread reads the records, and unless they are plain, another looks up the names. Where the run has all the
/// cores, one more fills their pauses.
std::size_t splitting_threads(std::size_t threads, bool is_plain) {
    return threads - (is_plain || threads == 1 || threads >= usable_cores() ? 1 : 2);
}

std::unique_ptr<LineReader> line_reader(TableReader& table, const Columns& columns, const InputOptions& own,
                                        RowWriter& writer, std::size_t file, std::vector<std::size_t>& needed) {
    if (columns.form == Form::transfers) return std::make_unique<TransferReader>(table, columns, writer);
    MovementReader movements(table, columns, own, writer.marks(), needed);
    if (columns.form == Form::legs)
        return std::make_unique<LegReader>(table, columns, std::move(movements), writer, file);
    return std::make_unique<StatementReader>(table, columns, std::move(movements), writer);
}

} // namespace

FileReader::FileReader(Buffer bytes, File& file, const InputOptions& own, std::optional<TimeUnit> unit, Intake& intake)
    : intake_(&intake), options_(intake.options), own_(&own), rows_(intake.rows),
      table_(std::move(bytes), file, own.dialect, expectation_of(own)), columns_(shaping_columns(table_, own, intake)),
      writer_(table_, columns_, own, unit, intake) {
    std::vector<std::size_t> needed = columns_.all();
    std::ranges::copy_if(columns_.shown, std::back_inserter(needed),
                         [this](std::size_t column) { return column < table_.width(); });
    lines_ = line_reader(table_, columns_, own, writer_, intake.reading->files.size(), needed);
    intake.annotator.turn_to(table_, columns_, own, needed);
    if (!own.keeps_failed && !is_cost(table_, columns_.quantity)) idle_ = IdleRows(table_, columns_, needed);
    table_.format().will_use(needed, options_->finds_repeats());
    const bool is_plain = has_only_ends_time_and_amount(columns_) && table_.fits_its_header() &&
                          !intake.annotator.is_at_work() && !idle_.may_find_any();
    table_.format().work_ahead(splitting_threads(options_->threads, is_plain),
                               [this, is_plain] { return writer_.scanner(is_plain); });

    intake.reading->files.push_back(
        {.name = file.part().empty() ? file.name() : file.name() + '/' + printable(file.part()),
         .columns = describe(columns_, table_),
         .source_column = option_for(table_, columns_.source),
         .has_lines = file.has_lines(),
         .has_trips = has_trips(columns_, table_),
         .hash_column = columns_.hash ? option_for(table_, *columns_.hash) : ""});
    if (columns_.form == Form::statement) describe_statement(intake.reading->files.back(), table_, columns_, own);
}

void FileReader::read() {
    const std::size_t first = rows_->size();
    intake_->wait = [this] { writer_.wait(); };
    if (table_.has_header()) table_.advance();
    for (; !table_.at_end(); table_.advance()) {
        if (++intake_->rows_seen % rows_between_pauses == 0) pause();
        writer_.check_room();
        try {
            if (read_line()) {
                read_plain_lines();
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

/// Returns whether it is kept.
bool FileReader::read_line() {
    if (columns_.form != Form::transfers && lines_->is_remark()) return false;
    table_.check_row();
    if (columns_.form == Form::legs) lines_->complete();
    if (!intake_->annotator.keeps(table_)) return false;
    return idle_.counts(table_) ? lines_->read_idle() : lines_->read();
}

/// Those that follow this line, in bulk, up to the next pause. A few are not worth waiting for the names before them.
void FileReader::read_plain_lines() {
    constexpr std::size_t few = 32;
    if (table_.scan() == nullptr || intake_->rows_seen < next_look_) return;
    std::span<const ScannedRecord> records = table_.format().plain_records();
    const auto before_pause =
        static_cast<std::size_t>(rows_between_pauses - 1 - (intake_->rows_seen % rows_between_pauses));
    if (records.empty()) return;
    next_look_ = intake_->rows_seen + std::ssize(records);
    records = records.first(std::min(before_pause, writer_.count_addable(records)));
    if (records.size() < few) return;
    writer_.add_plain(records);
    table_.format().pass_over(records);
}

/// Without one of its rows, a statement or a transaction would no longer add up.
std::string FileReader::advised(const BadRow& bad) const {
    const std::string_view message = bad.what();
    if (columns_.form != Form::transfers) return std::string(message);
    if (bad.reason.ends_with("is negative") &&
        likeness_to_transfers(table_, own_->columns) != TransferLikeness::clear && likely_form(table_, own_->columns))
        return fmt::format("{}; for a statement, give --counterparty in place of a source and a destination",
                           message.substr(0, message.rfind(';')));
    return fmt::format("{}; --skip-bad passes over such rows", message);
}

void FileReader::skip(const BadRow& bad) {
    if (table_.is_on_other_header())
        table_.file().fail_at(table_.line(), "another header starts here; give the tables as files of their own");
    if (!own_->skips_bad) {
        if (options_->is_sorted && !writer_.has_doubts()) writer_.yield_rows();
        throw InputError(advised(bad));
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
    if (options_->is_sorted && (!writer_.has_doubts() || rows_->size() >= most_waiting)) writer_.yield_rows();
    if (!table_.file().has_lines()) check_stop(); // Text stops between two reads.
}

/// Where the rows that are kept all have one time, those dropped around them show the file's direction.
bool FileReader::dropped_rows_fall(RowRange range) const {
    if (range.end - range.first < 2) return false;
    const Instant kept = rows_->times[range.first];
    for (std::size_t row = range.first; row < range.end; ++row)
        if (rows_->times[row] != kept) return false;
    const std::optional<TimeReader>& times = writer_.times();
    const auto time_of = [&](const std::string& text) { return times ? times->glance(text).value_or(kept) : kept; };
    const Instant above = time_of(time_dropped_above_);
    const Instant below = time_of(time_dropped_below_);
    return above >= kept && kept >= below && above != below;
}

void FileReader::finish(RowRange range) {
    idle_.report(table_);
    lines_->finish();
    writer_.finish();
    if (columns_.has_leg_index) order_legs(*rows_, range.first, columns_.tie_breaks.size() - 1, intake_->spare_bytes());
    if (columns_.has_blocks && has_blocks_out_of_time(*rows_, range.first))
        intake_->notes->warn(fmt::format("{} has a block with an earlier time than the one before it, so a coin may be "
                                         "spent before it arrives; --time block orders by the blocks' numbers",
                                         table_.name()));
    const bool is_unordered = (columns_.layout != nullptr && columns_.layout->is_unordered) ||
                              (columns_.form == Form::legs && columns_.is_one_sided());
    if (!options_->is_sorted && !is_unordered && (runs_newest_first(rows_->times, range) || dropped_rows_fall(range))) {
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
    describe_amounts(intake_->reading->files.back(), table_, columns_, intake_->guard.unit());
    if (const std::optional<TimeReader>& times = writer_.times())
        intake_->reading->files.back().apparent_unit = times->apparent_unit();
    if (options_->keeps_checksums) intake_->reading->files.back().sha256 = table_.file().sha256();
}

} // namespace cli
