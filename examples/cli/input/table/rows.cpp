#include "input/table/rows.hpp"

#include "base/side_by_side.hpp"

#include <functional>

namespace cli {

void Rows::reorder(std::span<const RowIndex> order, std::size_t threads) {
    constexpr std::size_t few_rows = 100'000;
    has_moved_rows = true;
    std::vector<std::function<void()>> jobs;
    const auto add = [&](auto&... columns) { (jobs.emplace_back([&columns, order] { columns.reorder(order); }), ...); };
    add(amounts, times, places, ends, digests, shown, bookings, asset_of, tags);
    for (Times& ties : tie_breaks) add(ties);
    const auto do_job = [&](std::size_t i) { jobs[i](); };
    for (std::future<void>& job : side_by_side(jobs.size(), order.size() > few_rows ? threads : 1, do_job)) job.get();
}

} // namespace cli
