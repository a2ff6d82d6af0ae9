#include "input/bytes/encoding.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace cli {
namespace {

using namespace std::string_view_literals;
using Converter = std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)>;

Converter converter_from(const std::string& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    return {std::bit_cast<std::intptr_t>(converter) == -1 ? nullptr : converter, iconv_close};
}

/// What a byte-order mark says, or the zeros beside the first two characters. Empty for none.
std::string evident_encoding(std::string_view start) {
    constexpr std::array marks{std::pair("\xEF\xBB\xBF"sv, "UTF-8"), std::pair("\xFF\xFE\0\0"sv, "UTF-32LE"),
                               std::pair("\0\0\xFE\xFF"sv, "UTF-32BE"), std::pair("\xFF\xFE"sv, "UTF-16LE"),
                               std::pair("\xFE\xFF"sv, "UTF-16BE")};
    for (const auto& [mark, encoding] : marks)
        if (start.starts_with(mark)) return encoding;
    if (start.size() < 4 || (start[0] == 0) == (start[1] == 0)) return {};
    if (start[1] == 0 && start[3] == 0 && start[2] != 0) return "UTF-16LE";
    return start[0] == 0 && start[2] == 0 && start[3] != 0 ? "UTF-16BE" : "";
}

/// With no encoding given it passes ASCII on, and decides at the first other byte, from the text that follows.
class Decoder final : public Source {
public:
    Decoder(Buffer bytes, const std::string& encoding, File& file) : bytes_(std::move(bytes)), file_(&file) {
        if (!encoding.empty()) use(encoding);
    }

    std::size_t read(std::span<char> room) override {
        for (;;) {
            if (bytes_.unread().empty() && !bytes_.refill()) return flush(room);
            if (const std::size_t count = converter_ ? convert(room) : copy(room); count > 0) return count;
        }
    }

    [[nodiscard]] bool is_ready(std::chrono::milliseconds patience) const override { return bytes_.is_ready(patience); }

private:
    void use(const std::string& encoding) {
        encoding_ = encoding;
        converter_ = converter_from(encoding);
        if (!converter_) file_->fail(fmt::format("is {}, which this system's iconv cannot convert", encoding));
    }

    std::size_t copy(std::span<char> room) {
        std::string_view text = bytes_.unread().substr(0, room.size());
        if (encoding_.empty()) text = text.substr(0, ascii_length(text));
        if (text.empty()) {
            decide();
            return 0;
        }
        text.copy(room.data(), text.size());
        take(text.size());
        return text.size();
    }

    void decide() {
        if (bytes_.unread().size() < 4 && !bytes_.unread().ends_with('\n')) bytes_.refill(); // Half a character.
        bytes_.top_up();
        encoding_ = "UTF-8";
        if (shows_utf8(bytes_.unread())) return;
        use("Windows-1252");
        is_guess_ = true;
        file_->add_guess("text in Windows-1252", "--encoding");
    }

    std::size_t convert(std::span<char> room) {
        const std::string_view text = bytes_.unread();
        if (is_guess_ && shows_utf8(text.substr(0, room.size())))
            file_->fail("starts as Windows-1252 and goes on as UTF-8; say which it is with --encoding");
        auto* in = std::bit_cast<char*>(text.data()); // iconv only reads it.
        char* out = room.data();
        std::size_t in_left = text.size();
        std::size_t out_left = room.size();
        const bool stopped = iconv(converter_.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
        const int reason = stopped ? errno : 0;
        take(text.size() - in_left);
        if (reason == EILSEQ || (reason == EINVAL && !bytes_.refill()))
            file_->fail(fmt::format("is not {} at byte {}; name its encoding with --encoding", encoding_, done_ + 1));
        return room.size() - out_left;
    }

    /// Some converters hold a letter back, in case an accent follows it.
    std::size_t flush(std::span<char> room) {
        char* out = room.data();
        std::size_t out_left = room.size();
        if (converter_) iconv(converter_.get(), nullptr, nullptr, &out, &out_left);
        return room.size() - out_left;
    }

    void take(std::size_t count) {
        bytes_.take(count);
        done_ += count;
    }

    Buffer bytes_;
    File* file_;
    std::string encoding_; // Empty while undecided.
    Converter converter_{nullptr, iconv_close};
    bool is_guess_ = false;
    std::size_t done_ = 0;
};

} // namespace

Buffer decoded(Buffer bytes, const std::string& encoding, File& file) {
    const std::string known = encoding.empty() ? evident_encoding(bytes.unread()) : encoding;
    if (!known.empty()) file.add_trait(known);
    if (!equal_but_for_case(known, "UTF-8") && !equal_but_for_case(known, "UTF8")) {
        if (known.empty() && bytes.unread().substr(0, 1024).find('\0') != std::string_view::npos)
            file.fail("is not text; tinprov reads delimited text, JSON, Parquet and xlsx");
        bytes = Buffer(std::make_unique<Decoder>(std::move(bytes), known, file));
    }
    if (constexpr std::string_view mark = "\uFEFF"; bytes.unread().starts_with(mark)) bytes.take(mark.size());
    return bytes;
}

bool is_encoding(const std::string& name) {
    // After a slash, iconv takes orders to drop or replace characters.
    return !name.empty() && name.find('/') == std::string::npos && converter_from(name) != nullptr;
}

} // namespace cli
