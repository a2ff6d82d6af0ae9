#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/formats/layout.hpp"
#include "input/formats/lines.hpp"
#include "input/formats/records.hpp"
#include "input/formats/sample.hpp"
#include "input/formats/split_ahead.hpp"
#include "input/formats/splitter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

Layout layout_of(Buffer& text, const File& file, const Dialect& dialect, const Expectation& expected) {
    constexpr std::size_t enough = 50;
    while (!has_records(text.unread(), enough) && text.unread().size() <= limits::record_bytes &&
           (has_records(text.unread(), 2) ? text.top_up() : text.refill())) {
    }
    return find_layout(text.unread(), text.is_last(), file, dialect, expected);
}

class DelimitedReader final : public RecordReader {
public:
    DelimitedReader(Buffer text, File& file, const Dialect& dialect, const Expectation& expected)
        : text_(std::move(text)), file_(&file), comment_(dialect.comment),
          layout_(layout_of(text_, file, dialect, expected)), splitter_(layout_.delimiter),
          top_line_(dialect.skip_lines.value_or(0) + 1), line_(top_line_ + layout_.lines_above),
          header_(layout_.commented_header.begin(), layout_.commented_header.end()) {
        file.add_trait(fmt::format("separated by {}", delimiter_name(layout_.delimiter)));
        const std::string_view above = trimmed(text_.unread().substr(0, layout_.offset));
        if (!above.empty() && header_.empty())
            file.add_guess(fmt::format("the table starts on line {}, below {}", line_, quote(above)), "--skip-lines");
        text_.take(layout_.offset);
        splitter_.start(text_.unread(), text_.is_last());
    }

    [[nodiscard]] FirstRecord first_record() const override { return layout_.first_record; }
    [[nodiscard]] std::pair<std::size_t, std::size_t> usual_widths() const override {
        return {layout_.width, layout_.filled_width};
    }
    [[nodiscard]] bool shows_negatives(std::size_t column) const override {
        return column < layout_.negative_columns.size() && layout_.negative_columns[column];
    }
    [[nodiscard]] char delimiter() const override { return layout_.delimiter; }

    /// The records are read in order on one thread, which a few helpers keep busy.
    void work_ahead(std::size_t helpers, const std::function<Scanner()>& scanner) override {
        constexpr std::size_t most_helpers = 4;
        ahead_.emplace(layout_.delimiter, comment_ ? comment_->substr(0, 1) : std::string(comment_marks),
                       std::min(helpers, most_helpers));
        scanner_ = scanner;
    }

    [[nodiscard]] std::span<const ScannedRecord> plain_records() override {
        const std::span<const ScannedRecord> records = scanned();
        std::size_t count = 0;
        for (const char* next = splitter_.rest().data();
             count < records.size() && records[count].scan.is_plain && records[count].text.data() == next;)
            next += records[count++].text.size();
        return records.first(count);
    }

    void pass_over(std::span<const ScannedRecord> records) override {
        const std::string_view last = records.back().text;
        splitter_.skip(static_cast<std::size_t>(last.data() - splitter_.rest().data()) + last.size());
        line_ += records.size();
    }

    RawRecord next() override {
        if (!has_begun_) {
            has_begun_ = true;
            if (!header_.empty()) return {header_, top_line_ + layout_.commented_lines_above};
        }
        for (;;) {
            if (ahead_ && has_refilled_ && !ahead_->covers(splitter_.rest()))
                ahead_->start(splitter_.rest(), scanner_());
            if (const std::span<const ScannedRecord> ready = scanned(); !ready.empty()) {
                pass_over(ready.first(1));
                return {ready.front().fields, line_ - 1, {}, &ready.front().scan};
            }
            const std::string_view rest = splitter_.rest();
            if (rest.empty() && text_.is_last()) return {};
            if (may_be_comment(rest)) [[unlikely]] {
                if (pass_over_comment()) continue;
                if (!comment_) return doubtful_comment();
            }
            if (const RawRecord record = split(); !record.fields.empty()) return record;
        }
    }

private:
    [[nodiscard]] std::span<const ScannedRecord> scanned() {
        return ahead_ ? ahead_->from(splitter_.rest()) : std::span<const ScannedRecord>();
    }

    [[nodiscard]] bool may_be_comment(std::string_view rest) const {
        if (comment_) return !comment_->empty() && rest.starts_with(*comment_);
        return has_comment_mark(rest) && is_set_off_as_comment(rest);
    }

