// For the benchmarks that time whole programs.
#pragma once

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace bench {

class ScratchFolder {
public:
    ScratchFolder() {
        if (!std::filesystem::create_directory(path_)) throw std::runtime_error(path_.string() + " is in the way");
    }
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder(ScratchFolder&&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ScratchFolder& operator=(ScratchFolder&&) = delete;
    ~ScratchFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_ =
        std::filesystem::temp_directory_path() / ("tinprov-bench-" + std::to_string(getpid()));
};

struct Usage {
    double seconds;
    double peak_bytes;
};

/// Both outputs go to `log`.
inline Usage run(std::vector<std::string> command, const std::filesystem::path& log) {
    std::vector<char*> words(command.size() + 1);
    std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);

    const auto start = std::chrono::steady_clock::now();
    pid_t child = 0;
    int status = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    rusage usage{};
    if (status != 0 || wait4(child, &status, 0, &usage) != child || status != 0)
        throw std::runtime_error(command[0] + " could not be run, or failed");
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-union-access): the C library's own layout.
    const double peak = 1024 * static_cast<double>(usage.ru_maxrss);
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(), peak};
}

/// By time.
inline Usage median(std::vector<Usage> runs) {
    std::ranges::sort(runs, {}, &Usage::seconds);
    return runs[runs.size() / 2];
}

} // namespace bench
