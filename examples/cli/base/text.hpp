#pragma once

#include "base/digits.hpp"

#include <chrono>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

[[nodiscard]] constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
[[nodiscard]] constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
[[nodiscard]] constexpr char to_lower(char c) { return is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c; }
[[nodiscard]] constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }
[[nodiscard]] constexpr bool is_hex_digit(char c) { return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'f'); }

/// Removes `prefix`, if `text` starts with it.
constexpr bool take(std::string_view& text, std::string_view prefix) {
    const bool found = text.starts_with(prefix);
    if (found) text.remove_prefix(prefix.size());
    return found;
}

/// Removes the leading characters that match, and returns them.
constexpr std::string_view take_while(std::string_view& text, std::predicate<char> auto matches) {
    std::size_t count = 0;
    while (count < text.size() && matches(text[count])) ++count;
    const std::string_view taken = text.substr(0, count);
    text.remove_prefix(count);
    return taken;
}

/// Removes one space of any width, a tab, a line end or a byte-order mark.
bool take_space(std::string_view& text);

[[nodiscard]] std::string_view without_outer_spaces(std::string_view text);

/// Without what `take_space` takes at either end.
[[nodiscard]] inline std::string_view trimmed(std::string_view text) {
    const auto is_visible_ascii = [](char c) { return static_cast<signed char>(c) > ' '; };
    if (text.empty() || (is_visible_ascii(text.front()) && is_visible_ascii(text.back()))) return text;
    return without_outer_spaces(text);
}

/// The parts of `list` between its separators.
[[nodiscard]] std::vector<std::string_view> items_of(std::string_view list, char separator);

[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] bool equal_but_for_case(std::string_view a, std::string_view b);

/// 0x and hexadecimal digits.
[[nodiscard]] bool is_hex(std::string_view text);

/// Equal, or one 0x address in two letter cases.
[[nodiscard]] inline bool is_same_name(std::string_view a, std::string_view b) {
    return a == b || (equal_but_for_case(a, b) && is_hex(a));
}

/// The length of the ASCII that `text` starts with.
[[nodiscard]] std::size_t ascii_length(std::string_view text);

[[nodiscard]] bool is_utf8(std::string_view text);

/// Whether any bytes form a UTF-8 character beyond ASCII, which in another encoding they rarely do.
[[nodiscard]] bool shows_utf8(std::string_view text);

/// For a terminal: control characters, those that turn the direction of writing and stray bytes become escapes.
[[nodiscard]] std::string printable(std::string_view text);

/// For a message: printable, in quotes, and cut short if long.
[[nodiscard]] std::string quote(std::string_view text);

/// For a message: printable, and in single quotes if a shell needs them.
[[nodiscard]] std::string shell_word(std::string_view text);

/// A JSON string, with the same characters escaped as `printable` does. `text` is UTF-8.
[[nodiscard]] std::string json_string(std::string_view text);

/// The columns that printable text takes in a terminal.
[[nodiscard]] std::size_t display_width(std::string_view text);

/// In Unicode's form NFC, where a letter and its accent are one character.
[[nodiscard]] std::string composed(std::string_view text);

/// The fewest insertions, deletions and substitutions that turn one text into the other, or any number above `most`
/// if it takes more.
[[nodiscard]] std::size_t edit_distance(std::string_view a, std::string_view b, std::size_t most);

/// "1 row", "2 rows".
[[nodiscard]] std::string counted(std::size_t count, std::string_view one, std::string_view many);

/// "1.250 s".
[[nodiscard]] std::string seconds_text(std::chrono::duration<double> span);

/// "12.5 MiB".
[[nodiscard]] std::string bytes_text(std::size_t bytes);

} // namespace cli
