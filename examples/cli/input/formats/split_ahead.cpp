#include "input/formats/split_ahead.hpp"

#include "base/limits.hpp"
#include "input/formats/splitter.hpp"

#include <algorithm>

namespace cli {

void SplitAhead::start(std::string_view text) {
    constexpr std::size_t block_bytes = std::size_t{1} << 16U;
    blocks_.resize(std::max(blocks_.size(), (text.size() / block_bytes) + 1));
    while (!text.empty()) {
        Block& block = blocks_[blocks_in_use_++];
        block.text = text.substr(0, std::min(text.find('\n', block_bytes), text.size()) + 1);
        block.splitting = std::packaged_task<void()>([this, &block] { split(block); });
        block.is_split = block.splitting.get_future();
        text.remove_prefix(block.text.size());
    }
    if (blocks_in_use_ == 0) return;
    enter_next_block(); // The reader need not wait for the first.
    const auto take_blocks = [this] {
        for (std::size_t i = claimed_++; i < blocks_in_use_; i = claimed_++) blocks_[i].splitting();
    };
    // A helper that cannot start leaves its blocks to the reader.
    while (helpers_.size() < std::min(most_helpers_, blocks_in_use_ / 4)) helpers_.push_back(std::async(take_blocks));
}

void SplitAhead::stop() {
    helpers_.clear();
    claimed_ = entered_ = blocks_in_use_ = 0;
    records_ = {};
}

/// One that no helper has claimed yet is left to the reader.
void SplitAhead::enter_next_block() {
    std::size_t index = entered_++;
    Block& block = blocks_[index];
    records_ = {};
    if (claimed_.compare_exchange_strong(index, entered_)) return;
    block.is_split.get();
    records_ = block.records;
}

void SplitAhead::split(Block& block) const {
    using Outcome = Splitter::Outcome;
    block.records.clear();
    block.fields.clear();
    Splitter splitter(delimiter_);
    splitter.start(block.text, false);
    for (;;) {
        const char* const start = splitter.rest().data();
        const Outcome outcome = splitter.split();
        if (outcome == Outcome::none || outcome == Outcome::too_many_columns) return;
        const std::string_view text(start, splitter.rest().data());
        const std::span<const std::string_view> fields = splitter.fields();
        if (outcome != Outcome::record || splitter.lines() > 1 || splitter.has_escapes() || splitter.is_blank() ||
            text.size() > limits::record_bytes)
            continue;
        block.records.push_back({text, block.fields.size(), fields.size(), scanner_(fields)});
        block.fields.insert(block.fields.end(), fields.begin(), fields.end());
    }
}

} // namespace cli
