#pragma once

#include <cstdint>
#include <string>

namespace cli {

enum class Format : std::uint8_t { table, csv, jsonl, json, parquet };

struct OutputOptions {
    Format format = Format::table;
    std::string path; ///< Empty for standard output.
    bool shows_statistics = false;

    /// Whether its records can be read before the last is written.
    [[nodiscard]] bool has_open_format() const { return format != Format::json && format != Format::parquet; }
};

} // namespace cli