    /// A record with no fields if it is empty, or must be split again.
    RawRecord split() {
        const std::size_t before = splitter_.rest().size();
        const Splitter::Outcome outcome = splitter_.split();
        if (outcome == Splitter::Outcome::none) {
            refill();
            return {};
        }
        RawRecord record{splitter_.fields(), line_};
        if (outcome != Splitter::Outcome::record) [[unlikely]]
            record.fault = fault(outcome);
        if (const std::size_t size = before - splitter_.rest().size(); size > limits::record_bytes) [[unlikely]]
            check_record_size(size, *file_, line_);
        if (splitter_.lines() > 1) [[unlikely]]
            warn_of_swallowed_rows();
        line_ += splitter_.lines();
        return splitter_.is_blank() ? RawRecord{} : record;
    }

    /// A stray quote that has swallowed lines is more than one bad row.
    [[nodiscard]] std::string_view fault(Splitter::Outcome outcome) const {
        if (outcome == Splitter::Outcome::too_many_columns)
            file_->fail_at(line_, fmt::format("there are more than {} columns", limits::columns));
        if (outcome == Splitter::Outcome::open_quote || splitter_.lines() > 1)
            file_->fail_at(line_, fmt::format("the quote that opens column {}, {}, is not closed where the value ends",
                                              splitter_.fields().size(), quote(splitter_.fields().back())));
        return "has text after its closing quote; write a quote inside a value twice, or see --delimiter";
    }

    /// Two stray quotes make one value of all the rows between them.
    void warn_of_swallowed_rows() {
        const auto holds_row = [this](std::string_view field) {
            return field.find_first_of("\r\n") != std::string_view::npos &&
                   static_cast<std::size_t>(std::ranges::count(field, layout_.delimiter)) + 1 >= layout_.width;
        };
        if (has_warned_of_quotes_ || std::ranges::none_of(splitter_.fields(), holds_row)) return;
        has_warned_of_quotes_ = true;
        file_->notes().warn(fmt::format("{}: quotes make one row of lines {} to {}, which look like several",
                                        file_->name(), line_, line_ + splitter_.lines() - 1));
    }

    void refill() {
        constexpr std::size_t worth_sharing = std::size_t{1} << 21U;
        if (ahead_) ahead_->stop();
        text_.take(text_.unread().size() - splitter_.rest().size());
        check_record_size(text_.unread().size(), *file_, line_);
        text_.refill(worth_sharing);
        splitter_.start(text_.unread(), text_.is_last());
        has_refilled_ = true;
    }

    /// Unless no option says that it is a comment, and it is wide enough to be a row.
    bool pass_over_comment() {
        std::string_view rest = splitter_.rest();
        const std::optional<std::string_view> line = take_line(rest, text_.is_last());
        if (!line) {
            refill();
            return true;
        }
        if (!comment_) {
            Splitter alone(layout_.delimiter);
            alone.start(*line, true);
            alone.split();
            const std::size_t width = alone.fields().size();
            if (width == layout_.width || (width > layout_.width && layout_.delimiter != ' ')) return false;
            if (!std::exchange(has_comments_, true))
                file_->add_guess(fmt::format("comments among the rows, first on line {}", line_), "--comment");
        }
        splitter_.skip(splitter_.rest().size() - rest.size());
        ++line_;
        return true;
    }

    RawRecord doubtful_comment() {
        std::string_view rest = splitter_.rest();
        doubtful_ = take_line(rest, true).value_or("");
        splitter_.skip(splitter_.rest().size() - rest.size());
        return {{&doubtful_, 1}, line_++, "may be a comment or a row; give --comment the mark, or none"};
    }

    Buffer text_;
    File* file_;
    std::optional<std::string> comment_;
    Layout layout_;
    Splitter splitter_;
    std::size_t top_line_;
    std::size_t line_;
    std::vector<std::string_view> header_;
    std::string_view doubtful_;
    bool has_begun_ = false;
    bool has_refilled_ = false; // By then, the first lines have taught the scanner.
    bool has_comments_ = false;
    bool has_warned_of_quotes_ = false;
    std::function<Scanner()> scanner_;
    std::optional<SplitAhead> ahead_; // Last, so that its threads end before the text does.
};

} // namespace

std::unique_ptr<RecordReader> read_delimited(Buffer text, File& file, const Dialect& dialect,
                                             const Expectation& expected) {
    return std::make_unique<DelimitedReader>(std::move(text), file, dialect, expected);
}

} // namespace cli
