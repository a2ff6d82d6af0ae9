#pragma once

#include "base/errors.hpp"
#include "base/notes.hpp"
#include "input/bytes/file.hpp"
#include "input/formats/records.hpp"

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// A column as a user gives it: a position from 1, or else a name.
[[nodiscard]] std::optional<std::size_t> as_position(std::string_view column);

/// Records as rows and columns. It finds columns, and knows where each value stands for the sake of messages.
///
/// It starts on the first record, and the caller decides whether that is a header or data.
class TableReader {
public:
    /// Throws `InputError` if the file has no record.
    TableReader(Buffer bytes, File& file, const Dialect& dialect, const Expectation& expected);
    TableReader(std::unique_ptr<RecordReader> reader, File& file, const Dialect& dialect = {},
                const Expectation& expected = {});

    [[nodiscard]] File& file() const { return *file_; }
    [[nodiscard]] const std::string& name() const { return file_->name(); }
    [[nodiscard]] RecordReader& format() const { return *reader_; }
    [[nodiscard]] std::size_t width() const { return first_.size(); }
    [[nodiscard]] std::size_t line() const { return row_.line; }
    [[nodiscard]] std::string place(std::size_t line) const { return file_->place(line); }

    /// The columns that have this position or name, which may be in any letter case unless one has it exactly.
    [[nodiscard]] std::vector<std::size_t> columns_called(std::string_view given) const;

    /// The one such column, for `option`.
    [[nodiscard]] std::size_t column(std::string_view option, std::string_view given) const;

    /// Throws an `InputError` that asks for one of `candidates`, or if there are none, for any column.
    [[noreturn]] void ask_for_column(std::string_view option, std::string_view problem,
                                     std::span<const std::size_t> candidates = {}) const;

    /// The first record's field.
    [[nodiscard]] const std::string& heading(std::size_t column) const { return first_.at(column); }

    /// Its heading in quotes, or "column 3" if it has none of its own.
    [[nodiscard]] std::string column_name(std::size_t column) const;

    /// Takes the first record as the header. The caller then advances.
    void take_header();
    [[nodiscard]] bool has_header() const { return has_header_; }

    [[nodiscard]] bool is_on_first() const { return is_on_first_; }
    [[nodiscard]] bool at_end() const { return row_.fields.empty(); }

    /// Passes over copies of the header, as where files have been joined.
    void advance();

    /// Has the rows below the header read by another reader, which wraps the present one and adds these columns.
    void extend(std::span<const std::string_view> headings, std::invocable<std::unique_ptr<RecordReader>> auto wrap) {
        reader_ = wrap(std::move(reader_));
        first_.insert(first_.end(), headings.begin(), headings.end());
        least_width_ = most_width_ = width();
    }

    /// Gives a field of this row another text, which outlives the row.
    void fill(std::size_t column, std::string_view text);

    /// Whether this row has several names of columns. It is no copy, so the rows below it may have other columns.
    [[nodiscard]] bool is_on_other_header() const;

    /// Throws `BadRow` if this row is malformed, or of another width than the table.
    void check_row() const {
        if (!row_.fault.empty() || row_.fields.size() != width() || !fits_its_header()) [[unlikely]]
            check_odd_row();
    }

    /// False if each row must end in a delimiter that the header lacks.
    [[nodiscard]] bool fits_its_header() const { return least_width_ <= width(); }

    /// Null unless this row has been scanned ahead of its turn.
    [[nodiscard]] const Scan* scan() const { return row_.scan; }

    [[nodiscard]] std::span<const std::string_view> fields() const { return row_.fields; }
    [[nodiscard]] std::string_view operator[](std::size_t column) const { return field_at(row_.fields, column); }

    /// Reads a value of this row with a parser that throws `BadValue` or `Contradiction`.
    [[nodiscard]] auto read(std::size_t column, std::invocable<std::string_view> auto parse) const {
        try {
            return parse((*this)[column]);
        } catch (const BadValue& problem) {
            reject(column, problem.what());
        } catch (const Contradiction& problem) {
            fail(column, problem.what());
        }
    }

    /// A name that is not empty, in valid UTF-8. `noun` is what it names, as in "a vertex".
    [[nodiscard]] std::string_view read_name(std::size_t column, std::string_view noun) const;

    /// Throw an `InputError` or a `BadRow` with the file, line, column and value, followed by `problem`.
    [[noreturn]] void fail(std::size_t column, std::string_view problem) const;
    [[noreturn]] void reject(std::size_t column, std::string_view problem) const;

    /// The message that they would throw, for any row.
    [[nodiscard]] std::string message(std::size_t line, std::size_t column, std::string_view value,
                                      std::string_view problem) const;

private:
    void check_odd_row() const;

    File* file_;
    std::unique_ptr<RecordReader> reader_;
    RawRecord row_;
    std::vector<std::string_view> filled_; // The row's fields, once one has been replaced.
    std::vector<std::string> first_;
    std::size_t first_line_;
    bool is_on_first_ = true;
    bool has_header_ = false;
    bool has_repeated_header_ = false;

    std::set<std::string> heading_keys_; // Its own, and those expected.

    // Rows may differ from the header in empty fields at their end.
    std::size_t least_width_;
    std::size_t most_width_;
};

} // namespace cli
