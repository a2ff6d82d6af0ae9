#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace cli {

/// One row of a file, in any format. Its fields are trimmed, and valid until the next record is read.
struct Record {
    std::span<const std::string_view> fields;
    std::size_t line = 0; ///< Where it starts, from 1.
};

/// A file format. Whatever lies above this knows only records.
class RecordReader {
public:
    RecordReader() = default;
    RecordReader(const RecordReader&) = delete;
    RecordReader(RecordReader&&) = delete;
    RecordReader& operator=(const RecordReader&) = delete;
    RecordReader& operator=(RecordReader&&) = delete;
    virtual ~RecordReader() = default;

    /// What messages call the file.
    [[nodiscard]] virtual const std::string& name() const = 0;

    /// The next record that has anything in it, or one with no fields at the end. Throws `InputError`.
    virtual Record next() = 0;
};

/// Comma-separated values as in RFC 4180, with LF, CRLF or CR. `path` may be "-".
[[nodiscard]] std::unique_ptr<RecordReader> read_csv(const std::string& path);

} // namespace cli
