#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/byte_source.hpp"
#include "input/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace cli {
namespace {

constexpr std::size_t first_buffer = std::size_t{1} << 18U;
constexpr std::size_t longest_record = std::size_t{1} << 24U;

constexpr bool ends_line(char c) { return c == '\n' || c == '\r'; }
constexpr bool ends_field(char c) { return c == ',' || ends_line(c); }

/// Splits records in a buffer that holds at least one whole. A record that the buffer cuts is split again after a
/// refill, so the buffer is not written to until the record is known to be complete.
class CsvReader final : public RecordReader {
public:
    explicit CsvReader(const std::string& path) : source_(path), buffer_(first_buffer) {
        refill();
        refuse_other_formats();
        unread_ = without_byte_order_mark(unread_);
    }

    [[nodiscard]] const std::string& name() const override { return source_.name(); }

    Record next() override {
        while (!unread_.empty() || !at_end_) {
            const std::size_t line = line_;
            if (!split_record())
                refill();
            else if (!std::ranges::all_of(fields_, &std::string_view::empty))
                return {fields_, line};
        }
        return {};
    }

private:
    [[noreturn]] void fail(std::string_view problem) const {
        throw InputError(fmt::format("{}, line {}, column {}: {}", name(), line_, fields_.size() + 1, problem));
    }

    void refuse_other_formats() const {
        using Signature = std::pair<std::string_view, std::string_view>;
        constexpr std::string_view utf16 = "is UTF-16; convert it with iconv -f UTF-16 -t UTF-8";
        constexpr std::array signatures{
            Signature{"\x1F\x8B", "is compressed; pipe it in through zcat, with - for the file"},
            Signature{"\x28\xB5\x2F\xFD", "is compressed; pipe it in through zstdcat, with - for the file"},
            Signature{"PK\x03\x04", "is a zip archive or a workbook; unpack it or save it as CSV"},
            Signature{"PAR1\x15", "is Parquet; export it as CSV"},
            Signature{"\xFF\xFE", utf16},
            Signature{"\xFE\xFF", utf16}};
        for (const auto& [start, problem] : signatures)
            if (unread_.starts_with(start)) throw InputError(fmt::format("{} {}", name(), problem));
    }

    void refill() {
        const std::size_t kept = unread_.size();
        if (kept >= longest_record) fail("the record is longer than 16 MiB; is a quote left open?");
        if (kept == buffer_.size())
            buffer_.resize(2 * kept);
        else
            std::ranges::copy(unread_, buffer_.begin());
        unread_ = {buffer_.data(), kept + source_.read(std::span(buffer_).subspan(kept))};
        at_end_ = unread_.size() < buffer_.size();
    }

    /// False if the buffer ends before the record does.
    bool split_record() {
        fields_.clear();
        quoted_.clear();
        std::string_view rest = unread_;
        for (bool more = true; more;) {
            if (!split_field(rest) || (rest.size() < 2 && !at_end_)) return false; // The LF of a CRLF may be to come.
            more = rest.starts_with(',');
            rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest.size()));
        }
        unread_ = rest;
        ++line_;
        for (const std::size_t index : quoted_) unquote(fields_[index]);
        return true;
    }

    /// Takes a field off `rest`, up to what ends it.
    bool split_field(std::string_view& rest) {
        const auto plain_length = [&] {
            return static_cast<std::size_t>(std::ranges::find_if(rest, ends_field) - rest.begin());
        };
        std::size_t length = plain_length();
        std::string_view field = trimmed(rest.substr(0, length));
        if (field.starts_with('"')) {
            rest.remove_prefix(rest.find('"') + 1);
            std::size_t close = rest.find('"');
            while (close != std::string_view::npos && rest.substr(close).starts_with("\"\""))
                close = rest.find('"', close + 2);
            if (close == std::string_view::npos && !at_end_) return false;
            if (close == std::string_view::npos) fail(fmt::format("the quote before {} is never closed", quote(rest)));
            field = rest.substr(0, close);
            rest.remove_prefix(close + 1);
            length = plain_length();
            if (const std::string_view after = trimmed(rest.substr(0, length)); !after.empty())
                fail(fmt::format(
                    "{} follows the quoted {}; separate columns with commas, and write a quote inside one twice",
                    quote(after), quote(field)));
            quoted_.push_back(fields_.size());
        }
        rest.remove_prefix(length);
        fields_.push_back(field);
        return true;
    }

    /// Turns "" into " in place, and counts the lines that the field spans.
    void unquote(std::string_view& field) {
        const std::span<char> out = std::span(buffer_).subspan(static_cast<std::size_t>(field.data() - buffer_.data()));
        std::size_t size = 0;
        for (std::size_t i = 0; i < field.size(); i += field[i] == '"' ? 2U : 1U) {
            if (ends_line(field[i]) && !field.substr(i).starts_with("\r\n")) ++line_;
            out[size++] = field[i];
        }
        field = trimmed(field.substr(0, size));
    }

    ByteSource source_;
    std::vector<char> buffer_;
    std::string_view unread_;
    bool at_end_ = false; // Nothing follows `unread_`.
    std::size_t line_ = 1;
    std::vector<std::string_view> fields_;
    std::vector<std::size_t> quoted_; // Indexes into `fields_`.
};

} // namespace

std::unique_ptr<RecordReader> read_csv(const std::string& path) { return std::make_unique<CsvReader>(path); }

} // namespace cli
