// File formats. Whatever lies above them knows only records.
#pragma once

#include "base/interface.hpp"
#include "input/bytes/file.hpp"
#include "input/options.hpp"
#include "input/values/scan.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// A sound record of one line, which has been split ahead of its turn.
struct ScannedRecord {
    std::string_view text; ///< With its line end.
    std::span<const std::string_view> fields;
    Scan scan;
};

/// It fills the scan in place, over that of an earlier record.
using Scanner = std::function<void(std::span<const std::string_view>, Scan&)>;

/// One row of a file. Its fields are trimmed, and valid until the next record is read.
struct RawRecord {
    std::span<const std::string_view> fields;
    std::size_t line = 0;        ///< Where it starts, from 1. In a file without lines, the number of the row.
    std::string_view fault = {}; ///< If it is malformed, what is wrong with the last field, worded like a `BadValue`.
    const Scan* scan = nullptr;  ///< If it has been scanned ahead of its turn.
};

/// Empty past the last.
[[nodiscard]] inline std::string_view field_at(std::span<const std::string_view> fields, std::size_t column) {
    return column < fields.size() ? fields[column] : std::string_view();
}

/// What a format with types says of a value. Whatever holds other values, such as a JSON array, is a list.
enum class ValueType : std::uint8_t { text, number, list };

/// What a file's first record appears to be.
enum class FirstRecord : std::uint8_t { header, likely_header, data, unclear };

/// What a caller will look for. It tells the table from the titles above it, and one delimiter from another.
struct Expectation {
    std::size_t columns = 2;              ///< At least so many.
    std::vector<std::string> headings;    ///< Any of these, in any spelling that has the same `heading_key`.
    std::set<std::string> bare_keys = {}; ///< Those of statements and journals, which only show where a header is.

    /// Those of the headings.
    [[nodiscard]] std::set<std::string> keys() const;
};

/// In lower case, without spaces and punctuation: "From_Address" and "from address" are "fromaddress".
[[nodiscard]] std::string heading_key(std::string_view heading);

/// The same without accents: "Währung" is "waehrung", and "Débit" is "debit".
[[nodiscard]] std::string folded_key(std::string_view heading);

/// And without a currency or a bracket at its end: "Betrag (€)" and "Betrag in EUR" are "betrag".
[[nodiscard]] std::string bare_key(std::string_view heading);

class RecordReader : public Interface {
public:
    /// The next record that has anything in it, or one with no fields at the end. Throws `InputError`.
    virtual RawRecord next() = 0;

    [[nodiscard]] virtual FirstRecord first_record() const { return FirstRecord::header; }

    /// How many fields most of the first records have, and how many of those they ever fill. 0 if all are alike.
    [[nodiscard]] virtual std::pair<std::size_t, std::size_t> usual_widths() const { return {}; }

    /// Whether any of the first records is known to have a negative amount there.
    [[nodiscard]] virtual bool shows_negatives(std::size_t /*column*/) const { return false; }

    /// 0 in a format that has none.
    [[nodiscard]] virtual char delimiter() const { return 0; }

    /// In the latest record.
    [[nodiscard]] virtual ValueType type_of(std::size_t /*column*/) const { return ValueType::text; }

    /// Whether a column is read only where the user names it, as a member of a Parquet struct is.
    [[nodiscard]] virtual bool is_on_request(std::size_t /*column*/) const { return false; }

    /// Says which columns the user means. The others may stay empty, unless rows are to be compared. It comes before
    /// any record but the first.
    virtual void will_use(std::span<const std::size_t> /*columns*/, bool /*compares_rows*/) {}

    /// Lets it scan the records to come, with so many other threads. It asks for a new scanner now and then.
    virtual void work_ahead(std::size_t /*helpers*/, const std::function<Scanner()>& /*scanner*/) {}

    /// Some of the next records, on consecutive lines below the last, if they are all plain transfers.
    [[nodiscard]] virtual std::span<const ScannedRecord> plain_records() { return {}; }

    /// Goes past the first of those, as `next` would.
    virtual void pass_over(std::span<const ScannedRecord> /*records*/) {}
};

/// Finds the file's encoding and format from its contents. Throws `InputError`.
[[nodiscard]] std::unique_ptr<RecordReader> read_records(Buffer bytes, File& file, const Dialect& dialect,
                                                         const Expectation& expected);

// The formats. The last three give their columns' names as the first record.
[[nodiscard]] std::unique_ptr<RecordReader> read_delimited(Buffer text, File& file, const Dialect& dialect,
                                                           const Expectation& expected);
[[nodiscard]] std::unique_ptr<RecordReader> read_workbook(Buffer bytes, File& file, const Dialect& dialect,
                                                          const Expectation& expected);
[[nodiscard]] std::unique_ptr<RecordReader> read_json_lines(Buffer text, File& file, std::size_t first_line);
[[nodiscard]] std::unique_ptr<RecordReader> read_parquet(Buffer bytes, File& file);
[[nodiscard]] std::unique_ptr<RecordReader> read_zeek_log(Buffer text, File& file);

} // namespace cli
