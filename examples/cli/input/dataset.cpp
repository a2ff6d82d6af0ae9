#include "input/dataset.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/books/statement_doubts.hpp"
#include "input/books/swaps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

bool is_twin(std::string_view name) { return name.find(twin_separator) != std::string_view::npos; }

/// Names are text, but these would silently cut a trail. `things` says what they name.
void warn_of_lookalikes(const Lexicon& names, std::string_view things, Notes& notes) {
    if (const auto twins = names.case_twins())
        notes.warn(fmt::format("names that differ only in letter case, such as {} and {}, are different {}",
                               quote(names.name(twins->first)), quote(names.name(twins->second)), things));
    for (NameId id = 0; id < names.size(); ++id) {
        const std::string_view name = names.name(id);
        if (ascii_length(name) == name.size() || is_twin(name)) continue;
        if (names.find(composed(name)).value_or(id) == id) continue;
        notes.warn(fmt::format("{} is written in two Unicode forms, which look alike and are different {}", quote(name),
                               things));
        break;
    }
}

/// These would silently join many trails.
void warn_of_placeholders(const Lexicon& names, Notes& notes) {
    for (const char* nothing : {"NULL", "null", "\\N", "N/A", "n/a", "#N/A", "NaN", "nan", "None"})
        if (names.find(nothing))
            notes.warn(fmt::format("{} is taken as one vertex; if it stands for no name, drop its rows with --where",
                                   quote(nothing)));
}

} // namespace

bool Dataset::read_chunk() {
    if (is_last_chunk_) return false;
    if (options_->index) {
        load(*options_->index);
        return true;
    }
    rows_.clear();
    is_last_chunk_ = !read_rows();
    if (is_last_chunk_) warn_of_doubts();
    arrange_chunk();
    return true;
}

/// Returns whether more may follow.
bool Dataset::read_rows() {
    const auto read = [this](const Coroutine::Yield& yield) {
        read_files(*options_, rows_, directory_, reading_, *notes_, yield);
    };
    if (stops_early_) {
        reader_.reset();
        notes_->note("the reading has stopped at the first row after --at");
        return false;
    }
    if (!options_->is_sorted) {
        read({});
        return false;
    }
    held_.give_back(rows_);
    Coroutine& reader = reader_ ? *reader_ : reader_.emplace(read);
    while (reader.resume())
        if (rows_.size() == 0 || complete_rows() > 0) return true;
    return false;
}

/// Those that no later row can belong with.
std::size_t Dataset::complete_rows() const {
    return is_last_chunk_ || shape().is_plain() ? rows_.size() : first_incomplete_row(rows_, has_times());
}

void Dataset::warn_of_doubts() const {
    for (const auto& [reason, count, first] : reading_.skipped)
        notes_->warn(fmt::format("skipped {} in which {}, first on {}", counted(count, "row", "rows"), reason, first));
    warn_of_lookalikes(rows_.names, "vertices", *notes_);
    warn_of_placeholders(rows_.names, *notes_);
    warn_of_time_unit_in_state();
    warn_of_lookalikes(rows_.assets, "assets", *notes_);
}

void Dataset::arrange_chunk() {
    if (shape().is_plain()) {
        find_unfollowed_swaps(rows_, accounts_);
        rows_.bookings = {};
        stretches_ = sort(rows_, reading_.newest_first, spare_bytes(), options_->threads);
    } else {
        assemble_chunk();
    }
    // Without times, the reader knows by a transaction's number where it began, so the numbers must last.
    if (has_times() || is_last_chunk_ || shape().is_plain()) rows_.transactions = {};
    if (!accounts_.debtors.empty() || !options_->overdrafts.empty()) add_name(repaid_vertex);
    count_chunk();
}

void Dataset::count_chunk() {
    names_read_ = names().size();
    for (const auto& [first, zeros, end] : stretches_) {
        zero_rows_ += end - zeros;
        if (zeros > first) first_time_ = std::min(rows_.times[first], first_time_.value_or(rows_.times[first]));
    }
}

void Dataset::assemble_chunk() {
    const std::size_t complete = complete_rows();
    held_.take(rows_, complete);
    Draft draft(rows_, complete, reading_, *options_, accounts_, spare_bytes());
    if (shape().has_statements && !options_->is_sorted) warn_of_statements(draft, *notes_);
    stretches_ = assembler_.assemble(draft, is_last_chunk_);
    if (is_last_chunk_) assembler_.report(draft, *notes_);
}

void Dataset::warn_of_time_unit_in_state() const {
    for (const Reading::OfFile& file : reading_.files)
        if (unit_in_state_ && file.apparent_unit && file.apparent_unit != unit_in_state_)
            notes_->warn(fmt::format("the times in {} look like {}, and the saved state's like {}; to compare them as "
                                     "dates, start again with --time-unit",
                                     file.name, describe(*file.apparent_unit), describe(*unit_in_state_)));
}

