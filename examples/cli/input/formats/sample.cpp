#include "input/formats/sample.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/formats/lines.hpp"
#include "input/formats/splitter.hpp"
#include "input/values/numeral.hpp"
#include "input/values/timestamp.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace cli {
namespace {

constexpr std::size_t most_records = 200;
constexpr std::size_t most_cells = 200'000;
constexpr std::size_t most_comments = 8;
constexpr std::size_t longest_cell = 1000;

SampleRecord record_of(const Splitter& splitter, std::size_t offset, std::size_t lines_above) {
    SampleRecord record{offset, lines_above, {}, {}};
    for (const std::string_view field : splitter.fields()) {
        record.cells.emplace_back(field.substr(0, longest_cell));
        record.contents.push_back(content_of(record.cells.back()));
    }
    return record;
}

SampleRecord comment_of(std::string_view line, char delimiter, std::size_t offset, std::size_t lines_above) {
    take_while(line, [](char c) { return c == '#' || c == '%'; });
    Splitter splitter(delimiter);
    splitter.start(line, true);
    splitter.split();
    return record_of(splitter, offset, lines_above);
}

std::vector<SampleRecord> split(std::string_view text, bool is_last, Sample& sample,
                                const std::optional<std::string>& comment) {
    std::vector<SampleRecord> records;
    Splitter splitter(sample.delimiter);
    splitter.start(text, is_last);
    for (std::size_t lines = 0, cells = 0; records.size() < most_records && cells < most_cells;) {
        std::string_view rest = splitter.rest();
        const std::size_t offset = text.size() - rest.size();
        if (comment ? !comment->empty() && rest.starts_with(*comment) : is_set_off_as_comment(rest)) {
            const std::optional<std::string_view> line = take_line(rest, is_last);
            if (!line) break;
            if (records.empty()) sample.comments.push_back(comment_of(*line, sample.delimiter, offset, lines));
            if (sample.comments.size() > most_comments) sample.comments.erase(sample.comments.begin());
            splitter.skip(splitter.rest().size() - rest.size());
            ++lines;
            continue;
        }
        const Splitter::Outcome outcome = splitter.split();
        if (outcome == Splitter::Outcome::none) break;
        SampleRecord record = record_of(splitter, offset, lines);
        if (record.filled() > 0 || outcome != Splitter::Outcome::record) {
            cells += record.cells.size();
            records.push_back(std::move(record));
        }
        if (splitter.rest().size() == rest.size()) break;
        lines += splitter.lines();
    }
    return records;
}

Content usual_content(const Sample& sample, std::size_t column) {
    std::size_t values = 0;
    std::size_t words = 0;
    for (const SampleRecord& record : sample.records) {
        if (record.cells.size() != sample.width) continue;
        if (record.contents[column] == Content::value) ++values;
        if (record.contents[column] == Content::words) ++words;
    }
    return values > 0 && values + 1 >= words ? Content::value : Content::words; // A header is one word.
}

} // namespace

Content content_of(std::string_view cell) {
    if (cell.empty()) return Content::nothing;
    if (is_digit(cell.front())) return Content::value;
    if (std::ranges::none_of(cell, is_digit)) return Content::words;
    try {
        std::string digits;
        const std::optional<Numeral> numeral = scan_numeral(cell, digits);
        if (numeral) return numeral->unit.empty() || is_currency(numeral->unit) ? Content::value : Content::words;
        std::ignore = scan_time(cell);
        return Content::value;
    } catch (const BadValue&) {
        return Content::words;
    }
}

bool is_date(std::string_view text) {
    try {
        return scan_time(text).time.form != TimeForm::number;
    } catch (const BadValue&) {
        return false;
    }
}

bool is_set_off_as_comment(std::string_view line) {
    return has_comment_mark(line) &&
           (line.size() == 1 || std::string_view(" \r\n#%").find(line[1]) != std::string_view::npos);
}

std::size_t SampleRecord::filled() const {
    return contents.size() - static_cast<std::size_t>(std::ranges::count(contents, Content::nothing));
}

Sample::Sample(std::string_view text, bool is_last, char separator, const std::optional<std::string>& comment,
               std::size_t least_width)
    : delimiter(separator) {
    records = split(text, is_last, *this, comment);
    std::map<std::size_t, std::size_t> counts;
    for (const SampleRecord& record : records) ++counts[record.cells.size()];
    const auto rank = [&](std::size_t size, std::size_t count) {
        return std::tuple(size >= least_width, size > 1, count);
    };
    for (const auto& [size, count] : counts) {
        if (rank(size, count) < rank(width, support)) continue;
        width = size;
        support = count;
    }
    for (std::size_t column = 0; column < width; ++column) columns.push_back(usual_content(*this, column));
}

bool has_records(std::string_view text, std::size_t count) {
    while (const std::optional<std::string_view> line = take_line(text, false))
        if (!line->empty() && !has_comment_mark(*line) && --count == 0) return true;
    return false;
}

} // namespace cli
