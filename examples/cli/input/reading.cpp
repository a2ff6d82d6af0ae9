#include "input/reading.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/amount_reader.hpp"
#include "input/asset_guard.hpp"
#include "input/columns.hpp"
#include "input/lists.hpp"
#include "input/row_test.hpp"
#include "input/sheet.hpp"
#include "input/table/ends_queue.hpp"
#include "input/time_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <filesystem>
#include <functional>
#include <set>

namespace cli {
namespace {

struct Filter {
    RowTest test;
    std::size_t column = 0;
    bool has_held = false;
    bool has_failed = false;
};

/// What lasts from file to file.
struct Intake {
    const InputOptions* options;
    Rows* rows;
    Notes* notes;
    std::vector<Filter> filters = {};
    AssetGuard guard = {};
    Reading reading = {};
    std::int64_t rows_seen = 0;
};

std::uint64_t digest_of(std::span<const std::string_view> fields) {
    std::uint64_t digest = 0;
    for (const std::string_view field : fields)
        digest = (std::rotl(digest, 29) ^ std::hash<std::string_view>{}(field)) * 0x9E37'79B9'7F4A'7C15U;
    return digest;
}

class FileReader {
public:
    FileReader(const std::string& path, Intake& intake)
        : intake_(&intake), options_(intake.options), rows_(intake.rows), ends_(*rows_),
          sheet_(path, options_->dialect, expectation_of(options_->columns), *intake.notes),
          columns_(find_columns(sheet_, options_->columns, options_->dialect.header)) {
        std::vector<std::size_t> needed = columns_.all();
        for (Filter& filter : intake.filters)
            needed.push_back(filter.column = sheet_.column("--where", filter.test.column()));
        if (!options_->counts_repeats) sheet_.format().read_only(needed);

        if (columns_.time)
            time_.emplace(sheet_, TimeReader::Where{*columns_.time, columns_.time_of_day}, *options_, rows_->times);
        if (columns_.quantity) amount_.emplace(sheet_, *columns_.quantity, options_->decimal_mark, rows_->amounts);
        for (std::size_t i = 0; i < columns_.tie_breaks.size(); ++i)
            tie_breaks_.emplace_back(sheet_, TimeReader::Where{.column = columns_.tie_breaks[i], .is_tie_break = true},
                                     *options_, rows_->tie_breaks[i]);
    }

    void read() {
        const std::size_t first = rows_->size();
        if (sheet_.has_header()) sheet_.advance();
        for (; !sheet_.at_end(); sheet_.advance()) {
            ++intake_->rows_seen;
            try {
                sheet_.check_row();
                if (passes_filters()) {
                    read_row();
                    continue;
                }
            } catch (const BadRow& bad) {
                skip(bad);
            }
            if (columns_.time)
                (rows_->size() == first ? time_dropped_above_ : time_dropped_below_) = sheet_[*columns_.time];
        }
        finish({first, rows_->size()});
    }

private:
    bool passes_filters() {
        bool passes = true;
        for (Filter& filter : intake_->filters) {
            const bool holds = filter.test.holds_for(sheet_[filter.column]);
            filter.has_held = filter.has_held || holds;
            filter.has_failed = filter.has_failed || !holds;
            passes = passes && holds;
        }
        if (!passes) ++intake_->reading.filtered;
        return passes;
    }

    /// Reads every value before it adds any, so that a bad row leaves nothing behind.
    void read_row() {
        const std::string_view source = sheet_.read_name(columns_.source, "a vertex");
        const std::string_view destination = sheet_.read_name(columns_.destination, "a vertex");
        const Timestamp time = time_ ? time_->read() : Timestamp{{{intake_->rows_seen, 0}, TimeForm::number}, {}};
        const Numeral amount = amount_ ? amount_->read() : Numeral{{.high = "1", .low = {}}};
        ties_.clear();
        for (TimeReader& tie_break : tie_breaks_) ties_.push_back(tie_break.read());
        const NameId asset = columns_.asset ? rows_->assets.intern(asset_name(*columns_.asset, amount)) : 0;

        if (amount_ && !amount.value.is_zero()) intake_->guard.check(sheet_, columns_, asset, amount.unit);
        if (rows_->size() == limits::rows) sheet_.file().fail(fmt::format("goes past {} rows in all", limits::rows));
        ends_.add(source, destination);
        time_ ? time_->add(time) : rows_->times.push_back(time.time.instant);
        amount_ ? amount_->add(amount) : rows_->amounts.push_back(amount.value);
        for (std::size_t i = 0; i < ties_.size(); ++i) tie_breaks_[i].add(ties_[i]);
        if (columns_.asset) rows_->asset_of.push_back(asset);
        if (options_->counts_repeats) rows_->digests.push_back(digest_of(sheet_.fields()));
    }

