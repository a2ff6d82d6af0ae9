// Bytes on their way from a file to UTF-8 text. Each stage is a `Source` that reads the `Buffer` of the one before.
#pragma once

#include "base/interface.hpp"

#include <chrono>
#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace cli {

class Source : public Interface {
public:
    /// Writes some bytes, and returns how many: none only at the end. There is room for a few characters at least.
    /// Throws `InputError`.
    virtual std::size_t read(std::span<char> room) = 0;

    /// False only for a live file that has nothing to read within this time.
    [[nodiscard]] virtual bool is_ready(std::chrono::milliseconds patience) const = 0;
};

/// A window on a source.
class Buffer {
public:
    /// So many bytes past the unread ones may be loaded, as vector code does.
    static constexpr std::size_t padding = 64;

    /// Reads the first bytes.
    explicit Buffer(std::unique_ptr<Source> source);

    [[nodiscard]] std::string_view unread() const { return unread_; }
    void take(std::size_t count) { unread_.remove_prefix(count); }

    /// Whether nothing follows the unread bytes.
    [[nodiscard]] bool is_last() const { return is_last_; }

    /// Moves the unread bytes and adds to them, in a window of at least this size and twice theirs. False if there are
    /// no more.
    bool refill(std::size_t least_window = 0);

    /// The same, but it gives up on a live file that has paused.
    bool top_up() { return source_->is_ready(std::chrono::milliseconds(20)) && refill(); }

    /// Reads on to the end, so that the stages before check all their data. Returns how many bytes were unread.
    std::size_t drain();

    [[nodiscard]] bool is_ready(std::chrono::milliseconds patience) const {
        return !unread_.empty() || is_last_ || source_->is_ready(patience);
    }

private:
    std::unique_ptr<Source> source_;
    std::vector<char> window_;
    std::string_view unread_;
    bool is_last_ = false;
};

} // namespace cli
