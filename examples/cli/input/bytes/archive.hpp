#pragma once

#include "input/bytes/file.hpp"
#include "input/bytes/source.hpp"

#include <cstddef>
#include <exception>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

struct archive; // NOLINT(readability-identifier-naming): libarchive's.

namespace cli {

/// The members of a zip or tar archive, in order, through libarchive. A compressed stream is an archive with one
/// member. Damage throws `InputError`.
class Archive {
public:
    enum class Kind : bool { members, compressed_stream };

    Archive(Buffer bytes, const File& file, Kind kind);

    /// For a zip file that is in memory, and stays there.
    Archive(std::string_view bytes, const File& file);

    Archive(const Archive&) = delete;
    Archive(Archive&&) = delete;
    Archive& operator=(const Archive&) = delete;
    Archive& operator=(Archive&&) = delete;
    ~Archive() = default;

    /// Turns to the next member that is a regular file, and returns its name. Nothing at the end.
    [[nodiscard]] std::optional<std::string> next();

    /// The member's next bytes, as a `Source` gives them.
    std::size_t read(std::span<char> room);

    /// Such as "xz".
    [[nodiscard]] std::string compression() const;

    /// At the end: reads what is left of the bytes, and returns whether there were any that it had no use for.
    bool drain();

private:
    explicit Archive(const File& file);

    /// libarchive's read callback: points `start` at the next bytes, and returns their number.
    std::ptrdiff_t lend(const void** start) noexcept;
    void check(bool succeeded) const;

    const File* file_;
    std::optional<Buffer> bytes_;
    std::size_t lent_ = 0;       // In all.
    std::exception_ptr failure_; // What `lend` caught, since an exception must not pass through C.
    std::unique_ptr<archive, int (*)(archive*)> reader_;
};

} // namespace cli
