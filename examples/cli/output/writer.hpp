#pragma once

#include "output/cell.hpp"
#include "output/destination.hpp"
#include "output/parquet_writer.hpp"
#include "request/request.hpp"

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// Names and their values.
using Card = std::vector<std::pair<std::string_view, Cell>>;

/// Writes records. A record is one line, and a name stays text wherever it is opened.
///
/// Nothing is written before `allow_output`, `publish` or `finish`, so that an error leaves no partial answer. Until
/// then, a long one waits in a temporary file. A long table is laid out a page at a time.
class Writer {
public:
    /// Throws `InputError` if the destination adds to a file that has other fields or another format.
    Writer(Destination& destination, Format format, std::vector<std::string> fields);

    /// One cell for each field.
    void add(const std::vector<Cell>& record);

    /// For people, so only in a table. It comes before the records of the current page.
    void add_card(const Card& card);

    /// Says that nothing can fail any more, so a long answer need not be held.
    void allow_output();

    /// Writes all so far, and more may follow. This and `finish` throw `InputError` if the answer cannot be written.
    void publish();
    void finish(const ValueForms& forms);

    [[nodiscard]] std::size_t records() const { return records_; }
    [[nodiscard]] bool has_unwritten_records() const { return records_ > written_; }

private:
    [[nodiscard]] bool is_own_first_line(std::string_view line) const;
    void add_csv(const std::vector<Cell>& record);
    void add_json(const std::vector<Cell>& record);
    void lay_out_table();
    void end_line();
    void flush();

    Destination* destination_;
    Format format_;
    std::vector<std::string> fields_;
    std::size_t records_ = 0;
    std::size_t written_ = 0;
    bool holds_;
    bool follows_card_ = false;
    std::string text_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> held_{nullptr, nullptr};

    // A table's page.
    std::vector<std::vector<std::string>> columns_;
    std::size_t page_bytes_ = 0;
    std::vector<std::size_t> widths_;
    std::vector<bool> is_numeric_;
};

} // namespace cli