    /// Where the amounts' column is given as the asset's too, their units are the assets.
    [[nodiscard]] std::string_view asset_name(std::size_t column, const Numeral& amount) const {
        if (column != columns_.quantity) return sheet_.read_name(column, "an asset");
        if (amount.unit.empty() || !is_utf8(amount.unit)) sheet_.reject(column, "has no unit to serve as its asset");
        return amount.unit;
    }

    void skip(const BadRow& bad) {
        if (sheet_.is_on_other_header())
            sheet_.file().fail_at(sheet_.line(), "another header starts here; give the tables as files of their own");
        if (!options_->skips_bad) throw InputError(fmt::format("{}; --skip-bad passes over such rows", bad.what()));
        std::vector<Reading::Skipped>& skipped = intake_->reading.skipped;
        if (const auto known = std::ranges::find(skipped, bad.reason, &Reading::Skipped::reason);
            known != skipped.end())
            ++known->rows;
        else
            skipped.push_back({bad.reason, 1, fmt::format("{} of {}", sheet_.place(sheet_.line()), sheet_.name())});
    }

    /// Where the rows that are kept all have one time, those dropped around them show the file's direction.
    [[nodiscard]] bool dropped_rows_fall(RowRange range) const {
        if (range.end - range.first < 2) return false;
        const Instant kept = rows_->times[range.first];
        for (std::size_t row = range.first; row < range.end; ++row)
            if (rows_->times[row] != kept) return false;
        const auto time_of = [&](const std::string& text) { return time_ ? time_->glance(text).value_or(kept) : kept; };
        const Instant above = time_of(time_dropped_above_);
        const Instant below = time_of(time_dropped_below_);
        return above >= kept && kept >= below && above != below;
    }

    void finish(RowRange range) {
        ends_.finish();
        if (amount_) amount_->finish();
        for (TimeReader& tie_break : tie_breaks_) tie_break.finish();
        if (time_) time_->finish();

        Reading& reading = intake_->reading;
        if (const std::optional<TimeForm> form = time_ ? time_->form() : std::nullopt) {
            if (const TimeForm earlier = reading.time_form.value_or(*form); earlier != *form)
                sheet_.file().fail(fmt::format(
                    "has {} for each time, but an earlier file has {}; write them one way{}", describe(*form),
                    describe(earlier),
                    form == TimeForm::number || earlier == TimeForm::number ? "" : ", or give --utc-offset"));
            reading.time_form = form;
        }
        if (runs_newest_first(rows_->times, range) || dropped_rows_fall(range)) {
            reading.newest_first.push_back(range);
            sheet_.file().add_trait("newest first");
            intake_->notes->note(fmt::format("{} runs newest first, so it is read from the bottom up", sheet_.name()));
        }
        reading.files.push_back({sheet_.name(), sheet_.file().traits(), describe(columns_, sheet_)});
    }

    Intake* intake_;
    const InputOptions* options_;
    Rows* rows_;
    EndsQueue ends_;
    Sheet sheet_;
    Columns columns_;
    std::optional<TimeReader> time_;
    std::optional<AmountReader> amount_;
    std::vector<TimeReader> tie_breaks_;
    std::vector<Timestamp> ties_;
    std::string time_dropped_above_;
    std::string time_dropped_below_;
};

void refuse_repeated_files(const std::vector<std::string>& paths) {
    std::set<std::filesystem::path> seen;
    for (const std::string& path : paths) {
        std::error_code missing;
        const std::filesystem::path real = path == "-" ? "" : std::filesystem::canonical(path, missing);
        if (!missing && !seen.insert(real).second)
            throw UsageError(fmt::format("{} is given twice, which would count its rows twice", quote(path)));
    }
}

} // namespace

std::size_t Reading::skipped_rows() const {
    std::size_t rows = 0;
    for (const Skipped& some : skipped) rows += some.rows;
    return rows;
}

Reading read_files(const InputOptions& options, Rows& rows, Notes& notes) {
    refuse_repeated_files(options.files);
    Intake intake{&options, &rows, &notes};
    for (const std::string& text : expand_lists(options.where, notes)) {
        try {
            intake.filters.push_back({RowTest(text)});
        } catch (const BadValue& problem) {
            throw UsageError(fmt::format("--where {} {}", quote(text), problem.what()));
        }
    }
    rows.tie_breaks.resize(options.columns.tie_breaks.size());
    for (const std::string& path : options.files) FileReader(path, intake).read();
    // The pages of one export: equal times run backwards across them too.
    if (auto& turned = intake.reading.newest_first;
        turned.size() == options.files.size() && runs_newest_first(rows.times, {0, rows.size()}))
        turned = {{0, rows.size()}};

    for (const Filter& filter : intake.filters)
        if (!filter.has_held || !filter.has_failed)
            notes.warn(fmt::format("--where {} {}", quote(filter.test.text()),
                                   filter.has_held ? "drops no row" : "holds for no row"));
    for (const auto& [reason, count, first] : intake.reading.skipped)
        notes.warn(fmt::format("skipped {} in which {}, first on {}", counted(count, "row", "rows"), reason, first));
    return std::move(intake.reading);
}

} // namespace cli
