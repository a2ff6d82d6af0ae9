#pragma once

#include <fmt/format.h>

#include <cstdio>
#include <string_view>

namespace cli {

/// What the program says beside the answer, on standard error.
class Notes {
public:
    explicit Notes(bool quiet) : quiet_(quiet) {}

    void note(std::string_view text) const {
        if (!quiet_) fmt::print(stderr, "note: {}\n", text);
    }

    /// For what may make the answer other than the user meant. `--quiet` does not hide it.
    static void warn(std::string_view text) { fmt::print(stderr, "warning: {}\n", text); }

private:
    bool quiet_;
};

} // namespace cli
