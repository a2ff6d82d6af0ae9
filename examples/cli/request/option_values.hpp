// Parsers for the values of options. They throw `BadValue`.
#pragma once

#include "request/request.hpp"

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace cli {

[[nodiscard]] std::size_t index_among(std::span<const std::string_view> names, std::string_view text);
[[nodiscard]] std::size_t parse_count(std::string_view text, std::size_t least, std::string_view reason);

/// `names` are in the order of the values.
template <class Enum>
[[nodiscard]] auto one_of(std::span<const std::string_view> names) {
    return [names](std::string_view text) { return static_cast<Enum>(index_among(names, text)); };
}

[[nodiscard]] inline auto at_least(std::size_t least, std::string_view reason = {}) {
    return [=](std::string_view text) { return parse_count(text, least, reason); };
}

/// Whether a value is @FILE, and not an @ written twice.
[[nodiscard]] inline bool names_list(std::string_view text) { return text.starts_with('@') && !text.starts_with("@@"); }

/// The policies' names, and then the other names of `proportional`.
[[nodiscard]] std::vector<std::string_view> policy_spellings();
[[nodiscard]] Policy parse_policy(std::string_view text);

[[nodiscard]] double parse_fraction(const std::string& text);
[[nodiscard]] std::size_t parse_size(const std::string& text);
[[nodiscard]] Part parse_part(const std::string& text);
[[nodiscard]] int parse_decimals(const std::string& text);
[[nodiscard]] std::vector<TimeUnit> parse_time_units(const std::string& text);
[[nodiscard]] char parse_delimiter(const std::string& text);
[[nodiscard]] std::string parse_comment(const std::string& text);
[[nodiscard]] std::string valid_amount(const std::string& text);
[[nodiscard]] std::string valid_encoding(const std::string& text);
[[nodiscard]] std::string not_empty(const std::string& text);

} // namespace cli
