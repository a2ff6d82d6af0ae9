#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

namespace cli {

/// Makes a run the only one that may save to a path. A save replaces its file, so the lock is on one beside that.
class StateLock {
public:
    /// Throws `InputError` if another run has it.
    explicit StateLock(const std::string& path);
    StateLock(const StateLock&) = delete;
    StateLock(StateLock&&) = delete;
    StateLock& operator=(const StateLock&) = delete;
    StateLock& operator=(StateLock&&) = delete;
    ~StateLock();

private:
    [[nodiscard]] bool is_still_named() const;

    std::filesystem::path path_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, [](std::FILE* file) { return std::fclose(file); }};
};

} // namespace cli
