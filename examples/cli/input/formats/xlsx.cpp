// A sheet of an Excel workbook, where the build has Expat.
#include "input/formats/records.hpp"

#ifdef TINPROV_HAS_EXPAT
#include "base/decimal.hpp"
#include "input/formats/lines.hpp"
#include "input/formats/workbook.hpp"

#include <deque>
#include <utility>

namespace cli {
namespace {

struct SheetRow {
    std::size_t number = 0;
    std::vector<std::string> texts;
    std::vector<bool> is_number;

    [[nodiscard]] std::size_t filled() const {
        return texts.size() - static_cast<std::size_t>(std::ranges::count(texts, ""));
    }
};

/// Excel shows 15 digits of a number, and stores 17: 1234.56 as 1234.5599999999999.
std::string number_text(const std::string& stored) {
    const std::optional<Decimal> number = parse_decimal(stored);
    if (!number || number->digits() <= 15 || std::ranges::all_of(stored, is_digit)) return stored;
    return fmt::format("{:.15g}", std::strtod(stored.c_str(), nullptr));
}

/// The column of a reference such as "AB7", from 0. Only four letters count, which is enough to exceed the limit.
std::size_t column_of(std::string_view reference) {
    std::size_t column = 0;
    for (const char c : take_while(reference, is_upper).substr(0, 4))
        column = (26 * column) + static_cast<std::size_t>(c - 'A' + 1);
    return column - 1;
}

class XlsxReader final : public RecordReader {
public:
    XlsxReader(Buffer bytes, File& file, const Dialect& dialect, const Expectation& expected)
        : file_(&file), book_(file.gather(std::move(bytes)), file), xml_(book_.zip(), book_.choose_sheet(), file) {
        constexpr std::size_t sampled = 50;
        file.count_rows();
        while (ahead_.size() < sampled && read_row())
            if (ahead_.back().number <= dialect.skip_lines.value_or(0)) ahead_.pop_back();
        if (ahead_.empty()) return;
        const std::set<std::string> keys = expected.keys();
        if (!dialect.skip_lines) pass_over_titles(keys);
        for (const SheetRow& row : ahead_) width_ = std::max(width_, row.texts.size());
        if (matches(ahead_.front(), keys) < 2)
            first_record_ = has_values(ahead_.front()) ? FirstRecord::data : FirstRecord::likely_header;
    }

    [[nodiscard]] FirstRecord first_record() const override { return first_record_; }
    [[nodiscard]] std::pair<std::size_t, std::size_t> usual_widths() const override { return {width_, 0}; }

    [[nodiscard]] ValueType type_of(std::size_t column) const override {
        return column < row_.is_number.size() && row_.is_number[column] ? ValueType::number : ValueType::text;
    }

    RawRecord next() override {
        if (ahead_.empty() && !read_row()) return {};
        row_ = std::move(ahead_.front());
        ahead_.pop_front();
        fields_.assign(row_.texts.begin(), row_.texts.end());
        fields_.resize(width_);
        return {fields_, row_.number};
    }

private:
    static std::size_t matches(const SheetRow& row, const std::set<std::string>& keys) {
        return static_cast<std::size_t>(std::ranges::count_if(
            row.texts, [&](const std::string& text) { return keys.contains(heading_key(text)); }));
    }

    static bool has_values(const SheetRow& row) { return std::ranges::count(row.is_number, true) > 0; }

    /// The table starts at the row with most expected headings, or else at the first that is more than half full.
    void pass_over_titles(const std::set<std::string>& keys) {
        const auto rank = [&](const SheetRow& row) { return has_values(row) ? 0 : matches(row, keys); };
        const std::size_t fullest = std::ranges::max_element(ahead_, {}, &SheetRow::filled)->filled();
        auto start = std::ranges::max_element(ahead_, {}, rank);
        if (rank(*start) < 2)
            start = std::ranges::find_if(ahead_, [&](const SheetRow& row) { return 2 * row.filled() > fullest; });
        if (start != ahead_.begin())
            file_->add_guess(fmt::format("the table starts on row {}", start->number), "--skip-lines");
        ahead_.erase(ahead_.begin(), start);
    }

    /// Adds the next row that has anything in it to those ahead. False at the end.
    bool read_row() {
        SheetRow row;
        for (std::size_t column = 0, bytes = 0; const std::optional<XmlTag> tag = xml_.next();) {
            if (tag->opens("row")) {
                row.number = number_ = as_position((*tag)["r"]).value_or(number_ + 1);
                column = 0;
            } else if (tag->opens("c")) {
                if (const std::string reference = (*tag)["r"]; !reference.empty()) column = column_of(reference);
                bytes += read_cell(*tag, column++, row);
                check_record_size(bytes, *file_, number_);
            } else if (tag->ends("row") && !row.texts.empty()) {
                ahead_.push_back(std::move(row));
                return true;
            }
        }
        return false;
    }

    /// Returns the size of its text. A formula gives the result that was saved with it.
    std::size_t read_cell(const XmlTag& cell, std::size_t column, SheetRow& row) {
        std::string text;
        for (auto tag = xml_.next(); tag && !tag->ends("c"); tag = xml_.next()) {
            if (tag->ends("v")) text = std::move(tag->text);
            if (tag->opens("is")) text = book_.read_text(xml_, "is");
        }
        if (text.empty()) return 0;
        if (column >= limits::columns)
            file_->fail_at(number_, fmt::format("there are more than {} columns", limits::columns));
        const std::string type = cell["t"];
        const bool is_number = type.empty() || type == "n";
        if (type == "s") text = book_.string(text);
        if (type == "b") text = text == "0" ? "false" : "true";
        if (is_number) text = book_.shows_date(cell["s"]) ? book_.date_text(text) : number_text(text);
        if (trimmed(text).empty()) return 0;
        row.texts.resize(std::max(row.texts.size(), column + 1));
        row.is_number.resize(row.texts.size());
        row.texts[column] = trimmed(text);
        row.is_number[column] = is_number;
        return text.size();
    }

    File* file_;
    Workbook book_;
    XmlPart xml_;
    std::size_t number_ = 0; // Of the last row met.
    std::deque<SheetRow> ahead_;
    std::size_t width_ = 0;
    FirstRecord first_record_ = FirstRecord::header;
    SheetRow row_;
    std::vector<std::string_view> fields_;
};

} // namespace

std::unique_ptr<RecordReader> read_workbook(Buffer bytes, File& file, const Dialect& dialect,
                                            const Expectation& expected) {
    return std::make_unique<XlsxReader>(std::move(bytes), file, dialect, expected);
}

} // namespace cli
#else
// NOLINTNEXTLINE(performance-unnecessary-value-param): as the other definition takes it.
std::unique_ptr<cli::RecordReader> cli::read_workbook(Buffer /*bytes*/, File& file, const Dialect& /*dialect*/,
                                                      const Expectation& /*expected*/) {
    file.fail(
        "is a workbook, and this build has no Expat; save it as CSV, or install Expat (libexpat1-dev) and build again");
}
#endif
