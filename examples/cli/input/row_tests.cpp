#include "input/row_tests.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace cli {

RowTests::RowTests(std::string_view option, const std::vector<std::string>& texts) : option_(option) {
    for (const std::string& text : texts)
        if (!tests_.emplace_back(Test{text}).split_at("=~") && !tests_.back().split_at("<>"))
            throw UsageError(fmt::format("{} {} is not a test; write COLUMN=VALUE, COLUMN!=VALUE or COLUMN~TEXT, or "
                                         "compare a column with <, <=, > or >=",
                                         option, quote(text)));
}

bool RowTests::Test::split_at(std::string_view signs) {
    using enum Operator;
    constexpr std::array operators{std::pair("!=", differs), std::pair("=", equals), std::pair("~", contains),
                                   std::pair("<=", at_most), std::pair("<", less),   std::pair(">=", at_least),
                                   std::pair(">", greater)};
    std::size_t split = text.find_first_of(signs);
    if (split == std::string::npos) return false;
    if (split > 0 && text[split] == '=' && text[split - 1] == '!') --split;
    std::string_view rest = std::string_view(text).substr(split);
    const std::string_view name = trimmed(std::string_view(text).substr(0, split));
    if (name.empty()) return false;
    column_name = name;
    compares = std::ranges::find_if(operators, [&](const auto& sign) { return take(rest, sign.first); })->second;
    value = trimmed(rest);
    key = lower_case(value);
    return true;
}

bool RowTests::Test::allows(std::partial_ordering order) const {
    using enum Operator;
    if (std::is_eq(order)) return compares == at_most || compares == at_least;
    if (std::is_lt(order)) return compares == less || compares == at_most;
    return std::is_gt(order) && (compares == greater || compares == at_least);
}

bool RowTests::Test::is_matched_by(std::string_view field) const {
    if (compares != Operator::contains) return is_same_name(field, value);
    return field.find(value) != std::string_view::npos ||
           (is_hex(field) && lower_case(field).find(key) != std::string::npos);
}

/// A test names a column by its heading, even one with < or > in it, or else by its role. The role "time" covers both
/// columns of a date and a time of day.
void RowTests::bind(Test& test, const TableReader& table, const Columns& columns, const InputOptions& options) const {
    test.threshold.reset();
    const bool is_plain = test.split_at("=~") && (test.column_name.find_first_of("<>") == std::string::npos ||
                                                  !table.columns_called(test.column_name).empty());
    try {
        if (!is_plain && test.split_at("<>")) test.threshold.emplace(test.value, options);
    } catch (const BadValue&) {
        throw UsageError(fmt::format("{} {} needs a number such as 1234.5, or a date such as 2024-03-01", option_,
                                     quote(test.text)));
    }
    const std::string role = lower_case(test.column_name);
    if (role == "time" && columns.time && columns.time_of_day && test.threshold) {
        test.threshold->join(*columns.time_of_day);
        test.column = *columns.time;
        return;
    }
    const std::optional<std::size_t> by_role = columns.with_role(role);
    const bool takes_role = by_role && table.columns_called(test.column_name).empty();
    if (takes_role && role == "fee" && columns.fee_factor)
        throw UsageError(fmt::format("{} {} reads one column, but the fee is a product; test one of its two columns",
                                     option_, quote(test.text)));
    test.column = takes_role ? *by_role : table.column(option_, test.column_name);
    if (test.threshold && columns.has_packed_dates && test.column == columns.time) test.threshold->unpack_dates();
}

void RowTests::turn_to(const TableReader& table, const Columns& columns, const InputOptions& options,
                       std::vector<std::size_t>& needed) {
    constexpr std::size_t few = 8;
    indexes_.clear();
    negated_.clear();
    unindexed_.clear();
    for (std::size_t i = 0; i < size(); ++i) {
        Test& test = tests_[i];
        bind(test, table, columns, options);
        needed.push_back(test.column);
        if (test.compares == Operator::differs) negated_.push_back(i);
        if (size() <= few || test.threshold) {
            unindexed_.push_back(i);
            continue;
        }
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
    for (const std::size_t i : unindexed_) {
        Test& test = tests_[i];
        if (test.threshold ? test.allows(test.threshold->compare_with(table, test.column))
                           : test.is_matched_by(table[test.column]))
            matched_.push_back(i);
    }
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

bool RowTests::has_presumed_point() const {
    return std::ranges::any_of(tests_,
                               [](const Test& test) { return test.threshold && test.threshold->has_presumed_point(); });
}

std::size_t RowTests::times_held(std::size_t index) const {
    const Test& test = tests_[index];
    return test.compares == Operator::differs ? rows_ - test.matches : test.matches;
}

} // namespace cli
