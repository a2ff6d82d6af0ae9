#pragma once

#include <cstddef>
#include <functional>
#include <future>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

/// Passes bytes on to a sink in order, on another thread if it may have one. What the sink throws comes out of a later
/// call.
class WriteBehind {
public:
    WriteBehind(std::function<void(std::string_view)> sink, std::size_t threads)
        : sink_(std::move(sink)),
          launch_(threads > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred) {}

    void write(std::string_view bytes) {
        constexpr std::size_t at_once = std::size_t{4} << 20U;
        filling_ += bytes;
        if (filling_.size() >= at_once) hand_on();
    }

    /// Returns when the sink has received every byte.
    void finish() {
        hand_on();
        passing_.get();
    }

private:
    void hand_on() {
        if (passing_.valid()) passing_.get();
        std::swap(filling_, full_);
        filling_.clear();
        passing_ = std::async(launch_, [this] { sink_(full_); });
    }

    std::function<void(std::string_view)> sink_;
    std::launch launch_;
    std::string filling_;
    std::string full_;
    std::future<void> passing_; // Last, so that it ends before what it uses.
};

} // namespace cli
