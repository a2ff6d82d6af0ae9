#pragma once

#include "input/formats/records.hpp"

#include <atomic>
#include <cstddef>
#include <future>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// Splits and scans blocks of delimited text side by side, ahead of the thread that reads the records in order.
///
/// A block may start inside quotes, which only that reader can know. So a record is found by the byte at which it
/// starts: splitting from there gives the same on any thread. Only sound records of one line are kept. The reader
/// splits the others itself, and so every message and line number is its own.
class SplitAhead {
public:
    /// A line that starts with one of `marks` may be a comment, and is not kept. `helpers` is the number of other
    /// threads.
    SplitAhead(char delimiter, std::string marks, std::size_t helpers)
        : delimiter_(delimiter), comment_marks_(std::move(marks)), most_helpers_(helpers) {}

    /// On as much of `text` as a few megabytes of records cover. It must stay as it is until `stop` or the next
    /// `start`.
    void start(std::string_view text, Scanner scanner);

    /// Whether the blocks go on beyond the start of `rest`, which is an end of the text.
    [[nodiscard]] bool covers(std::string_view rest) const {
        return blocks_in_use_ > 0 && rest.data() < std::to_address(blocks_[blocks_in_use_ - 1].text.end());
    }

    /// Waits for the threads, and forgets the text.
    void stop();

    /// The record that starts `rest` and those after it in its block, or none if the caller must split it. Each call is
    /// at least as far on in the text as the last.
    [[nodiscard]] std::span<const ScannedRecord> from(std::string_view rest) {
        const char* const start = rest.data();
        while (entered_ < blocks_in_use_ && start >= blocks_[entered_].text.data()) enter_next_block();
        while (!records_.empty() && records_.front().text.data() < start) records_ = records_.subspan(1);
        return records_.first(!records_.empty() && records_.front().text.data() == start ? records_.size() : 0);
    }

private:
    struct alignas(64) Block { // No two threads write to one cache line.
        std::string_view text;
        std::vector<ScannedRecord> records;
        std::vector<std::string_view> fields;
        std::packaged_task<void()> splitting;
        std::future<void> is_split;
    };

    bool split_next_block();
    void enter_next_block();
    void split(Block& block) const;

    char delimiter_;
    std::string comment_marks_;
    std::size_t most_helpers_;
    Scanner scanner_;
    std::vector<Block> blocks_; // Those past the ones in use keep their memory for the next text.
    std::size_t blocks_in_use_ = 0;
    std::size_t entered_ = 0;
    std::span<const ScannedRecord> records_; // What is left of the last block that was entered.
    std::atomic<std::size_t> claimed_ = 0;   // Blocks are claimed in order, by a helper or by the reader.
    std::vector<std::future<void>> helpers_; // Last, so that they end before what they use.
};

} // namespace cli
