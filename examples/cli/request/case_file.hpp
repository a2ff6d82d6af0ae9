// A case file as it is written. What its keys mean is left to case_settings.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct CaseValue {
    enum class Type : std::uint8_t { text, number, time, boolean, nested };

    Type type;
    std::string text; ///< A number or a time is as it was written, so no digit is lost.
    std::size_t line;
};

/// A key, with its value or its array of values.
struct CaseEntry {
    std::string key;
    std::size_t line;
    bool is_array;
    std::vector<CaseValue> values;
};

struct CaseTable {
    std::size_t line = 1;
    std::vector<CaseEntry> entries = {}; ///< In the order of their lines.
};

struct CaseFile {
    std::string path;
    std::string name; ///< What messages call it.
    CaseTable top = {};
    std::vector<CaseTable> inputs = {};

    /// Throws `UsageError`.
    [[noreturn]] void fail_at(std::size_t line, std::string_view problem) const;
};

inline constexpr std::string_view backslash_advice =
    "in double quotes a backslash starts an escape, so put a Windows path in single quotes, or write it with /";

/// Throws `InputError` if the file cannot be read, and `UsageError` if it is not TOML.
[[nodiscard]] CaseFile read_case_file(const std::string& path);

} // namespace cli
