#include "input/table/ends_queue.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace cli {

void EndsQueue::start_lookup() {
    if (lookup_.valid()) lookup_.get();
    name_bytes_ = rows_->names.bytes();
    if (!has_second_thread_) return look_up(filling_);
    std::swap(filling_, in_lookup_);
    lookup_ = std::async([this] { look_up(in_lookup_); }); // Where no thread can start, `get` does the work.
}

void EndsQueue::finish() {
    if (lookup_.valid()) lookup_.get();
    look_up(filling_);
}

void EndsQueue::look_up(Names& batch) {
    constexpr std::size_t at_once = 1024;
    std::array<std::string_view, at_once> names;
    std::array<NameId, at_once> ids{};
    Rows& rows = *rows_;
    const char* text = batch.text.data();
    for (std::span<const std::uint32_t> lengths = batch.lengths; !lengths.empty();) {
        const std::size_t count = std::min(at_once, lengths.size());
        for (std::size_t i = 0; i < count; text += lengths[i++]) names.at(i) = {text, lengths[i]};
        rows.names.intern(std::span(names).first(count), ids);
        for (std::size_t i = 0; i < count; i += 2) rows.ends.push_back({ids.at(i), ids.at(i + 1)});
        lengths = lengths.subspan(count);
    }
    batch.text.clear();
    batch.lengths.clear();
}

} // namespace cli
