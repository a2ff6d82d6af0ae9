#include "output/writer.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace cli {
namespace {

/// A leading apostrophe keeps a spreadsheet from running the text as a formula.
std::string csv_field(const Cell& cell) {
    if (cell.kind == Cell::Kind::number) return cell.plain;
    std::string text = printable(cell.plain);
    if (text.find_first_of("=+-@") == 0) text.insert(0, 1, '\'');
    if (text.find_first_of(",;\"") == std::string::npos) return text;
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

/// Pads numbers on the right, so that their points line up once they are right-aligned.
void align_points(std::vector<std::string>& numbers) {
    const auto decimals = [](const std::string& number) {
        return number.size() - std::min(number.find_first_of(".e%"), number.size());
    };
    std::size_t most = 0;
    for (const std::string& number : numbers) most = std::max(most, decimals(number));
    for (std::string& number : numbers) number.append(most - decimals(number), ' ');
}

[[noreturn]] void fail_to_hold() {
    throw InputError(
        fmt::format("cannot write the answer to a temporary file: {}", std::generic_category().message(errno)));
}

constexpr std::size_t most_in_memory = std::size_t{1} << 24U;

} // namespace

Writer::Writer(Destination& destination, Format format, std::vector<std::string> fields)
    : destination_(&destination), format_(format), fields_(std::move(fields)),
      holds_(!destination.is_draft() || format == Format::parquet), columns_(fields_.size()),
      is_numeric_(fields_.size()) {
    if (const std::optional<std::string>& line = destination.first_line(); line && !is_own_first_line(*line))
        throw InputError(
            fmt::format("a resumed run adds to {}, but that has other fields or another format; choose another name",
                        destination.name()));
    if (format_ == Format::csv && !destination.first_line()) text_ = fmt::format("{}\n", fmt::join(fields_, ","));
}

bool Writer::is_own_first_line(std::string_view line) const {
    take(line, "\uFEFF");
    take_while(line, is_blank);
    if (format_ == Format::csv) return line == fmt::format("{}", fmt::join(fields_, ","));
    if (format_ == Format::table) {
        std::vector<std::string_view> headings = items_of(line, ' ');
        std::erase(headings, "");
        return std::ranges::equal(headings, fields_);
    }
    for (char before = '{'; const std::string& field : fields_) {
        const std::size_t start = line.find(fmt::format("{}\"{}\":", std::exchange(before, ','), field));
        if (start == std::string_view::npos) return false;
        line.remove_prefix(start);
    }
    return true;
}

void Writer::add(const std::vector<Cell>& record) {
    ++records_;
    if (format_ == Format::csv) return add_csv(record);
    if (format_ != Format::table) return add_json(record);
    for (std::size_t i = 0; i < record.size(); ++i) {
        columns_[i].push_back(printable(record[i].shown()));
        if (record[i].kind == Cell::Kind::number) is_numeric_[i] = true;
        page_bytes_ += sizeof(std::string) + columns_[i].back().size();
    }
    if (page_bytes_ >= most_in_memory) lay_out_table();
}

void Writer::add_card(const Card& card) {
    if (std::exchange(follows_card_, true)) end_line();
    for (const auto& [name, cell] : card) {
        text_ += fmt::format("{:<16}{}", name, printable(cell.shown()));
        end_line();
    }
}

void Writer::add_csv(const std::vector<Cell>& record) {
    for (std::size_t i = 0; i < record.size(); ++i) text_.append(i == 0 ? "" : ",").append(csv_field(record[i]));
    end_line();
}

void Writer::add_json(const std::vector<Cell>& record) {
    if (format_ == Format::json) text_ += records_ == 1 ? '[' : ',';
    for (std::size_t i = 0; i < record.size(); ++i)
        text_.append(i == 0 ? "{\"" : ",\"").append(fields_[i]).append("\":").append(record[i].json());
    text_ += '}';
    end_line();
}

void Writer::lay_out_table() {
    constexpr std::size_t widest_padded = 80; // One long path does not stretch every line.
    const bool is_first_page = widths_.empty();
    widths_.resize(fields_.size());
    if (std::exchange(follows_card_, false)) end_line();
    for (std::size_t i = 0; i < fields_.size(); ++i) {
        if (is_numeric_[i]) align_points(columns_[i]);
        if (is_first_page) columns_[i].emplace(columns_[i].begin(), fields_[i]);
        for (const std::string& text : columns_[i])
            if (const std::size_t width = display_width(text); width <= widest_padded)
                widths_[i] = std::max(widths_[i], width);
    }
    for (std::size_t row = 0; row < columns_.front().size(); ++row) {
        for (std::size_t i = 0; i < fields_.size(); ++i) {
            const std::string& text = columns_[i][row];
            const std::size_t padding = widths_[i] - std::min(widths_[i], display_width(text));
            text_.append(is_numeric_[i] ? padding : 0, ' ')
                .append(text)
                .append((is_numeric_[i] ? 0 : padding) + 2, ' ');
        }
        text_.erase(text_.find_last_not_of(' ') + 1);
        end_line();
    }
    for (auto& column : columns_) column.clear();
    page_bytes_ = 0;
}

void Writer::allow_output() {
    if (format_ == Format::parquet) return;
    holds_ = false;
    if (!held_) return;
    std::string block(most_in_memory, ' ');
    if (std::fseek(held_.get(), 0, SEEK_SET) != 0) fail_to_hold();
    while (std::feof(held_.get()) == 0) {
        const std::size_t size = std::fread(block.data(), 1, block.size(), held_.get());
        if (std::ferror(held_.get()) != 0) fail_to_hold();
        destination_->write({block.data(), size});
    }
    held_.reset();
}

void Writer::publish() {
    allow_output();
    if (page_bytes_ > 0) lay_out_table();
    written_ = records_;
    flush();
}

void Writer::finish(const ValueForms& forms) {
    if (format_ == Format::json) text_ += records_ == 0 ? "[]\n" : "]\n";
    publish();
    if (format_ == Format::parquet) write_parquet(held_.get(), fields_, forms, *destination_);
}

void Writer::end_line() {
    text_ += '\n';
    if (text_.size() >= (holds_ ? most_in_memory : std::size_t{BUFSIZ})) flush();
}

void Writer::flush() {
    if (holds_ && !held_) held_ = {std::tmpfile(), [](std::FILE* file) { return std::fclose(file); }};
    if (!holds_)
        destination_->write(text_);
    else if (!held_ || std::fwrite(text_.data(), 1, text_.size(), held_.get()) != text_.size())
        fail_to_hold();
    text_.clear();
}

} // namespace cli
