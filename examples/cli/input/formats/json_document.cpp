// simdjson needs a whole document in memory, so this only finds where each row starts and ends, and leaves it the
// parsing.
#include "input/formats/json_document.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/formats/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

constexpr std::string_view json_spaces = " \t\r\n";

/// The length of the string, bracket or other token that `text` starts with, or `npos` if it may go on.
std::size_t token_length(std::string_view text) {
    if (text.front() != '"') return std::max<std::size_t>(1, text.find_first_of("{}[],:\" \t\r\n"));
    for (std::size_t i = 1; i < text.size(); i += text[i] == '\\' ? 2U : 1U)
        if (text[i] == '"') return i + 1;
    return std::string_view::npos;
}

/// The same for a whole value.
std::size_t value_length(std::string_view text) {
    if (text.front() != '{' && text.front() != '[') return token_length(text);
    std::size_t depth = 0;
    for (std::size_t at = 0; at < text.size();) {
        const char c = text[at];
        const std::size_t length = c == '"' ? token_length(text.substr(at)) : 1;
        if (length == std::string_view::npos) break;
        at += length;
        if (c == '{' || c == '[') ++depth;
        if ((c == '}' || c == ']') && --depth == 0) return at;
    }
    return std::string_view::npos;
}

/// The expected headings among an object's keys, and among the keys in its arrays.
struct Likeness {
    std::set<std::string> own;
    std::set<std::string> in_arrays;
    bool has_empty_result = false;

    Likeness(std::string_view object, const std::set<std::string>& expected) {
        std::string_view last;
        for (std::size_t arrays = 0; !object.empty();) {
            const std::string_view token = object.substr(0, token_length(object));
            object.remove_prefix(token.size());
            if (token == "[") ++arrays;
            if (token == "]") --arrays;
            if (token == "[" && last == R"("result")" && trimmed(object).starts_with(']')) has_empty_result = true;
            if (token == ":" && expected.contains(heading_key(last)))
                (arrays == 0 ? own : in_arrays).insert(heading_key(last));
            if (token.front() == '"') last = token;
        }
    }

    [[nodiscard]] bool wraps_rows() const {
        return in_arrays.size() > std::max<std::size_t>(own.size(), 1) || (has_empty_result && own.size() < 2);
    }
};

/// The expected keys, with each part of a heading such as "from.address".
std::set<std::string> json_keys_of(Expectation expected) {
    for (const std::string& heading : std::vector(expected.headings))
        for (const std::string_view key : items_of(heading, '.')) expected.headings.emplace_back(key);
    return expected.keys();
}

class JsonRows final : public Source {
public:
    JsonRows(Buffer text, File& file, const Expectation& expected)
        : text_(std::move(text)), file_(&file), keys_(json_keys_of(expected)) {
        if (!file.part().empty()) rows_path_ = file.part();
        file.count_rows();
    }

    std::size_t read(std::span<char> room) override {
        while (written_ == row_.size())
            if (!step()) return 0;
        const std::size_t count = row_.copy(room.data(), room.size(), written_);
        written_ += count;
        return count;
    }

    [[nodiscard]] bool is_ready(std::chrono::milliseconds /*patience*/) const override { return !file_->on_wait(); }

private:
    /// An array or an object that is open. Its path is the keys that lead to it, as in "result.transfers".
    struct Level {
        char closer;
        std::string path;
        bool is_item = false;  ///< It stands where a row or a reply could.
        bool has_rows = false; ///< Their array, be it empty. While that is not known, any array.
    };

    static constexpr std::size_t most_named = 100;

    /// Takes a token, a member's start or a row. False at the end. A comma too many or too few hides no row, and
    /// passes.
    bool step() {
        if (!skip_spaces()) return finish();
        const char first = text_.unread().front();
        if (first == ',')
            text_.take(1);
        else if (first == '}' || first == ']')
            close(first);
        else if (open_.empty())
            take_value("");
        else if (const std::string& path = open_.back().path; open_.back().closer == ']')
            take_value(path);
        else
            take_value(path + (path.empty() ? "" : ".") + take_key());
        return true;
    }

