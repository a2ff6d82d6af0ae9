#include "input/formats/layout.hpp"

#include "base/text.hpp"
#include "input/formats/sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <set>
#include <tuple>

namespace cli {
namespace {

/// A date, a text and an amount will do for a statement.
bool is_narrow_statement(const Sample& sample) {
    return sample.delimiter != ' ' && sample.width == 3 && is_date(sample.records.back().cells.front());
}

/// The delimiter under which most lines have one width, and then the widest. Names and dates hold spaces, so a space
/// must fit far better to win.
Sample best_sample(std::string_view text, bool is_last, const File& file, const Dialect& dialect,
                   const Expectation& expected) {
    const std::size_t least = expected.columns;
    const auto sample = [&](char delimiter) { return Sample(text, is_last, delimiter, dialect.comment, least); };
    if (dialect.delimiter) return sample(*dialect.delimiter);

    const auto rank = [&](const Sample& one) {
        const bool is_wide = one.width >= least || (!expected.bare_keys.empty() && is_narrow_statement(one));
        return std::tuple(one.width > 1 ? one.support * (one.delimiter == ' ' ? 2 : 5) * (is_wide ? 3 : 1) : 0,
                          one.width);
    };
    std::vector samples{sample(','), sample(';'), sample('\t'), sample('|'), sample(' ')};
    std::ranges::stable_sort(samples, std::greater{}, rank);
    if (samples[0].width > 1 && rank(samples[0]) == rank(samples[1]))
        file.fail(fmt::format("splits as evenly at {} as at {}; choose with --delimiter",
                              delimiter_name(samples[0].delimiter), delimiter_name(samples[1].delimiter)));
    return std::move(samples[0]);
}

std::size_t filled_width(const Sample& sample) {
    std::size_t filled = 0;
    for (const SampleRecord& record : sample.records)
        for (std::size_t i = filled; i < sample.width && record.cells.size() == sample.width; ++i)
            if (!record.cells[i].empty()) filled = i + 1;
    return filled;
}

std::vector<bool> negative_columns(const Sample& sample) {
    std::vector<bool> columns(sample.width);
    for (const SampleRecord& record : sample.records)
        for (std::size_t i = 0; i < std::min(sample.width, record.cells.size()); ++i)
            if (record.contents[i] == Content::value && record.cells[i].starts_with('-')) columns[i] = true;
    return columns;
}

/// Tells the records of a sample apart: titles, the header and data.
class Survey {
public:
    Survey(const Sample& sample, const Expectation& expected)
        : sample_(&sample), keys_(expected.keys()), bare_keys_(&expected.bare_keys) {}

    /// The record with most of the expected headings, above any that is plainly data.
    [[nodiscard]] const SampleRecord* named_header() const {
        const SampleRecord* best = nullptr;
        for (const SampleRecord& record : sample_->records) {
            if (!has_values(record) && matches(record) > (best != nullptr ? matches(*best) : 1)) best = &record;
            if (is_plain_data(record)) break;
        }
        return best;
    }

    /// A comment that names the columns.
    [[nodiscard]] const SampleRecord* commented_header() const {
        for (const SampleRecord& comment : sample_->comments)
            if (comment.cells.size() == sample_->width && matches(comment) >= 2) return &comment;
        return nullptr;
    }

    [[nodiscard]] const SampleRecord& first_below_titles() const {
        const auto found =
            std::ranges::find_if(sample_->records, [&](const auto& record) { return !is_title(record); });
        return found == sample_->records.end() ? sample_->records.front() : *found;
    }

