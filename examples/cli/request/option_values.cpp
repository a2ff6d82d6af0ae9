#include "request/option_values.hpp"

#include "base/decimal.hpp"
#include "base/errors.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/bytes/encoding.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

namespace cli {

std::size_t index_among(std::span<const std::string_view> names, std::string_view text) {
    const auto found = std::ranges::find(names, lower_case(text));
    if (found == names.end()) throw BadValue(fmt::format("is not one of {}", fmt::join(names, ", ")));
    return static_cast<std::size_t>(found - names.begin());
}

std::size_t parse_count(std::string_view text, std::size_t least, std::string_view reason) {
    const std::optional<Decimal> number = parse_decimal(text);
    if (!number || number->decimals() > 0) throw BadValue("is not a whole number");
    if (number->whole_digits() > 18) throw BadValue("is too large");
    if (number->negative || number->units<std::size_t>(0) < least)
        throw BadValue(fmt::format("must be at least {}{}", least, reason));
    return number->units<std::size_t>(0);
}

std::vector<std::string_view> policy_spellings() {
    std::vector<std::string_view> names(policy_names.begin(), policy_names.end());
    names.insert(names.end(), {"pro-rata", "haircut"});
    return names;
}

Policy parse_policy(std::string_view text) {
    const std::size_t index = index_among(policy_spellings(), text);
    return index < policy_names.size() ? static_cast<Policy>(index) : Policy::proportional;
}

double parse_fraction(const std::string& text) {
    const double fraction = parse_decimal(text) ? std::strtod(text.c_str(), nullptr) : 0;
    if (fraction <= 0 || fraction >= 1)
        throw BadValue(
            "must lie strictly between 0 and 1: it is the part of the budget that stays when it is exceeded");
    return fraction;
}

std::size_t parse_size(const std::string& text) {
    constexpr std::array<std::string_view, 5> prefixes{"", "k", "m", "g", "t"};
    const std::size_t digits = text.find_first_not_of("0123456789.");
    const std::string unit = lower_case(trimmed(std::string_view(text).substr(std::min(digits, text.size()))));
    double bytes = parse_decimal(std::string_view(text).substr(0, digits)) ? std::strtod(text.c_str(), nullptr) : 0;
    for (const std::string_view prefix : prefixes) {
        const bool is_unit =
            unit == prefix || unit == fmt::format("{}b", prefix) || unit == fmt::format("{}ib", prefix);
        if (is_unit && bytes >= 1 && bytes < 0x1p63) return static_cast<std::size_t>(bytes);
        bytes *= 1024;
    }
    throw BadValue("is not a size such as 500M or 8G");
}

Part parse_part(const std::string& text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos) throw BadValue("is not a part such as 2/8");
    const std::size_t index = parse_count(text.substr(0, slash), 1, ", as shards count from 1");
    const std::size_t count = parse_count(text.substr(slash + 1), 1, "");
    if (index > count || !std::in_range<std::uint32_t>(count)) throw BadValue("is not one of 1/N to N/N");
    return {static_cast<std::uint32_t>(index - 1), static_cast<std::uint32_t>(count)};
}

std::string valid_amount(const std::string& text) {
    if (parse_decimal(text).value_or(Decimal{}).negative) throw BadValue("is negative, which no balance is");
    std::ignore = parse_amount(text);
    return text;
}

std::string not_empty(const std::string& text) {
    if (text.empty()) throw BadValue("is empty");
    return text;
}

int parse_decimals(const std::string& text) {
    const std::size_t places = parse_count(text, 0, "");
    if (std::cmp_greater(places, limits::whole_digits))
        throw BadValue(fmt::format("is more than {}", limits::whole_digits));
    return static_cast<int>(places);
}

std::vector<TimeUnit> parse_time_units(const std::string& text) {
    if (text.empty()) throw BadValue("is empty");
    std::vector<TimeUnit> units;
    for (const std::string_view name : items_of(text, ','))
        units.push_back(one_of<TimeUnit>(time_unit_names)(trimmed(name)));
    return units;
}

char parse_delimiter(const std::string& text) {
    constexpr std::array names{std::pair("comma", ','), std::pair("semicolon", ';'), std::pair("tab", '\t'),
                               std::pair("\\t", '\t'),  std::pair("pipe", '|'),      std::pair("space", ' ')};
    for (const auto& [name, delimiter] : names)
        if (lower_case(text) == name) return delimiter;
    if (text.size() != 1 || ascii_length(text) != 1 || text.find_first_of("\"\r\n") == 0)
        throw BadValue("is not a delimiter; give one ASCII character, or comma, semicolon, tab, pipe or space");
    return text.front();
}

std::string parse_comment(const std::string& text) { return not_empty(text) == "none" ? "" : text; }

std::string valid_encoding(const std::string& text) {
    if (!is_encoding(text)) throw BadValue("is not an encoding that iconv -l lists");
    return text;
}

} // namespace cli