    /// With its colon.
    std::string take_key() {
        if (next_character() != '"') fail_here("is not JSON: an object has a member with no key in quotes");
        const std::string_view quoted = take_whole(token_length);
        std::string key(quoted.substr(1, quoted.size() - 2));
        if (next_character() != ':') fail_here(fmt::format("is not JSON: no colon follows the key {}", quote(key)));
        text_.take(1);
        return key;
    }

    void take_value(std::string path) {
        const char first = next_character();
        if (std::string_view(",:]}").find(first) != std::string_view::npos)
            fail_here(fmt::format("is not JSON: it has \"{}\" where a value belongs", first));
        if (open_.empty() && first != '{' && first != '[') fail_here("has other text after its JSON");
        const bool may_be_row = open_.empty() ? first == '{' : open_.back().closer == ']';
        if (may_be_row && (path == rows_path_ || (first == '{' && starts_rows(path)))) return take_row();
        if (first != '{' && first != '[') {
            take_whole(token_length);
            if (may_be_row) note_rowless_item(path);
            return;
        }

        if (open_.size() == limits::json_depth)
            fail_here(fmt::format("is nested more than {} deep", limits::json_depth));
        if (first == '[') note_array(path);
        open_.push_back({first == '[' ? ']' : '}', std::move(path), may_be_row && first == '{'});
        text_.take(1);
    }

    /// Of an item that is no row and has none. Before the first row, it is not known whether that matters.
    void note_rowless_item(const std::string& path) {
        if (rows_ == 0) {
            if (early_items_.size() < most_named) early_items_.insert(path);
        } else if (open_.empty()) {
            fail_here(lack_of_rows());
        } else {
            warn_if_reply(path);
        }
    }

    void warn_if_reply(const std::string& path) {
        const bool is_reply = path.empty() || rows_path_.value_or("").starts_with(path + '.');
        if (is_reply && !std::exchange(has_warned_, true))
            file_->notes().warn(fmt::format("{} {}, after {}; rows may be missing", file_->name(), lack_of_rows(),
                                            counted(rows_, "row", "rows")));
    }

    [[nodiscard]] std::string lack_of_rows() const {
        return fmt::format("has a reply that lacks the array {}, as an error message does",
                           quote(rows_path_.value_or("")));
    }

    void note_rows() {
        for (Level& level : open_) level.has_rows = true;
    }

    void note_array(const std::string& path) {
        if (path == rows_path_.value_or(path)) note_rows();
        if (!path.empty() && arrays_.size() < most_named && std::ranges::count(arrays_, path) == 0)
            arrays_.push_back(path);
    }

    /// Whether the object that comes next is the first row. At the top it need not have any expected heading.
    bool starts_rows(const std::string& path) {
        if (!file_->part().empty()) return false;
        const std::optional<std::string_view> object = peek_whole(value_length);
        if (!object) return false;
        const Likeness likeness(*object, keys_);
        if (likeness.wraps_rows() || (likeness.own.size() < 2 && (!path.empty() || rows_path_))) return false;
        if (rows_path_ && path.empty()) return false;
        if (rows_path_) file_->ask_for_part({*rows_path_, path});
        if (early_items_.contains(path) && !path.empty())
            file_->fail(
                fmt::format("has an item that is no row before the first row of the array {}; to see it, give {}",
                            quote(path), shell_word(file_->name() + '/' + path)));
        rows_path_ = path;
        if (!path.empty()) file_->add_trait(fmt::format("the array {}", quote(path)));
        return true;
    }

    void take_row() {
        row_ = take_whole(value_length);
        std::ranges::replace_if(row_, [](char c) { return c == '\n' || c == '\r'; }, ' ');
        row_ += '\n';
        written_ = 0;
        for (const std::string& path : std::exchange(early_items_, {})) warn_if_reply(path);
        ++rows_;
        note_rows();
    }

