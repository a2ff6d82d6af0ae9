#pragma once

#include <algorithm>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <future>
#include <vector>

namespace cli {

/// Calls `work` with each number below `count`, on up to so many threads. It returns when all calls have ended, and
/// each one's future has what it threw.
std::vector<std::future<void>> side_by_side(std::size_t count, std::size_t threads,
                                            std::invocable<std::size_t> auto work) {
    std::vector<std::packaged_task<void()>> tasks;
    std::vector<std::future<void>> results;
    results.reserve(count);
    for (std::size_t i = 0; i < count; ++i) results.push_back(tasks.emplace_back([&work, i] { work(i); }).get_future());
    std::atomic<std::size_t> next = 0;
    const auto take_tasks = [&] {
        for (std::size_t i = next++; i < count; i = next++) tasks[i]();
    };
    std::vector<std::future<void>> helpers; // One that cannot start leaves its share to the others.
    while (helpers.size() + 1 < std::min(threads, count)) helpers.push_back(std::async(take_tasks));
    take_tasks();
    return results;
}

} // namespace cli
