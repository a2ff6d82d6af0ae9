#include "input/table/ends_queue.hpp"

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

void EndsQueue::add_now(std::span<const HashedName> names) {
    finish();
    look_up(names);
    name_bytes_ = rows_->names.bytes();
}

void EndsQueue::look_up(Names& batch) {
    constexpr std::size_t at_once = 1024;
    std::vector<HashedName> names;
    for (const char* text = batch.text.data(); const std::uint32_t length : batch.lengths) {
        names.push_back(Lexicon::hashed({std::exchange(text, text + length), length}));
        if (names.size() < at_once) continue;
        look_up(names);
        names.clear();
    }
    look_up(names);
    batch.text.clear();
    batch.lengths.clear();
}

void EndsQueue::look_up(std::span<const HashedName> names) {
    std::vector<NameId> ids(names.size());
    rows_->names.intern(names, ids);
    for (std::size_t i = 0; i < ids.size(); i += 2) rows_->ends.push_back({ids[i], ids[i + 1]});
}

} // namespace cli