    void close(char closer) {
        if (open_.empty() || open_.back().closer != closer) fail_here("is not JSON: its brackets do not match");
        text_.take(1);
        const Level closed = std::move(open_.back());
        open_.pop_back();
        if (closed.is_item && !closed.has_rows) note_rowless_item(closed.path);
    }

    [[nodiscard]] bool finish() const {
        if (!open_.empty()) fail_as_cut();
        if (rows_ > 0) return false;
        if (file_->part().empty() && arrays_ == std::vector<std::string>{"result"} && !early_items_.contains("result"))
            file_->fail(R"(has no rows: its array "result" is empty)");
        if (file_->part().empty())
            file_->fail("has no array of objects with usual keys; give --source and --destination");
        if (std::ranges::count(arrays_, file_->part()) > 0)
            file_->fail(fmt::format("has no rows in {}", quote(file_->part())));
        file_->ask_for_part(arrays_);
    }

    bool skip_spaces() {
        for (;;) {
            text_.take(std::min(text_.unread().find_first_not_of(json_spaces), text_.unread().size()));
            if (!text_.unread().empty() || !text_.refill()) return !text_.unread().empty();
        }
    }

    char next_character() {
        if (!skip_spaces()) fail_as_cut();
        return text_.unread().front();
    }

    /// Nothing if it is past the limit on a record, or the text ends in it.
    std::optional<std::string_view> peek_whole(std::size_t (*length_of)(std::string_view)) {
        std::size_t length = length_of(text_.unread());
        while (length == std::string_view::npos && text_.unread().size() <= limits::record_bytes && read_ahead())
            length = length_of(text_.unread());
        return length <= limits::record_bytes ? std::optional(text_.unread().substr(0, length)) : std::nullopt;
    }

    /// Doubles what is unread, so that a long value from a slow pipe is searched only a few times.
    bool read_ahead() {
        const std::size_t before = text_.unread().size();
        while (text_.refill() && text_.unread().size() < 2 * before && before > 4096) {
        }
        return text_.unread().size() > before;
    }

    std::string_view take_whole(std::size_t (*length_of)(std::string_view)) {
        const std::optional<std::string_view> whole = peek_whole(length_of);
        if (!whole) check_record_size(text_.unread().size(), *file_, rows_ + 1);
        if (!whole) fail_as_cut();
        text_.take(whole->size());
        return *whole;
    }

    [[noreturn]] void fail_here(std::string_view predicate) const {
        file_->fail(fmt::format("{}, after {}", predicate, counted(rows_, "row", "rows")));
    }

    [[noreturn]] void fail_as_cut() const { fail_here("is cut short: its JSON stops before the end"); }

    Buffer text_;
    File* file_;
    std::set<std::string> keys_;

    std::vector<Level> open_;
    std::vector<std::string> arrays_;   // Their paths, for a message.
    std::set<std::string> early_items_; // The paths of those without rows that came before the first row.

    std::optional<std::string> rows_path_;
    bool has_warned_ = false;
    std::size_t rows_ = 0;
    std::string row_;
    std::size_t written_ = 0;
};

} // namespace

bool is_json_lines(Buffer& text, const Expectation& expected) {
    if (!trimmed(text.unread()).starts_with('{')) return false;
    for (; text.unread().size() <= limits::record_bytes; text.refill()) {
        std::string_view rest = text.unread();
        while (take_space(rest)) {
        }
        const std::string_view line = trimmed(take_line(rest, text.is_last()).value_or(""));
        if (!line.empty())
            return line.find_last_of("{[,") != line.size() - 1 && !Likeness(line, json_keys_of(expected)).wraps_rows();
    }
    return false;
}

Buffer rows_of_json_document(Buffer text, File& file, const Expectation& expected) {
    return Buffer(std::make_unique<JsonRows>(std::move(text), file, expected));
}

} // namespace cli
