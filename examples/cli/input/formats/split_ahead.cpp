#include "input/formats/split_ahead.hpp"

#include "base/limits.hpp"
#include "input/formats/splitter.hpp"

#include <algorithm>
#include <chrono>

namespace cli {
namespace {

constexpr std::size_t records_a_block = std::size_t{1} << 17U; // In bytes. A block with twice as many is cut short.

constexpr std::size_t bytes_of_records(std::size_t records, std::size_t fields) {
    return (records * sizeof(ScannedRecord)) + (fields * sizeof(std::string_view));
}

/// Short lines and short fields make small blocks.
std::size_t block_size_for(std::string_view text, char delimiter) {
    const std::string_view sample = text.substr(0, 4096);
    const auto count = [&](char c) { return static_cast<std::size_t>(std::ranges::count(sample, c)) + 1; };
    return records_a_block * sample.size() / bytes_of_records(count('\n'), count('\n') + count(delimiter));
}

} // namespace

void SplitAhead::start(std::string_view text, Scanner scanner) {
    stop();
    const std::size_t block_bytes = std::min(block_size_for(text, delimiter_), std::size_t{1} << 16U);
    scanner_ = std::move(scanner);
    blocks_.resize(most_helpers_ == 0 ? 1 : 40);
    while (!text.empty() && blocks_in_use_ < blocks_.size()) {
        Block& block = blocks_[blocks_in_use_++];
        block.text = text.substr(0, std::min(text.find('\n', block_bytes), text.size()) + 1);
        block.splitting = std::packaged_task<void()>([this, &block] { split(block); });
        block.is_split = block.splitting.get_future();
        text.remove_prefix(block.text.size());
    }
    const auto help = [this] {
        while (split_next_block()) {
        }
    };
    // A helper that cannot start leaves its blocks to the reader.
    while (helpers_.size() < std::min(most_helpers_, blocks_in_use_ / 4)) helpers_.push_back(std::async(help));
}

void SplitAhead::stop() {
    helpers_.clear();
    claimed_ = entered_ = blocks_in_use_ = 0;
    records_ = {};
}

/// False if all are claimed.
bool SplitAhead::split_next_block() {
    const std::size_t index = claimed_++;
    if (index < blocks_in_use_) blocks_[index].splitting();
    return index < blocks_in_use_;
}

/// The reader splits blocks too, for as long as it would have to wait.
void SplitAhead::enter_next_block() {
    Block& block = blocks_[entered_++];
    while (block.is_split.wait_for(std::chrono::seconds(0)) != std::future_status::ready && split_next_block()) {
    }
    block.is_split.get();
    records_ = block.records;
}

void SplitAhead::split(Block& block) const {
    using Outcome = Splitter::Outcome;
    std::size_t count = 0;
    block.fields.clear();
    Splitter splitter(delimiter_);
    splitter.start(block.text, false);
    while (bytes_of_records(count, block.fields.size()) < 2 * records_a_block) {
        const std::string_view before = splitter.rest();
        const Outcome outcome = splitter.split();
        if (outcome == Outcome::none || outcome == Outcome::too_many_columns) break;
        const std::string_view text = before.substr(0, before.size() - splitter.rest().size());
        if (outcome != Outcome::record || splitter.lines() > 1 || splitter.has_escapes() || splitter.is_blank() ||
            text.size() > limits::record_bytes || std::ranges::count(comment_marks_, text.front()) > 0)
            continue;
        ScannedRecord& record =
            count++ < block.records.size() ? block.records[count - 1] : block.records.emplace_back();
        record.text = text;
        record.fields = splitter.fields();
        scanner_(record.fields, record.scan);
        for (const std::string_view field : splitter.fields()) block.fields.push_back(field);
    }
    block.records.resize(count);
    for (const std::string_view* next = block.fields.data(); ScannedRecord & record : block.records)
        record.fields = {std::exchange(next, next + record.fields.size()), record.fields.size()};
}

} // namespace cli
