#pragma once

#include "output/destination.hpp"

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>

namespace cli {

/// Lines on their way to a destination. It can hold them back, so that an error leaves no partial answer; many then
/// wait in a temporary file. Its members throw `InputError`.
class Spool {
public:
    static constexpr std::size_t most_in_memory = std::size_t{1} << 24U;

    Spool(Destination& destination, bool holds) : destination_(&destination), holds_(holds) {}

    /// To append the current line to.
    [[nodiscard]] std::string& text() { return text_; }
    void end_line();

    /// Holds nothing back from now on.
    void release();

    /// Passes on what is in memory: to the destination, or while it holds lines back, to `held`.
    void flush();
    [[nodiscard]] std::FILE* held() const { return held_.get(); }

private:
    Destination* destination_;
    bool holds_;
    std::string text_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> held_{nullptr, nullptr};
};

} // namespace cli
