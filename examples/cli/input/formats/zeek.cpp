// Zeek's logs: lines that start with # say how the others are written, and nothing is in quotes.
#include "base/text.hpp"
#include "input/formats/lines.hpp"
#include "input/formats/records.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

namespace cli {
namespace {

class ZeekReader final : public RecordReader {
public:
    ZeekReader(Buffer text, File& file) : text_(std::move(text)), file_(&file) { file.add_trait("a Zeek log"); }

    RawRecord next() override {
        while (const std::optional<std::string_view> line = take_line(text_, *file_, line_ + 1)) {
            ++line_;
            if (trimmed(*line).empty()) continue;
            if (line->starts_with('#')) {
                if (is_first_header(*line)) return {fields_, line_};
                continue;
            }
            if (header_.empty()) file_->fail_at(line_, "a row comes before #fields");
            split(*line);
            std::ranges::replace_if(fields_, [this](auto field) { return field == unset_ || field == empty_; }, "");
            return {fields_, line_};
        }
        return {};
    }

private:
    void split(std::string_view line) {
        check_record_width(static_cast<std::size_t>(std::ranges::count(line, separator_)) + 1, *file_, line_);
        fields_ = items_of(line, separator_);
        std::ranges::transform(fields_, fields_.begin(), trimmed);
    }

    /// Applies a line that starts with #. Returns true for the first #fields, whose names are then in `fields_`.
    bool is_first_header(std::string_view line) {
        unsigned char code = 0;
        if (take(line, "#separator \\x") &&
            std::from_chars(line.data(), line.data() + line.size(), code, 16).ec == std::errc{})
            separator_ = static_cast<char>(code);
        split(line);
        if (fields_.size() < 2) return false;
        if (fields_[0] == "#unset_field") unset_ = fields_[1];
        if (fields_[0] == "#empty_field") empty_ = fields_[1];
        if (fields_[0] != "#fields" || line == header_) return false;
        if (!header_.empty()) file_->fail_at(line_, "another header starts here; give the logs as files of their own");
        header_ = line;
        fields_.erase(fields_.begin());
        return true;
    }

    Buffer text_;
    File* file_;
    std::size_t line_ = 0;
    char separator_ = '\t';
    std::string unset_ = "-";
    std::string empty_ = "(empty)";
    std::string header_;
    std::vector<std::string_view> fields_;
};

} // namespace

std::unique_ptr<RecordReader> read_zeek_log(Buffer text, File& file) {
    return std::make_unique<ZeekReader>(std::move(text), file);
}

} // namespace cli
