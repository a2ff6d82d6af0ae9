#include "input/formats/lines.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

/// Searches a piece at a time, so that a file with only one kind of line end is not searched whole for the other.
std::size_t line_length(std::string_view text) {
    constexpr std::size_t piece_size = 512;
    for (std::size_t start = 0; start < text.size(); start += piece_size) {
        const std::string_view piece = text.substr(start, piece_size);
        const std::size_t feed = piece.find('\n');
        const std::size_t end = std::min(feed, piece.substr(0, feed).find('\r'));
        if (end != std::string_view::npos) return start + end;
    }
    return text.size();
}

} // namespace

std::optional<std::string_view> take_line(std::string_view& text, bool is_last) {
    const std::string_view line = text.substr(0, line_length(text));
    if (text.empty() || (!is_last && may_go_on(text.substr(line.size())))) return std::nullopt;
    text.remove_prefix(line.size());
    take(text, "\r");
    take(text, "\n");
    return line;
}

std::optional<std::string_view> take_line(Buffer& text, const File& file, std::size_t line) {
    for (;; text.refill()) {
        std::string_view rest = text.unread();
        const std::optional<std::string_view> taken = take_line(rest, text.is_last());
        check_record_size(taken.value_or(rest).size(), file, line);
        text.take(text.unread().size() - rest.size());
        if (taken || text.is_last()) return taken;
    }
}

void check_record_size(std::size_t bytes, const File& file, std::size_t line) {
    if (bytes > limits::record_bytes)
        file.fail_at(
            line, fmt::format("the record is longer than {} MiB; is a quote left open?", limits::record_bytes >> 20U));
}

void check_record_width(std::size_t columns, const File& file, std::size_t line) {
    if (columns > limits::columns) file.fail_at(line, fmt::format("there are more than {} columns", limits::columns));
}

} // namespace cli
