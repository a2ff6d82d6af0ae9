#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace cli {

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Without spaces and tabs at either end.
[[nodiscard]] constexpr std::string_view trimmed(std::string_view text) {
    while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
    while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
    return text;
}

[[nodiscard]] constexpr std::string_view without_byte_order_mark(std::string_view text) {
    return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

[[nodiscard]] std::string lower_case(std::string_view text);

[[nodiscard]] bool is_utf8(std::string_view text);

/// For a terminal: control characters, those that turn the direction of writing and stray bytes become escapes.
[[nodiscard]] std::string printable(std::string_view text);

/// For a message: printable, in quotes, and cut short if long.
[[nodiscard]] std::string quote(std::string_view text);

/// A JSON string, with the same characters escaped as `printable` does. `text` is UTF-8.
[[nodiscard]] std::string json_string(std::string_view text);

/// The columns that printable text takes in a terminal.
[[nodiscard]] std::size_t display_width(std::string_view text);

/// The fewest insertions, deletions and substitutions that turn one text into the other.
[[nodiscard]] std::size_t edit_distance(std::string_view a, std::string_view b);

/// "1 row", "2 rows".
[[nodiscard]] std::string counted(std::size_t count, std::string_view one, std::string_view many);

/// "12.5 MiB".
[[nodiscard]] std::string bytes_text(std::size_t bytes);

} // namespace cli
