#pragma once

#include "base/errors.hpp"
#include "input/records.hpp"

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// A column as a user gives it: a position from 1, or else a name.
[[nodiscard]] std::optional<std::size_t> as_position(std::string_view column);

/// Records as rows and columns. It finds columns, and knows where each value stands for the sake of messages.
///
/// It starts on the first record, and the caller decides whether that is a header or data.
class Sheet {
public:
    /// Throws `InputError` if the file has no record.
    explicit Sheet(const std::string& path);

    [[nodiscard]] const std::string& name() const { return reader_->name(); }
    [[nodiscard]] std::size_t width() const { return first_.size(); }
    [[nodiscard]] std::size_t line() const { return row_.line; }

    /// The column that `option` names, in any letter case, or gives the position of.
    [[nodiscard]] std::size_t column(std::string_view option, std::string_view given) const;

    /// The one column that has a usual name for `option`.
    [[nodiscard]] std::size_t usual_column(std::string_view option,
                                           std::initializer_list<std::string_view> names) const;

    /// The first record's field.
    [[nodiscard]] const std::string& heading(std::size_t column) const { return first_.at(column); }

    /// Takes the first record as the header, and goes to the next.
    void skip_header();

    [[nodiscard]] bool is_on_first() const { return row_.line == first_line_; }
    [[nodiscard]] bool at_end() const { return row_.fields.empty(); }
    void advance();

    [[nodiscard]] std::string_view operator[](std::size_t column) const { return row_.fields[column]; }

    /// Reads a value of this row with a parser that throws `BadValue`.
    [[nodiscard]] auto read(std::size_t column, std::invocable<std::string_view> auto parse) const {
        try {
            return parse((*this)[column]);
        } catch (const BadValue& problem) {
            fail(column, problem.what());
        }
    }

    /// Throws an `InputError` with the file, line, column and value, followed by `problem`.
    [[noreturn]] void fail(std::size_t column, std::string_view problem) const;

private:
    [[nodiscard]] std::size_t only(const std::vector<std::size_t>& matches, std::string_view option,
                                   std::string_view missing) const;
    [[nodiscard]] std::vector<std::size_t> columns_where(std::predicate<const std::string&> auto matches) const;

    std::unique_ptr<RecordReader> reader_;
    Record row_;
    std::vector<std::string> first_;
    std::size_t first_line_;
    bool has_header_ = false;
};

} // namespace cli
