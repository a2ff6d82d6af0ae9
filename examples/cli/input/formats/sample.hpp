#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

inline constexpr std::string_view comment_marks = "#%";

/// What a cell holds, as far as its own text tells.
enum class Content : unsigned char { nothing, words, value };

[[nodiscard]] Content content_of(std::string_view cell);

/// Whether it is a time that is not a plain number.
[[nodiscard]] bool is_date(std::string_view text);

/// Whether a line starts as comments usually do, with # or %.
[[nodiscard]] constexpr bool has_comment_mark(std::string_view line) {
    return !line.empty() && comment_marks.find(line.front()) != std::string_view::npos;
}

/// The same, where no name follows the mark at once as in #general.
[[nodiscard]] bool is_set_off_as_comment(std::string_view line);

struct SampleRecord {
    std::size_t offset;
    std::size_t lines_above;
    std::vector<std::string> cells;
    std::vector<Content> contents;

    [[nodiscard]] std::size_t filled() const;
};

/// The first records of delimited text under one delimiter, and the table that most of them form.
struct Sample {
    /// `comment` is as in `Dialect`. A width below `least_width` counts only if there is no other.
    Sample(std::string_view text, bool is_last, char separator, const std::optional<std::string>& comment,
           std::size_t least_width);

    char delimiter;
    std::vector<SampleRecord> records;
    std::vector<SampleRecord> comments; ///< The last few above the first record, without their marks.
    std::size_t width = 0;              ///< The most common.
    std::size_t support = 0;            ///< How many records have it.
    std::vector<Content> columns;       ///< What each mostly holds.
};

/// Whether `text` has so many whole lines that are neither empty nor comments.
[[nodiscard]] bool has_records(std::string_view text, std::size_t count);

} // namespace cli
