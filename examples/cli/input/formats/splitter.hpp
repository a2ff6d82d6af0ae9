#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Splits delimited text into records, with quotes as in RFC 4180. It does not write to the text, so a record that the
/// text cuts short can be split again from a longer one.
class Splitter {
public:
    enum class Outcome : std::uint8_t {
        record,
        none,             ///< The text has ended, or cuts the record short.
        text_after_quote, ///< In the last field. The rest of that line is taken too.
        open_quote,       ///< The last field runs to the end of the last text.
        too_many_columns,
    };

    /// A space stands for any run of spaces and tabs.
    explicit Splitter(char delimiter) : delimiter_(delimiter) {}

    /// `is_last` says that no text follows.
    void start(std::string_view text, bool is_last);

    /// Takes one record off `rest()`.
    Outcome split();

    /// Takes `count` bytes off `rest()`.
    void skip(std::size_t count) { next_ += count; }

    [[nodiscard]] std::string_view rest() const { return {next_, end_}; }

    // Of the last record.
    [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }
    [[nodiscard]] std::size_t lines() const { return lines_; }
    [[nodiscard]] bool is_blank() const {
        return std::ranges::all_of(fields_, [](std::string_view field) { return field.empty(); });
    }

    /// Whether a field had a doubled quote, and so does not lie in the text.
    [[nodiscard]] bool has_escapes() const { return !escaped_.empty(); }

private:
    /// Remembers where a character next stands, so that no stretch of text is searched twice for it.
    class Finder {
    public:
        explicit Finder(char wanted) : wanted_(wanted) {}
        void forget() { found_ = nullptr; }
        const char* find(const char* from, const char* end);

    private:
        char wanted_;
        const char* found_ = nullptr;
    };

    [[nodiscard]] const char* line_end(const char* from);
    [[nodiscard]] const char* field_end(const char* from, const char* line_end);
    [[nodiscard]] const char* past_padding(const char* from) const;
    [[nodiscard]] const char* closing_quote(const char* from);
    Outcome end_record(const char* line_end, Outcome outcome);
    void unescape();

    char delimiter_;
    Finder delimiters_{delimiter_};
    Finder tabs_{'\t'};
    Finder feeds_{'\n'};
    Finder returns_{'\r'};
    const char* next_ = nullptr;
    const char* end_ = nullptr;
    bool is_last_ = true;

    std::vector<std::string_view> fields_;
    std::size_t lines_ = 0;
    std::vector<std::size_t> escaped_; // The fields that hold "".
    std::string unescaped_;
};

} // namespace cli
