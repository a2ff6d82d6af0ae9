#include "engine/free_memory.hpp"

#include <algorithm>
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

} // namespace

std::optional<std::size_t> free_memory(const std::filesystem::path& root) {
    std::optional<std::size_t> least;
    const auto allow = [&](std::size_t bytes) { least = std::min(least.value_or(bytes), bytes); };
    // Cached files count as free: the kernel drops them first.
    const auto allow_group = [&](const std::filesystem::path& group, const char* limit_file, const char* used_key) {
        if (const auto limit = number_in(group / limit_file))
            allow(*limit - std::min(*limit, number_in(group / "memory.stat", used_key).value_or(0)));
    };

    if (const auto kilobytes = number_in(root / "proc/meminfo", "MemAvailable:")) allow(*kilobytes * 1024);
    std::filesystem::path group = root / "sys/fs/cgroup";
    allow_group(group / "memory", "memory.limit_in_bytes", "total_rss "); // Version 1, as a container sees it.
    allow_group(group, "memory.max", "anon ");
    for (const auto& part : std::filesystem::path(value_in(root / "proc/self/cgroup", "0::/").value_or("")))
        allow_group(group /= part, "memory.max", "anon ");
    return least;
}

} // namespace cli