void Dataset::go_on_from(std::optional<WrittenTime> first_time) {
    is_resumed_ = true;
    if (!first_time) return;
    first_time_ = first_time->instant;
    reading_.time_form = first_time->form;
    if (first_time->form == TimeForm::number) unit_in_state_ = likely_unit(first_time->instant);
}

std::string Dataset::title() const {
    if (is_resumed_) return options_->files.empty() ? "the saved state" : "the input or the saved state";
    if (options_->index) return printable(options_->files.front());
    return reading_.files.size() == 1 ? reading_.files.front().name : "the input";
}

std::vector<NameId> Dataset::assets() const {
    std::vector<NameId> assets;
    for (NameId asset = 0; asset < stretches_.size(); ++asset)
        if (stretches_[asset].zeros > stretches_[asset].first) assets.push_back(asset);
    return assets;
}

std::optional<std::string_view> Dataset::asset_name(NameId asset) const {
    return asset < rows_.assets.size() ? std::optional(rows_.assets.name(asset)) : std::nullopt;
}

bool Dataset::has_read_name(std::string_view name) const {
    return names().find(name).value_or(~NameId{0}) < names_read_;
}

void Dataset::expect_name(std::string_view option, std::string_view text) const {
    if (has_read_name(trimmed(text))) return;

    if (const auto labelled = directory_.labelled(trimmed(text)); !labelled.empty())
        throw InputError(fmt::format(
            "{0} {1} is a label; give the name of its vertex, {2}, or for {3} that it labels, {0} {4}{5}", option,
            quote(text), quote(labelled.front()), labelled.size() == 1 ? "any" : fmt::format("all {}", labelled.size()),
            shell_word(fmt::format("label={}", trimmed(text))), is_resumed_ ? " with --labels FILE" : ""));

    const bool is_label_test = text.starts_with("label=") || text.starts_with("label~");
    if (is_label_test && is_resumed_)
        throw InputError(fmt::format("{} {} fits no label of --labels FILE, the only ones that count with --resume",
                                     option, quote(text)));
    if (is_label_test)
        throw InputError(
            fmt::format("{} {} fits {}", option, quote(text),
                        directory_.vertices().size() == 0
                            ? "nothing, as there are no labels; give --labels or --label-columns"
                            : "no vertex's label, in which letter case counts; the verb balances lists them"));

    constexpr std::size_t most_edits = 2;
    constexpr std::size_t most_suggested = 3;
    const std::string wanted = lower_case(trimmed(text));
    std::vector<std::pair<std::size_t, NameId>> near;
    for (NameId id = 0; id < names_read_; ++id) {
        if (is_twin(names().name(id))) continue;
        const std::string candidate = lower_case(names().name(id));
        if (const std::size_t edits = edit_distance(candidate, wanted, most_edits); edits <= most_edits)
            near.emplace_back(edits, id);
        else if (!wanted.empty() && candidate.find(wanted) != std::string::npos)
            near.emplace_back(most_edits + 1, id);
    }
    std::ranges::sort(near);
    std::vector<std::string> suggested;
    for (std::size_t i = 0; i < std::min(near.size(), most_suggested); ++i)
        suggested.push_back(quote(names().name(near[i].second)));
    const bool has_dropped = reading_.filtered + reading_.skipped_rows() > 0;
    throw InputError(fmt::format("{} {} is nowhere in {}{}; {}", option, quote(text),
                                 has_dropped ? "the rows kept of " : "", title(),
                                 suggested.empty() ? "the verb balances lists its vertices"
                                                   : fmt::format("did you mean {}?", fmt::join(suggested, " or "))));
}

Instant Dataset::instant(std::string_view option, const WrittenTime& time) const {
    if (const auto& units = options_->time_units; time.form == TimeForm::number && units.size() == 1) {
        try {
            return date_of(time.instant, units.front()).instant;
        } catch (const BadValue& problem) {
            throw InputError(fmt::format("{} {}", option, problem.what()));
        }
    }
    if (time.form == TimeForm::local && time_form() == TimeForm::zoned)
        return {time.instant.whole - options_->utc_offset.value_or(0), time.instant.fraction};
    if (const std::optional<Instant> first = time.form == time_form() ? std::nullopt : first_time())
        throw InputError(fmt::format("{} is {}, but each time in {} is {}, such as {}; write it that way", option,
                                     describe(time.form), title(), describe(time_form()),
                                     time_text(*first, time_form())));
    return time.instant;
}

} // namespace cli
