#include "input/bytes/source.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace cli {
namespace {

constexpr std::size_t first_window = std::size_t{1} << 17U;
constexpr std::size_t least_room = 16;
constexpr std::size_t signature_size = 4;

} // namespace

Buffer::Buffer(std::unique_ptr<Source> source)
    : source_(std::move(source)), window_(first_window + padding), unread_(window_.data(), window_.data()) {
    while (unread_.size() < signature_size && refill()) {
    }
}

bool Buffer::refill(std::size_t least_window) {
    if (is_last_) return false;
    const std::size_t kept = unread_.size();
    std::memmove(window_.data(), unread_.data(), kept);
    window_.resize(std::max(window_.size(), std::max(least_window, 2 * kept) + padding));
    std::span<char> room = std::span(window_).subspan(kept, window_.size() - padding - kept);
    while (room.size() >= least_room && !is_last_) {
        const std::size_t count = source_->read(room);
        room = room.subspan(count);
        is_last_ = count == 0;
        if (!source_->is_ready({})) break;
    }
    unread_ = {window_.data(), room.data()};
    return unread_.size() > kept;
}

std::size_t Buffer::drain() {
    std::size_t count = 0;
    for (; !unread_.empty() || refill(); take(unread_.size())) count += unread_.size();
    return count;
}

} // namespace cli
