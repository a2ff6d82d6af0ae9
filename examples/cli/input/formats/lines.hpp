// Lines end in LF, CRLF or CR.
#pragma once

#include "input/bytes/file.hpp"
#include "input/bytes/source.hpp"

#include <cstddef>
#include <optional>
#include <string_view>

namespace cli {

/// Whether text that is still to come may belong to a line that is followed by this: it has no end, or half a CRLF.
[[nodiscard]] constexpr bool may_go_on(std::string_view after) { return after.empty() || after == "\r"; }

/// Takes the first line off `text`, and returns it without its end. Nothing if `text` is empty, or if more is to come
/// and the line may go on.
[[nodiscard]] std::optional<std::string_view> take_line(std::string_view& text, bool is_last);

/// The same from a buffer, which it refills: so nothing means the end. `line` is its number, for a message.
[[nodiscard]] std::optional<std::string_view> take_line(Buffer& text, const File& file, std::size_t line);

/// Throws `InputError` if a record of this many bytes is past the limit.
void check_record_size(std::size_t bytes, const File& file, std::size_t line);

/// The same for a record of this many columns.
void check_record_width(std::size_t columns, const File& file, std::size_t line);

} // namespace cli
