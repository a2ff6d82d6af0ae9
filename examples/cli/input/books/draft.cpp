#include "input/books/draft.hpp"

#include "base/errors.hpp"
#include "base/limits.hpp"
#include "input/table/sorting.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {

Draft::Draft(Rows& rows, std::size_t count, const Reading& reading, const InputOptions& options, Accounts& accounts,
             std::size_t spare_bytes)
    : rows_(&rows), count_(count), reading_(&reading), options_(&options), accounts_(&accounts),
      most_bytes_(rows.bytes() + rows.names.bytes() + spare_bytes) {
    rows.digests.resize(rows.size());
    expect_room(0);
    list_lines();
    sort_by_time(rows, lines_, this->spare_bytes());
}

void Draft::list_lines() {
    lines_.reserve(count_);
    for (RowIndex line = 0; line < count_; line = end_of(line)) lines_.push_back(line);
    auto rest = lines_.begin();
    for (const auto& [first, end] : reading_->newest_first) {
        const auto start = std::lower_bound(rest, lines_.end(), first);
        rest = std::lower_bound(start, lines_.end(), end);
        std::reverse(start, rest);
    }
}

bool Draft::continues_line(RowIndex row) const {
    return row < count_ && (rows_->bookings[row].continues || rows_->is_fee(row)) && !is_listed_leg(row);
}

RowIndex Draft::end_of(RowIndex line) const {
    RowIndex end = line + 1;
    while (continues_line(end)) ++end;
    return end;
}

RowIndex Draft::add_copy(RowIndex row) {
    constexpr std::size_t rows_between_checks = 1024;
    const std::size_t copy = rows_->size();
    if (copy == limits::rows) fail(row, fmt::format("the legs go past {} rows in all", limits::rows));
    if (copy % rows_between_checks == 0) expect_room(0);
    rows_->append_copy(row);
    rows_->tags[copy] = 0;
    return static_cast<RowIndex>(copy);
}

NameId Draft::terminal(std::string_view name) {
    const NameId id = rows_->names.intern(name);
    set_flag(accounts_->terminals, id);
    return id;
}

/// Includes the lists of rows that the steps keep, and the one column that exists twice while it is put in order.
std::size_t Draft::bytes() const {
    constexpr std::size_t working_bytes_a_row = 32;
    return rows_->bytes() + rows_->names.bytes() + (working_bytes_a_row * rows_->size());
}

std::size_t Draft::spare_bytes() const { return most_bytes_ - std::min(most_bytes_, bytes()); }

void Draft::expect_room(std::size_t bytes) const {
    if (this->bytes() + bytes > most_bytes_) throw OutOfRoom();
}

std::string Draft::cite(RowIndex row) const {
    const auto [file, line] = rows_->places[row];
    const Reading::OfFile& read = reading_->files.at(file);
    if (line == 0) return "a row of " + read.name;
    return fmt::format("{} {} of {}", read.has_lines ? "line" : "row", line, read.name);
}

void Draft::fail(RowIndex row, std::string_view problem) const {
    const auto [file, line] = rows_->places[row];
    const Reading::OfFile& read = reading_->files.at(file);
    if (line == 0) throw InputError(fmt::format("{}: {}", read.name, problem));
    throw InputError(fmt::format("{}, {} {}: {}", read.name, read.has_lines ? "line" : "row", line, problem));
}

} // namespace cli
