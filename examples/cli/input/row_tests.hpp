#pragma once

#include "input/columns.hpp"
#include "input/table_reader.hpp"
#include "input/threshold.hpp"

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace cli {

/// The tests of one option. COLUMN=VALUE, COLUMN!=VALUE and COLUMN~TEXT compare text, in which 0x addresses match in
/// any letter case; a row costs about the same however many of those there are. <, <=, > and >= compare numbers or
/// dates.
class RowTests {
public:
    /// Throws `UsageError` for a text that is no test.
    RowTests(std::string_view option, const std::vector<std::string>& texts);

    /// Finds their columns in the next file, and adds them to `needed`. A test may name a column by its role.
    void turn_to(const TableReader& table, const Columns& columns, const InputOptions& options,
                 std::vector<std::size_t>& needed);

    [[nodiscard]] bool all_hold(const TableReader& table);

    /// The indexes of the first two that hold, or of as many as do.
    [[nodiscard]] std::span<const std::size_t> first_two(const TableReader& table);

    [[nodiscard]] std::size_t size() const { return tests_.size(); }
    [[nodiscard]] const std::string& text(std::size_t index) const { return tests_[index].text; }

    /// Whether a comparison in this file has depended on taking a field such as 1.500 to have a decimal point.
    [[nodiscard]] bool has_presumed_point() const;

    /// Over the rows that have been tested.
    [[nodiscard]] std::size_t times_held(std::size_t index) const;
    [[nodiscard]] std::size_t rows() const { return rows_; }

private:
    enum class Operator : std::uint8_t { equals, differs, contains, less, at_most, greater, at_least };

    struct Test {
        std::string text;
        std::string column_name = {};
        Operator compares = Operator::equals;
        std::string value = {};
        std::string key = {}; ///< The value in lower case.
        std::size_t column = 0;
        std::size_t matches = 0;
        std::optional<Threshold> threshold = {};

        /// Splits the text at the first of these signs. Returns false if it has none.
        bool split_at(std::string_view signs);

        /// Whether the field equals or contains the value. A test with != holds where it does not.
        [[nodiscard]] bool is_matched_by(std::string_view field) const;
        [[nodiscard]] bool allows(std::partial_ordering order) const;
    };

    /// The tests of one column.
    struct Index {
        std::unordered_multimap<std::string_view, std::size_t> by_key;
        std::set<std::size_t> lengths; ///< Of the texts that a field may contain.
    };

    void bind(Test& test, const TableReader& table, const Columns& columns, const InputOptions& options) const;
    void find_matches(const TableReader& table);
    void look_up(const Index& index, std::string_view field);

    std::string_view option_;
    std::vector<Test> tests_;
    std::vector<std::size_t> negated_;
    std::vector<std::size_t> unindexed_;
    std::map<std::size_t, Index> indexes_; // By column. None while the tests are few.
    std::vector<std::size_t> matched_;     // By this row, in order.
    std::vector<std::size_t> holding_;
    std::size_t rows_ = 0;
};

} // namespace cli
