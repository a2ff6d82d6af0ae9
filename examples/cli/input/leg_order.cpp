#include "input/leg_order.hpp"

#include "base/errors.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace cli {

void order_legs(Rows& rows, std::size_t first, std::size_t tie_break, std::size_t spare_bytes) {
    constexpr std::size_t bytes_a_row = (4 * sizeof(RowIndex)) + sizeof(Place); // With the widest column's copy.
    if (rows.size() * bytes_a_row > spare_bytes) throw OutOfRoom();
    const auto transaction = [&](RowIndex row) { return rows.bookings[row].transaction; };
    const auto place = [&](RowIndex row) { return std::pair(transaction(row), rows.tie_breaks[tie_break][row]); };

    std::vector<RowIndex> slots(rows.size() - first);
    std::iota(slots.begin(), slots.end(), static_cast<RowIndex>(first));
    std::ranges::stable_sort(slots, {}, transaction);
    if (std::ranges::is_sorted(slots, {}, place)) return;

    std::vector<RowIndex> legs = slots;
    std::ranges::stable_sort(legs, {}, place);
    std::vector<RowIndex> order(rows.size());
    std::iota(order.begin(), order.end(), RowIndex{0});
    for (std::size_t i = 0; i < slots.size(); ++i) order[slots[i]] = legs[i];
    rows.reorder(order);
}

bool has_blocks_out_of_time(const Rows& rows, std::size_t first) {
    const Times& blocks = rows.tie_breaks.front();
    for (std::size_t row = first + 1; row < rows.size(); ++row) {
        const auto [earlier, later] = blocks[row - 1] < blocks[row] ? std::pair(row - 1, row) : std::pair(row, row - 1);
        if (blocks[earlier] < blocks[later] && rows.times[later] < rows.times[earlier]) return true;
    }
    return false;
}

} // namespace cli
