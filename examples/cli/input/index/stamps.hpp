// How an index file knows whether its inputs have changed.
#pragma once

#include "base/notes.hpp"

#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <vector>

namespace cli {

/// What a file was like when it was read.
struct FileStamp {
    std::string path; ///< From the index's folder, so that both can move together.
    std::uint64_t size = 0;
    std::int64_t modified = 0; ///< In whole seconds from 1970.
    std::int64_t nanoseconds = 0;

    friend bool operator==(const FileStamp&, const FileStamp&) = default;
    static auto members(auto& self) { return std::tie(self.path, self.size, self.modified, self.nanoseconds); }
};

/// A stamp for each of the paths that is a regular file.
[[nodiscard]] std::vector<FileStamp> stamps_of(std::span<const std::string> paths, const std::string& index_path);

/// Warns of the files that differ now, and notes those that are gone.
void compare_stamps(std::span<const FileStamp> stamps, const std::string& index_path, Notes& notes);

} // namespace cli
