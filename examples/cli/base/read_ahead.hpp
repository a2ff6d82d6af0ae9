#pragma once

#include <cstddef>
#include <functional>
#include <future>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// Gives a source's bytes in order, while another thread fetches the next ones. What the source throws comes out where
/// its bytes would have.
class ReadAhead {
public:
    static constexpr std::size_t at_once = std::size_t{2} << 20U;

    /// The source must not wait for long. It returns how many bytes it wrote, which is none only at its end.
    explicit ReadAhead(std::function<std::size_t(std::span<char>)> source) : source_(std::move(source)) { fetch(); }

    std::size_t read(std::span<char> room) {
        if (unread_.empty() && fetched_.valid()) {
            unread_ = {filling_.data(), fetched_.get()};
            std::swap(filling_, full_);
            if (!unread_.empty()) fetch();
        }
        const std::size_t count = unread_.copy(room.data(), room.size());
        unread_.remove_prefix(count);
        return count;
    }

private:
    void fetch() {
        fetched_ = std::async([this] { return source_(filling_); }); // Where no thread can start, `get` does the work.
    }

    std::function<std::size_t(std::span<char>)> source_;
    std::vector<char> filling_ = std::vector<char>(at_once);
    std::vector<char> full_ = std::vector<char>(at_once);
    std::string_view unread_;
    std::future<std::size_t> fetched_; // Last, so that it ends before what it uses.
};

} // namespace cli