    /// A header has words where the rows have values. A name that recurs shows data.
    [[nodiscard]] FirstRecord judge(const SampleRecord& first) const {
        if (has_values(first)) return FirstRecord::data;
        if (matches(first) >= 2) return FirstRecord::header;
        const auto is_end_of_first = [&](const std::string& cell) {
            return !cell.empty() && std::ranges::count(first.cells | std::views::take(2), cell) > 0;
        };
        const auto shares_a_name = [&](const SampleRecord& record) {
            return record.offset > first.offset && record.cells != first.cells &&
                   std::ranges::any_of(record.cells, is_end_of_first);
        };
        if (std::ranges::any_of(sample_->records, shares_a_name)) return FirstRecord::data;
        return fits(first) ? FirstRecord::unclear : FirstRecord::likely_header;
    }

private:
    [[nodiscard]] std::size_t matches(const SampleRecord& record) const {
        return static_cast<std::size_t>(std::ranges::count_if(record.cells, [&](const std::string& cell) {
            return keys_.contains(heading_key(cell)) || bare_keys_->contains(bare_key(cell));
        }));
    }

    [[nodiscard]] bool any_column(const SampleRecord& record, std::predicate<Content, Content> auto holds) const {
        for (std::size_t i = 0; i < std::min(record.contents.size(), sample_->width); ++i)
            if (holds(record.contents[i], sample_->columns[i])) return true;
        return false;
    }

    [[nodiscard]] bool has_values(const SampleRecord& record) const {
        return any_column(record,
                          [](Content cell, Content column) { return cell == Content::value && cell == column; });
    }

    /// Whether its cells, as far as they go, hold what their columns do.
    [[nodiscard]] bool fits(const SampleRecord& record) const {
        return !any_column(record,
                           [](Content cell, Content column) { return cell != Content::nothing && cell != column; });
    }

    [[nodiscard]] bool is_full(const SampleRecord& record) const {
        return record.cells.size() == sample_->width && 2 * record.filled() > sample_->width;
    }

    [[nodiscard]] bool is_plain_data(const SampleRecord& record) const { return is_full(record) && fits(record); }

    /// What could be a damaged row is no title: it must be reported, not passed over.
    [[nodiscard]] bool is_title(const SampleRecord& record) const {
        const bool is_narrow = record.cells.size() < sample_->width;
        const bool is_counts =
            is_narrow && record.cells.size() <= 2 &&
            std::ranges::all_of(record.cells, [](const auto& cell) { return std::ranges::all_of(cell, is_digit); });
        if (is_counts || (record.filled() == 1 && sample_->width > 1)) return true;
        if (fits(record)) return false;
        return !is_full(record) || (has_comment_mark(record.cells.front()) && !has_values(record));
    }

    const Sample* sample_;
    std::set<std::string> keys_;
    const std::set<std::string>* bare_keys_;
};

} // namespace

Layout find_layout(std::string_view text, bool is_last, const File& file, const Dialect& dialect,
                   const Expectation& expected) {
    const Sample sample = best_sample(text, is_last, file, dialect, expected);
    if (sample.records.empty()) return {sample.delimiter};

    const Survey survey(sample, expected);
    const SampleRecord* header = dialect.skip_lines || dialect.header == false ? nullptr : survey.named_header();
    const SampleRecord& first = dialect.skip_lines ? sample.records.front() : survey.first_below_titles();
    const SampleRecord& start = header != nullptr ? *header : first;
    Layout layout{sample.delimiter, sample.width,      filled_width(sample),
                  start.offset,     start.lines_above, survey.judge(start)};
    layout.negative_columns = negative_columns(sample);
    if (layout.first_record == FirstRecord::header || dialect.header == false) return layout;
    if (const SampleRecord* comment = survey.commented_header()) {
        layout.first_record = FirstRecord::header;
        layout.commented_header = comment->cells;
        layout.commented_lines_above = comment->lines_above;
    }
    return layout;
}

std::string delimiter_name(char delimiter) {
    switch (delimiter) {
    case ',': return "commas";
    case ';': return "semicolons";
    case '\t': return "tabs";
    case '|': return "pipes";
    case ' ': return "spaces";
    default: return quote({&delimiter, 1});
    }
}

} // namespace cli
