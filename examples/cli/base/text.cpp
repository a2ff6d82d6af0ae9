#include "base/text.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

namespace cli {
namespace {

/// One UTF-8 character, or one byte that starts none.
struct Character {
    std::string_view bytes;
    std::uint32_t code;
    bool is_valid;
};

const utf8proc_uint8_t* bytes_of(std::string_view text) { return std::bit_cast<const utf8proc_uint8_t*>(text.data()); }

Character first_character(std::string_view text) {
    utf8proc_int32_t code = 0;
    const utf8proc_ssize_t length = utf8proc_iterate(bytes_of(text), std::ssize(text), &code);
    if (length < 0) return {text.substr(0, 1), static_cast<unsigned char>(text.front()), false};
    return {text.substr(0, static_cast<std::size_t>(length)), static_cast<std::uint32_t>(code), true};
}

void for_each_character(std::string_view text, auto visit) {
    while (!text.empty()) {
        const Character character = first_character(text);
        visit(character);
        text.remove_prefix(character.bytes.size());
    }
}

using Range = std::pair<std::uint32_t, std::uint32_t>;

template <std::size_t N>
bool is_among(const std::array<Range, N>& ranges, std::uint32_t code) {
    return std::ranges::any_of(ranges, [code](Range range) { return code >= range.first && code <= range.second; });
}

void append_escaped(std::string& out, const Character& c) {
    constexpr std::array controls{Range{0, 0x1F}, Range{0x7F, 0x9F}, Range{0x2028, 0x202E}, Range{0x2066, 0x2069}};
    constexpr std::string_view spelled = "\n\r\t";
    if (!c.is_valid)
        out += fmt::format("\\x{:02x}", c.code);
    else if (!is_among(controls, c.code))
        out += c.bytes;
    else if (const std::size_t at = spelled.find(c.bytes); at != std::string_view::npos)
        out += {'\\', std::string_view("nrt")[at]};
    else
        out += fmt::format("\\u{:04x}", c.code);
}

// The last five are a no-break space, a thin one, a narrow no-break one, one of no width, and the byte-order mark.
constexpr std::array<std::string_view, 9> spaces{" ",      "\t",     "\r",     "\n",    "\u00A0",
                                                 "\u2009", "\u202F", "\u200B", "\uFEFF"};

} // namespace

bool take_space(std::string_view& text) {
    return std::ranges::any_of(spaces, [&](std::string_view space) { return take(text, space); });
}

std::string_view without_outer_spaces(std::string_view text) {
    while (take_space(text)) {
    }
    for (;;) {
        const auto* const last = std::ranges::find_if(spaces, [&](auto space) { return text.ends_with(space); });
        if (last == spaces.end()) return text;
        text.remove_suffix(last->size());
    }
}

std::vector<std::string_view> items_of(std::string_view list, char separator) {
    std::vector<std::string_view> items;
    for (; !list.empty(); take(list, {&separator, 1}))
        items.push_back(take_while(list, [separator](char c) { return c != separator; }));
    return items;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = to_lower(c);
    return lower;
}

bool equal_but_for_case(std::string_view a, std::string_view b) {
    return std::ranges::equal(a, b, [](char x, char y) { return to_lower(x) == to_lower(y); });
}

bool is_hex(std::string_view text) {
    return (take(text, "0x") || take(text, "0X")) && !text.empty() && std::ranges::all_of(text, is_hex_digit);
}

std::size_t ascii_length(std::string_view text) {
    constexpr std::size_t step = 16;
    const auto is_ascii_at = [&](std::size_t at) {
        std::array<std::uint64_t, 2> words{};
        std::memcpy(words.data(), text.data() + at, step);
        return ((words[0] | words[1]) & 0x8080'8080'8080'8080U) == 0;
    };
    std::size_t length = 0;
    while (length + step <= text.size() && is_ascii_at(length)) length += step;
    if (length > 0 && length + step > text.size() && is_ascii_at(text.size() - step)) return text.size();
    while (length < text.size() && static_cast<signed char>(text[length]) >= 0) ++length;
    return length;
}

bool is_utf8(std::string_view text) {
    if (ascii_length(text) == text.size()) return true;
    bool valid = true;
    for_each_character(text, [&](const Character& c) { valid = valid && c.is_valid; });
    return valid;
}

bool shows_utf8(std::string_view text) {
    for (text.remove_prefix(ascii_length(text)); !text.empty(); text.remove_prefix(1 + ascii_length(text.substr(1))))
        if (first_character(text).is_valid) return true;
    return false;
}

std::string printable(std::string_view text) {
    std::string out;
    for_each_character(text, [&](const Character& c) { append_escaped(out, c); });
    return out;
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 100;
    return fmt::format("\"{}{}\"", printable(text.substr(0, longest)), text.size() > longest ? "..." : "");
}

std::string shell_word(std::string_view text) {
    const auto is_plain = [](char c) {
        return is_letter(c) || is_digit(c) || std::string_view("_-+=/.,:@%").find(c) != std::string_view::npos;
    };
    if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
    std::string word = "'";
    for (const char c : printable(text)) word += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
    return word + '\'';
}

std::string json_string(std::string_view text) {
    std::string out = "\"";
    for_each_character(text, [&](const Character& c) {
        if (c.code == '"' || c.code == '\\') out += '\\';
        append_escaped(out, c);
    });
    return out + '"';
}

std::size_t display_width(std::string_view text) {
    if (ascii_length(text) == text.size()) return text.size();
    int width = 0;
    for_each_character(text,
                       [&](const Character& c) { width += utf8proc_charwidth(static_cast<utf8proc_int32_t>(c.code)); });
    return static_cast<std::size_t>(width);
}

std::string composed(std::string_view text) {
    utf8proc_uint8_t* result = nullptr;
    const utf8proc_ssize_t length = utf8proc_map(bytes_of(text), std::ssize(text), &result, UTF8PROC_COMPOSE);
    const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
    return length < 0 ? std::string(text) : std::string(result, result + length);
}

std::size_t edit_distance(std::string_view a, std::string_view b, std::size_t most) {
    if (a.size() > b.size() + most || b.size() > a.size() + most) return most + 1;
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (const char c : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)});
            diagonal = std::exchange(row[j], best);
        }
        if (std::ranges::min(row) > most) return most + 1;
    }
    return row.back();
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
    return fmt::format("{} {}", count, count == 1 ? one : many);
}

std::string seconds_text(std::chrono::duration<double> span) { return fmt::format("{:.3f} s", span.count()); }

std::string bytes_text(std::size_t bytes) {
    constexpr std::array units{"KiB", "MiB", "GiB", "TiB"};
    double size = static_cast<double>(bytes) / 1024;
    std::size_t unit = 0;
    for (; size >= 1024 && unit + 1 < units.size(); ++unit) size /= 1024;
    return fmt::format("{:.1f} {}", size, units.at(unit));
}

} // namespace cli
