#include "engine/free_memory.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>

namespace cli {
namespace {

/// The rest of the first line that starts with `key`.
std::optional<std::string> value_in(const std::filesystem::path& file, std::string_view key) {
    std::ifstream in(file);
    for (std::string line; std::getline(in, line);)
        if (line.starts_with(key)) return line.substr(key.size());
    return std::nullopt;
}

std::optional<std::size_t> number_in(const std::filesystem::path& file, std::string_view key = {}) {
    std::istringstream in(value_in(file, key).value_or(""));
    std::size_t number = 0;
    return in >> number ? std::optional(number) : std::nullopt;
}

/// The files of a cgroup's limits, and the keys in memory.stat of what it cannot give back. Cached files count as free,
/// since the kernel drops them first.
struct CgroupVersion {
    std::string_view controller; ///< As /proc/self/cgroup names it, which is also its folder.
    std::string_view limits;
    std::string_view uses;
};

constexpr std::array cgroup_versions{CgroupVersion{"memory", "memory.limit_in_bytes", "total_rss total_shmem"},
                                     CgroupVersion{"", "memory.max memory.high", "anon shmem"}};

/// From a line such as "4:cpu,memory:/user/job".
std::filesystem::path own_cgroup(const std::filesystem::path& root, std::string_view controller) {
    std::ifstream in(root / "proc/self/cgroup");
    for (std::string line; std::getline(in, line);) {
        std::string_view rest = std::string_view(line).substr(line.find(':') + 1);
        const std::string_view controllers = take_while(rest, [](char c) { return c != ':'; });
        if ((controllers == controller || std::ranges::count(items_of(controllers, ','), controller) > 0) &&
            take(rest, ":/"))
            return rest;
    }
    return {};
}

} // namespace

std::optional<std::size_t> free_memory(const std::filesystem::path& root) {
    std::optional<std::size_t> least;
    const auto allow = [&](std::size_t bytes) { least = std::min(least.value_or(bytes), bytes); };
    const auto allow_group = [&](const std::filesystem::path& group, const CgroupVersion& version) {
        std::size_t used = 0;
        for (const std::string_view key : items_of(version.uses, ' '))
            used += number_in(group / "memory.stat", std::string(key) + ' ').value_or(0);
        for (const std::string_view file : items_of(version.limits, ' '))
            if (const auto limit = number_in(group / file)) allow(*limit - std::min(*limit, used));
    };

    if (const auto kilobytes = number_in(root / "proc/meminfo", "MemAvailable:")) allow(*kilobytes * 1024);
    for (const CgroupVersion& version : cgroup_versions) {
        std::filesystem::path group = root / "sys/fs/cgroup" / version.controller;
        allow_group(group, version); // In a container, this is its own.
        for (const auto& part : own_cgroup(root, version.controller)) allow_group(group /= part, version);
    }
    return least;
}

} // namespace cli
