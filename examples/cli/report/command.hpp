#pragma once

#include <string>
#include <vector>

namespace cli {

/// What a report says of the command that has made it.
struct Command {
    std::vector<std::string> words;      ///< As they were typed, after the program's name.
    std::vector<std::string> side_files; ///< All that its options name to be read, but a state.
};

} // namespace cli
