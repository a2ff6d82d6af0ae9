#pragma once

#include "output/options.hpp"
#include "plan/task.hpp"
#include "report/command.hpp"

#include <cstddef>
#include <optional>
#include <string>

namespace cli {

/// What the user asks for: a task, whose tables are still to be read, and how to run and write it.
struct Request : Task {
    OutputOptions output;
    Command command;
    std::string case_path;
    std::string group_column;
    std::string label_column; ///< In the table of labels.
    std::optional<std::size_t> max_memory;
    std::optional<std::size_t> threads;
    bool quiet = false;
    bool stays_apart = false; ///< --shard is given, so it does not join the other processes of an mpirun.
};

} // namespace cli
