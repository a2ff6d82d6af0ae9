#include "input/headings.hpp"

#include "base/text.hpp"
#include "input/values/numeral.hpp"

#include <algorithm>

namespace cli {

Headings::Headings(const TableReader& table) {
    for (std::size_t i = 0; i < table.width() && table.has_header(); ++i) {
        keys_.push_back(folded_key(table.heading(i)));
        bare_keys_.push_back(bare_key(table.heading(i)));
    }
}

std::vector<std::size_t> Headings::find_each(std::string_view keys) const {
    std::vector<std::size_t> columns;
    for (const std::string_view key : items_of(keys, ' ')) {
        const std::vector<std::string>& among = std::ranges::count(keys_, key) > 0 ? keys_ : bare_keys_;
        if (const auto found = std::ranges::find(among, key); !key.empty() && found != among.end())
            columns.push_back(static_cast<std::size_t>(found - among.begin()));
    }
    return columns;
}

std::optional<std::size_t> Headings::find(std::string_view keys) const {
    const std::vector<std::size_t> columns = find_each(keys);
    return columns.empty() ? std::nullopt : std::optional(columns.front());
}

bool Headings::has_all(std::string_view keys) const { return find_each(keys).size() == items_of(keys, ' ').size(); }

std::vector<std::size_t> columns_with_keys(std::span<const std::string> keys, std::string_view wanted) {
    std::vector<std::size_t> columns;
    for (const std::string_view key : items_of(wanted, ' '))
        for (std::size_t i = 0; i < keys.size(); ++i)
            if (keys[i] == key) columns.push_back(i);
    return columns;
}

std::string_view unit_in_heading(std::string_view heading) {
    const std::size_t bracket = heading.rfind('(');
    if (bracket == std::string_view::npos || !heading.ends_with(')')) return {};
    return heading.substr(bracket + 1, heading.size() - bracket - 2);
}

std::string_view currency_in_heading(std::string_view heading) {
    const auto is_code = [](std::string_view word) {
        return is_currency(word) &&
               std::ranges::count(items_of("OUT NET GROSS DUE FEE TAX VAT PAID SENT TOTAL", ' '), word) == 0;
    };
    if (is_code(unit_in_heading(heading))) return unit_in_heading(heading);
    const std::string_view last_word = heading.substr(heading.find_last_of("_ ") + 1);
    const bool stands_out = std::ranges::any_of(heading, [](char c) { return is_letter(c) && !is_upper(c); });
    return stands_out && last_word.size() <= 4 && is_code(last_word) ? last_word : "";
}

} // namespace cli
