#include "input/index/stamps.hpp"

#include "base/text.hpp"
#include "input/bytes/file.hpp"

#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <optional>

namespace cli {
namespace {

std::filesystem::path real_folder_of(const std::string& path) {
    std::error_code ignored;
    return weakly_canonical(std::filesystem::absolute(path), ignored).parent_path();
}

std::optional<FileStamp> stamp_in(const std::filesystem::path& folder, const std::filesystem::path& path) {
    using namespace std::chrono;
    std::error_code missing;
    const std::uintmax_t size = file_size(folder / path, missing);
    if (missing) return std::nullopt;
    const auto modified = file_clock::to_sys(last_write_time(folder / path, missing)).time_since_epoch();
    return FileStamp{path, size, duration_cast<seconds>(modified).count(),
                     duration_cast<nanoseconds>(modified % seconds(1)).count()};
}

/// "a.csv has", or "a.csv and 2 more have".
std::string first_of(const std::vector<std::string>& paths, std::string_view one, std::string_view many) {
    return paths.size() == 1 ? fmt::format("{} {}", printable(paths.front()), one)
                             : fmt::format("{} and {} more {}", printable(paths.front()), paths.size() - 1, many);
}

} // namespace

std::vector<FileStamp> stamps_of(std::span<const std::string> paths, const std::string& index_path) {
    const std::filesystem::path folder = real_folder_of(index_path);
    std::vector<FileStamp> stamps;
    for (const std::string& path : paths) {
        std::error_code missing;
        const std::filesystem::path real = std::filesystem::canonical(stored_path(path), missing);
        if (const auto stamp =
                missing || path == "-" ? std::nullopt : stamp_in(folder, real.lexically_proximate(folder)))
            stamps.push_back(*stamp);
    }
    return stamps;
}

void compare_stamps(std::span<const FileStamp> stamps, const std::string& index_path, Notes& notes) {
    const std::filesystem::path folder = real_folder_of(index_path);
    std::vector<std::string> changed;
    std::vector<std::string> gone;
    for (const FileStamp& then : stamps) {
        if (const std::optional<FileStamp> now = stamp_in(folder, then.path); now != then) {
            std::error_code ignored;
            (now ? changed : gone).push_back(proximate(folder / then.path, ignored));
        }
    }
    if (!changed.empty())
        notes.warn(
            fmt::format("{} changed since {} was made, going by size and date; this answer is from the index, so "
                        "make the index again with tinprov index",
                        first_of(changed, "has", "have"), printable(index_path)));
    if (!gone.empty())
        notes.note(fmt::format("{} no longer there, so there is no telling whether {} is up to date",
                               first_of(gone, "is", "are"), printable(index_path)));
}

} // namespace cli
