#include "input/formats/splitter.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/formats/lines.hpp"

#include <algorithm>

namespace cli {
namespace {

const char* find_or_end(const char* from, const char* end, char wanted) {
    const std::string_view text(from, end);
    return from + std::min(text.find(wanted), text.size());
}

std::size_t line_ends_in(std::string_view text) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < text.size(); ++i)
        if (text[i] == '\n' || (text[i] == '\r' && !text.substr(i).starts_with("\r\n"))) ++count;
    return count;
}

} // namespace

const char* Splitter::Finder::find(const char* from, const char* end) {
    if (found_ == nullptr || found_ < from) found_ = find_or_end(from, end, wanted_);
    return found_;
}

void Splitter::start(std::string_view text, bool is_last) {
    next_ = text.data();
    end_ = text.data() + text.size();
    is_last_ = is_last;
    for (Finder* finder : {&delimiters_, &tabs_, &feeds_, &returns_}) finder->forget();
}

[[gnu::flatten]] Splitter::Outcome Splitter::split() {
    fields_.clear();
    escaped_.clear();
    lines_ = 1;
    if (next_ == end_) return Outcome::none;
    const char* stop = line_end(next_);
    for (const char* at = past_padding(next_); fields_.size() < limits::columns; at = past_padding(at + 1)) {
        const char* const first = at;
        if (at == stop && delimiter_ == ' ' && !fields_.empty()) return end_record(stop, Outcome::record);
        if (at == stop || *at != '"') {
            at = field_end(at, stop);
            fields_.push_back(trimmed({first, at}));
        } else {
            const char* const close = closing_quote(first + 1);
            const std::string_view inside(first + 1, close);
            fields_.push_back(trimmed(inside));
            if (close == end_) return is_last_ ? Outcome::open_quote : Outcome::none;
            if (close > stop) {
                lines_ += line_ends_in(inside);
                stop = line_end(close);
            }
            at = field_end(close + 1, stop);
            if (!trimmed({close + 1, at}).empty()) {
                fields_.back() = {first, at};
                escaped_.clear();
                return end_record(stop, Outcome::text_after_quote);
            }
        }
        if (at == stop) return end_record(stop, Outcome::record);
    }
    return Outcome::too_many_columns;
}

const char* Splitter::line_end(const char* from) {
    return std::min(feeds_.find(from, end_), returns_.find(from, end_));
}

const char* Splitter::field_end(const char* from, const char* line_end) {
    const char* const end = std::min(delimiters_.find(from, end_), line_end);
    return delimiter_ == ' ' ? std::min(end, tabs_.find(from, end_)) : end;
}

const char* Splitter::past_padding(const char* from) const {
    while (from != end_ && (*from == ' ' || (*from == '\t' && delimiter_ != '\t'))) ++from;
    return from;
}

const char* Splitter::closing_quote(const char* from) {
    const char* const first = find_or_end(from, end_, '"');
    const char* close = first;
    while (std::string_view(close, end_).starts_with(R"("")")) close = find_or_end(close + 2, end_, '"');
    if (close != first) escaped_.push_back(fields_.size());
    return close;
}

Splitter::Outcome Splitter::end_record(const char* line_end, Outcome outcome) {
    std::string_view after(line_end, end_);
    if (!is_last_ && may_go_on(after)) return Outcome::none;
    take(after, "\r");
    take(after, "\n");
    unescaped_.clear();
    if (!escaped_.empty()) {
        unescaped_.reserve(static_cast<std::size_t>(line_end - next_)); // So that it does not move under the fields.
        unescape();
    }
    next_ = after.data();
    return outcome;
}

void Splitter::unescape() {
    for (const std::size_t index : escaped_) {
        const std::string_view field = fields_[index];
        const std::size_t start = unescaped_.size();
        for (std::size_t i = 0; i < field.size(); i += field[i] == '"' ? 2U : 1U) unescaped_ += field[i];
        fields_[index] = std::string_view(unescaped_).substr(start);
    }
}

} // namespace cli
