#include "input/row_tests.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {

RowTests::RowTests(std::string_view option, const std::vector<std::string>& texts) : option_(option) {
    for (const std::string& text : texts)
        if (tests_.emplace_back(parse(option, text)).compares == Operator::differs) negated_.push_back(size() - 1);
}

/// Splits the text at its first operator.
RowTests::Test RowTests::parse(std::string_view option, const std::string& text) {
    std::string_view rest = text;
    const std::size_t split = std::min({rest.find_first_of("=~"), rest.find("!="), rest.size()});
    const std::string column(trimmed(rest.substr(0, split)));
    rest.remove_prefix(split);
    if (column.empty() || rest.empty())
        throw UsageError(
            fmt::format("{} {} is not a test; write COLUMN=VALUE, COLUMN!=VALUE or COLUMN~TEXT", option, quote(text)));
    Operator compares = rest.starts_with('~') ? Operator::contains : Operator::equals;
    if (take(rest, "!")) compares = Operator::differs;
    const std::string value(trimmed(rest.substr(1)));
    return {text, column, compares, value, lower_case(value)};
}

bool RowTests::Test::is_matched_by(std::string_view field) const {
    if (compares != Operator::contains) return is_same_name(field, value);
    return field.find(value) != std::string_view::npos ||
           (is_hex(field) && lower_case(field).find(key) != std::string::npos);
}

void RowTests::turn_to(const TableReader& table, const Columns& columns, std::vector<std::size_t>& needed) {
    constexpr std::size_t few = 8;
    indexes_.clear();
    for (std::size_t i = 0; i < size(); ++i) {
        Test& test = tests_[i];
        const std::optional<std::size_t> by_role = columns.with_role(test.column_name);
        const bool takes_role = by_role && table.columns_called(test.column_name).empty();
        needed.push_back(test.column = takes_role ? *by_role : table.column(option_, test.column_name));
        if (size() <= few) continue;
        indexes_[test.column].by_key.emplace(test.key, i);
        if (test.compares == Operator::contains) indexes_[test.column].lengths.insert(test.key.size());
    }
}

void RowTests::look_up(const Index& index, std::string_view field) {
    const std::string lowered = lower_case(field);
    const auto try_key = [&](std::string_view key) {
        for (auto [entry, end] = index.by_key.equal_range(key); entry != end; ++entry)
            if (tests_[entry->second].is_matched_by(field)) matched_.push_back(entry->second);
    };
    try_key(lowered);
    for (const std::size_t length : index.lengths)
        for (std::size_t at = 0; at + length <= lowered.size(); ++at)
            try_key(std::string_view(lowered).substr(at, length));
}

void RowTests::find_matches(const TableReader& table) {
    matched_.clear();
    for (std::size_t i = 0; i < size() && indexes_.empty(); ++i)
        if (tests_[i].is_matched_by(table[tests_[i].column])) matched_.push_back(i);
    for (const auto& [column, index] : indexes_) look_up(index, table[column]);
    std::ranges::sort(matched_);
    matched_.erase(std::ranges::unique(matched_).begin(), matched_.end());
    for (const std::size_t i : matched_) ++tests_[i].matches;
    ++rows_;
}

bool RowTests::all_hold(const TableReader& table) {
    find_matches(table);
    return matched_.size() + negated_.size() == size() &&
           std::ranges::none_of(matched_, [this](std::size_t i) { return tests_[i].compares == Operator::differs; });
}

std::span<const std::size_t> RowTests::first_two(const TableReader& table) {
    find_matches(table);
    holding_.clear();
    for (auto next = negated_.begin(); next != negated_.end() && holding_.size() < 2; ++next)
        if (!std::ranges::binary_search(matched_, *next)) holding_.push_back(*next);
    for (const std::size_t i : matched_)
        if (tests_[i].compares != Operator::differs) holding_.push_back(i);
    std::ranges::sort(holding_);
    return std::span(holding_).first(std::min<std::size_t>(holding_.size(), 2));
}

std::size_t RowTests::times_held(std::size_t index) const {
    const Test& test = tests_[index];
    return test.compares == Operator::differs ? rows_ - test.matches : test.matches;
}

} // namespace cli
