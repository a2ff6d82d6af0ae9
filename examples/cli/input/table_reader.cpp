#include "input/table_reader.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

/// Without the empty ones at the end.
std::size_t filled_width(std::span<const std::string_view> fields) {
    while (!fields.empty() && fields.back().empty()) fields = fields.first(fields.size() - 1);
    return fields.size();
}

} // namespace

std::optional<std::size_t> as_position(std::string_view column) {
    if (column.empty() || column.size() > 9 || !std::ranges::all_of(column, is_digit)) return std::nullopt;
    return std::stoul(std::string(column));
}

TableReader::TableReader(Buffer bytes, File& file, const Dialect& dialect, const Expectation& expected)
    : TableReader(read_records(std::move(bytes), file, dialect, expected), file, dialect, expected) {}

TableReader::TableReader(std::unique_ptr<RecordReader> reader, File& file, const Dialect& dialect,
                         const Expectation& expected)
    : file_(&file), reader_(std::move(reader)), row_(reader_->next()), first_(row_.fields.begin(), row_.fields.end()),
      first_line_(row_.line), heading_keys_(expected.keys()), least_width_(filled_width(row_.fields)),
      most_width_(width()) {
    if (at_end()) file_->fail(dialect.skip_lines > 0U ? "is empty after --skip-lines" : "is empty");
    const auto [usual, filled] = reader_->usual_widths();
    if (reader_->first_record() != FirstRecord::data) {
        check_row();
        if (usual > width() && filled <= width()) least_width_ = most_width_ = usual; // Each row ends in a delimiter.
    } else if (usual > 0) { // The first row may be the odd one.
        first_.resize(usual);
        least_width_ = filled;
        most_width_ = usual;
    }
}

std::vector<std::size_t> TableReader::columns_called(std::string_view given) const {
    if (const auto position = as_position(given))
        return std::vector(*position >= 1 && *position <= width() ? 1 : 0, *position - 1);
    std::vector<std::size_t> exact;
    std::vector<std::size_t> alike;
    for (std::size_t i = 0; i < width(); ++i) {
        if (first_[i] == trimmed(given)) exact.push_back(i);
        if (equal_but_for_case(first_[i], trimmed(given))) alike.push_back(i);
    }
    return exact.empty() ? alike : exact;
}

std::size_t TableReader::column(std::string_view option, std::string_view given) const {
    const std::vector<std::size_t> matches = columns_called(given);
    if (matches.size() > 1) ask_for_column(option, "more than one column fits", matches);
    if (matches.empty())
        ask_for_column(option, as_position(given) ? fmt::format("there is no column {}", given)
                                                  : fmt::format("no column is named {}", quote(given)));
    return matches.front();
}

void TableReader::ask_for_column(std::string_view option, std::string_view problem,
                                 std::span<const std::size_t> candidates) const {
    constexpr std::size_t most_listed = 40;
    std::vector<std::string> choices;
    for (std::size_t i = 0; i < width() && choices.size() < most_listed; ++i)
        if (candidates.empty() || std::ranges::count(candidates, i) > 0)
            choices.push_back(fmt::format("{} {}", i + 1, quote(first_[i])));
    const bool may_be_misread = candidates.empty() && (width() < 3 || !has_header_) && reader_->delimiter() != 0;
    throw InputError(
        fmt::format("{}, {}: {}; give {} the {}position of one of these: {}{}", name(), place(first_line_), problem,
                    option, has_header_ ? "name or the " : "", fmt::join(choices, ", "),
                    may_be_misread ? " (if those are not its columns, see --delimiter and --skip-lines)" : ""));
}

std::string TableReader::column_name(std::size_t column) const {
    if (!has_header_ || column >= width() || first_[column].empty()) return fmt::format("column {}", column + 1);
    if (std::ranges::count(first_, first_[column]) == 1) return quote(first_[column]);
    return fmt::format("column {} ({})", column + 1, quote(first_[column]));
}

void TableReader::take_header() {
    has_header_ = true;
    for (const std::string& heading : first_) heading_keys_.insert(heading_key(heading));
    heading_keys_.erase("");
    if (reader_->delimiter() != 0) file_->add_trait(fmt::format("header on line {}", first_line_));
}

void TableReader::advance() {
    for (row_ = reader_->next(); has_header_ && std::ranges::equal(row_.fields, first_); row_ = reader_->next())
        if (!std::exchange(has_repeated_header_, true))
            file_->add_guess(fmt::format("the header comes again, first on {}", place(line())), "--header");
    is_on_first_ = false;
}

void TableReader::fill(std::size_t column, std::string_view text) {
    if (row_.fields.data() != filled_.data()) filled_.assign(row_.fields.begin(), row_.fields.end());
    filled_.resize(std::max(filled_.size(), column + 1));
    filled_[column] = text;
    row_.fields = filled_;
    row_.scan = nullptr;
}

bool TableReader::is_on_other_header() const {
    const auto is_heading = [this](std::string_view field) { return heading_keys_.contains(heading_key(field)); };
    return !is_on_first_ && std::ranges::count_if(row_.fields, is_heading) >= 3;
}

void TableReader::check_odd_row() const {
    const std::size_t size = row_.fields.size();
    if (!row_.fault.empty()) {
        const std::string_view reason = row_.fault.substr(0, row_.fault.find(';'));
        const std::string text =
            size > 1 ? message(line(), size - 1, row_.fields.back(), row_.fault)
                     : fmt::format("{}, {}: {} {}", name(), place(line()), quote((*this)[0]), row_.fault);
        throw BadRow(text, fmt::format("the text {}", reason));
    }
    if (size >= least_width_ && size <= most_width_ && filled_width(row_.fields) <= width()) return;
    const std::string counts = fmt::format("the row has {}, but the table has {}", counted(size, "column", "columns"),
                                           size < least_width_ ? most_width_ : width());
    if (size < least_width_)
        throw BadRow(message(line(), size - 1, row_.fields.back(), fmt::format("comes last: {}", counts)),
                     "there are too few columns");
    throw BadRow(
        message(line(), width(), (*this)[width()],
                fmt::format("is one too many: {}; put quotes around a value that holds the delimiter", counts)),
        "there are too many columns");
}

std::string_view TableReader::read_name(std::size_t column, std::string_view noun) const {
    const std::string_view text = (*this)[column];
    if (text.empty()) reject(column, fmt::format("is empty, where the name of {} belongs", noun));
    if (!is_utf8(text)) reject(column, "is not UTF-8; name the file's encoding with --encoding");
    return text;
}

std::string TableReader::message(std::size_t line, std::size_t column, std::string_view value,
                                 std::string_view problem) const {
    const std::string heading =
        has_header_ && column < width() ? fmt::format(" ({})", printable(first_[column].substr(0, 100))) : "";
    return fmt::format("{}, {}, column {}{}: {} {}", name(), place(line), column + 1, heading, quote(value), problem);
}

void TableReader::fail(std::size_t column, std::string_view problem) const {
    throw InputError(message(line(), column, (*this)[column], problem));
}

void TableReader::reject(std::size_t column, std::string_view problem) const {
    throw BadRow(message(line(), column, (*this)[column], problem),
                 fmt::format("{} {}", column_name(column), problem.substr(0, problem.find_first_of(",;"))));
}

} // namespace cli
