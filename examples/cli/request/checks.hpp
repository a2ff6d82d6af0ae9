// Which options go together. These throw `UsageError`.
#pragma once

#include "request/request.hpp"

namespace cli {

/// A part of `check_question`, to be repeated once label tests have become names.
void check_count_of_subjects(const Question& question);

/// For a request that has all its rules, so with --resume after those of the state have been adopted.
void check_question(const Request& request);

/// Checks the files and the options that are counted against others, and that no output replaces an input.
void check_files(const Request& request);

/// For a checked request that had no --policy: which policy answers and why, unless it is the plain default.
[[nodiscard]] std::optional<std::string> note_on_policy(const Request& request);

/// Whether the answer can be put together from the answers of shards, each of which tracks a part of the origins.
[[nodiscard]] bool can_shard(const Request& request);

} // namespace cli
