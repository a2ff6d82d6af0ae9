#include "input/table/sorting.hpp"

#include "base/errors.hpp"

#include <algorithm>
#include <bit>
#include <concepts>
#include <numeric>
#include <ranges>

namespace cli {
namespace {

#pragma pack(push, 4)
struct Keyed {
    std::uint64_t key;
    RowIndex row;
};
#pragma pack(pop)

/// A stable radix sort, over only the bits in which the keys differ. Comparing takes several times as long.
void sort_keyed(Column<Keyed>& items) {
    constexpr unsigned digit_bits = 11;
    std::uint64_t differing = 0;
    for (const Keyed& item : items) differing |= item.key ^ items[0].key;
    Column<Keyed> sorted;
    sorted.resize(items.size());
    for (unsigned shift = 0; shift < 64 && (differing >> shift) != 0; shift += digit_bits) {
        shift += static_cast<unsigned>(std::countr_zero(differing >> shift));
        const auto digit = [shift](const Keyed& item) { return (item.key >> shift) % (1U << digit_bits); };
        std::vector<std::size_t> starts(1U << digit_bits);
        for (const Keyed& item : items) ++starts[digit(item)];
        std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
        for (const Keyed& item : items) sorted[starts[digit(item)]++] = item;
        std::swap(items, sorted);
    }
}

/// Keeps the order of equals.
void sort_by(std::span<RowIndex> order, std::size_t spare_bytes, std::invocable<RowIndex> auto key) {
    if (std::ranges::is_sorted(order, {}, key)) return;
    if (order.size_bytes() + (2 * order.size() * sizeof(Keyed)) > spare_bytes) throw OutOfRoom();
    Column<Keyed> items;
    items.resize(order.size());
    for (std::size_t i = 0; i < order.size(); ++i) items[i] = {key(order[i]), order[i]};
    sort_keyed(items);
    for (std::size_t i = 0; i < order.size(); ++i) order[i] = items[i].row;
}

void sort_by_instant(std::span<RowIndex> order, std::size_t spare_bytes, const Times& times) {
    if (std::ranges::is_sorted(order, {}, [&](RowIndex row) { return times[row]; })) return;
    if (times.has_fractions()) sort_by(order, spare_bytes, [&](RowIndex row) { return times[row].fraction; });
    constexpr std::uint64_t sign = std::uint64_t{1} << 63U;
    sort_by(order, spare_bytes, [&](RowIndex row) { return static_cast<std::uint64_t>(times[row].whole) ^ sign; });
}

bool has_zeros(const Amounts& amounts) {
    return std::ranges::any_of(std::views::iota(std::size_t{0}, amounts.size()),
                               [&](std::size_t row) { return amounts.is_zero(row); });
}

/// Whether they are one stretch in order of time, with nothing to drop.
bool is_arranged(const Rows& rows) {
    return rows.assets.size() == 0 && rows.tie_breaks.empty() && !has_zeros(rows.amounts) &&
           std::ranges::is_sorted(std::views::iota(std::size_t{0}, rows.size()), {},
                                  [&](std::size_t row) { return rows.times[row]; });
}

} // namespace

bool runs_newest_first(const Times& times, RowRange range) {
    for (std::size_t row = range.first + 1; row < range.end; ++row)
        if (times[row] > times[row - 1]) return false;
    return range.first < range.end && times[range.first] != times[range.end - 1];
}

std::vector<Stretch> sort(Rows& rows, std::span<const RowRange> turned, std::size_t spare_bytes, std::size_t threads) {
    if (turned.empty() && is_arranged(rows)) return {{0, rows.size(), rows.size()}};
    Column<RowIndex> indexes;
    indexes.resize(rows.size());
    const std::span order(indexes.data(), indexes.size());
    std::iota(order.begin(), order.end(), RowIndex{0});
    for (const auto& [first, end] : turned) {
        std::ranges::reverse(order.subspan(first, end - first));
        for (std::size_t i = first + 1; i < end && rows.tags.size() > 0; ++i)
            if (order[i - 1] == order[i] + 1 && rows.tags[order[i - 1]] == Rows::fee_tag)
                std::swap(order[i - 1], order[i]);
    }

    sort_by_time(rows, order, spare_bytes);
    return arrange(rows, order, Assets::apart, spare_bytes, threads);
}

void sort_by_key(std::span<RowIndex> order, std::size_t spare_bytes,
                 const std::function<std::uint64_t(RowIndex)>& key) {
    sort_by(order, spare_bytes, std::cref(key));
}

void sort_by_time(Rows& rows, std::span<RowIndex> order, std::size_t spare_bytes) {
    for (; !rows.tie_breaks.empty(); rows.tie_breaks.pop_back())
        sort_by_instant(order, spare_bytes, rows.tie_breaks.back());
    sort_by_instant(order, spare_bytes, rows.times);
}

std::vector<Stretch> arrange(Rows& rows, std::span<RowIndex> order, Assets assets, std::size_t spare_bytes,
                             std::size_t threads) {
    const bool has_parts = assets == Assets::apart && rows.asset_of.size() > 0;
    const auto part_of = [&](RowIndex row) -> std::uint64_t {
        return (has_parts ? std::uint64_t{2} * rows.asset_of[row] : 0) + (rows.amounts.is_zero(row) ? 1 : 0);
    };
    if (has_parts || has_zeros(rows.amounts)) sort_by(order, spare_bytes, part_of);

    const auto start_of = [&](std::uint64_t part) {
        return static_cast<std::size_t>(std::ranges::lower_bound(order, part, {}, part_of) - order.begin());
    };
    std::vector<Stretch> stretches(assets == Assets::apart ? std::max<std::size_t>(rows.assets.size(), 1) : 1);
    for (std::size_t i = 0; i < stretches.size(); ++i)
        stretches[i] = {start_of(2 * i), start_of((2 * i) + 1), start_of((2 * i) + 2)};

    if (assets == Assets::apart) rows.asset_of = {};
    if (order.size() != rows.size() || !std::ranges::is_sorted(order))
        rows.reorder(order, rows.bytes() < spare_bytes ? threads : 1);
    return stretches;
}

} // namespace cli
