#include "input/books/held_rows.hpp"

#include "base/wide.hpp"

namespace cli {
namespace {

/// Names and assets keep their numbers, and transactions get new ones.
void append_rows(const Rows& from, std::size_t first, Rows& to) {
    const auto append = [](const auto& column, std::size_t row, auto& other) {
        if (column.size() > 0) other.push_back(column[row]);
    };
    to.amounts.refine(from.amounts.scale());
    const int finer = to.amounts.scale() - from.amounts.scale();
    for (std::size_t row = first; row < from.size(); ++row) {
        to.times.push_back(from.times[row]);
        to.amounts.push_back({});
        to.amounts.set_units(to.size() - 1, times_power_of_ten(from.amounts.units<Wide>(row), finer));
        append(from.ends, row, to.ends);
        append(from.asset_of, row, to.asset_of);
        append(from.digests, row, to.digests);
        append(from.tags, row, to.tags);
        append(from.places, row, to.places);
        to.shown.add_row_of(from.shown, row);
        Booking booking = from.bookings[row];
        if (booking.transaction != 0)
            booking.transaction = to.transactions.intern(from.transactions.name(booking.transaction - 1)) + 1;
        to.bookings.push_back(booking);
    }
}

std::size_t start_of_line(const Rows& rows, std::size_t row) {
    while (row > 0 && (rows.bookings[row].continues || rows.is_fee(row))) --row;
    return row;
}

/// The reader does not check the order of rows of zero quantity, so their times say nothing.
std::size_t first_of_latest_time(const Rows& rows) {
    std::size_t last = start_of_line(rows, rows.size() - 1);
    while (last > 0 && rows.amounts.is_zero(last)) last = start_of_line(rows, last - 1);
    if (rows.amounts.is_zero(last)) last = rows.size() - 1;
    std::size_t first = 0;
    while (rows.times[first] != rows.times[last]) ++first;
    return first;
}

} // namespace

std::size_t first_incomplete_row(const Rows& rows, bool has_times) {
    if (rows.size() == 0) return 0;
    std::size_t first = start_of_line(rows, has_times ? first_of_latest_time(rows) : rows.size() - 1);
    const std::uint32_t transaction = rows.bookings[first].transaction;
    while (transaction != 0 && first > 0 && rows.bookings[start_of_line(rows, first - 1)].transaction == transaction)
        first = start_of_line(rows, first - 1);
    return first;
}

void HeldRows::take(const Rows& rows, std::size_t first) { append_rows(rows, first, rows_); }

void HeldRows::give_back(Rows& rows) {
    if (rows_.size() == 0) return;
    append_rows(rows_, 0, rows);
    rows_ = {};
}

} // namespace cli
