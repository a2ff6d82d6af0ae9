// From the keys of a case file to the options that they stand for.
#pragma once

#include "request/case_file.hpp"

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace cli {

/// What is given for one option.
struct Setting {
    std::vector<std::string> texts; ///< For `Option::assign`, in turn. A flag has an empty one if it is on.
    std::size_t line = 0;           ///< In the case file, or 0 for the command line.
};

/// By `Option::key`.
using Settings = std::map<std::string, Setting, std::less<>>;

struct CaseInput {
    std::string path;
    Settings settings = {};
};

struct CaseSettings {
    Settings top;
    std::vector<CaseInput> inputs;
};

/// Checks each key and value against the options of all verbs, and makes each path start at the case file's folder.
/// Throws `UsageError`.
[[nodiscard]] CaseSettings settings_of(const CaseFile& file);

} // namespace cli
