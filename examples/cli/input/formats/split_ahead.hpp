#pragma once

#include "input/formats/records.hpp"

#include <atomic>
#include <cstddef>
#include <future>
#include <string_view>
#include <vector>

namespace cli {

/// Splits and scans blocks of delimited text on other threads, ahead of the one that reads the records in order.
///
/// A block may start inside quotes, which only that reader can know. So a record is found by the byte at which it
/// starts: splitting from there gives the same on any thread. Only sound records of one line are kept. The reader
/// splits the others itself, and so every message and line number is its own.
class SplitAhead {
public:
    struct Record {
        std::string_view text; ///< With its line end.
        std::size_t first_field;
        std::size_t width;
        Scan scan;
    };

    /// `helpers` is the number of other threads.
    SplitAhead(char delimiter, std::size_t helpers, Scanner scanner)
        : delimiter_(delimiter), most_helpers_(helpers), scanner_(std::move(scanner)) {}

    /// `text` must stay as it is until `stop`.
    void start(std::string_view text);

    /// Waits for the threads, and forgets the text.
    void stop();

    /// The record that starts here, or null if the caller must split it. Each call is further on in the text.
    [[nodiscard]] const Record* at(const char* start) {
        while (entered_ < blocks_in_use_ && start >= blocks_[entered_].text.data()) enter_next_block();
        while (!records_.empty() && records_.front().text.data() < start) records_ = records_.subspan(1);
        return !records_.empty() && records_.front().text.data() == start ? records_.data() : nullptr;
    }

    /// Of the record that `at` has just given.
    [[nodiscard]] std::span<const std::string_view> fields_of(const Record& record) const {
        return std::span(blocks_[entered_ - 1].fields).subspan(record.first_field, record.width);
    }

private:
    struct alignas(64) Block { // No two threads write to one cache line.
        std::string_view text;
        std::vector<Record> records;
        std::vector<std::string_view> fields;
        std::packaged_task<void()> splitting;
        std::future<void> is_split;
    };

    void enter_next_block();
    void split(Block& block) const;

    char delimiter_;
    std::size_t most_helpers_;
    Scanner scanner_;
    std::vector<Block> blocks_; // Those past the ones in use keep their memory for the next text.
    std::size_t blocks_in_use_ = 0;
    std::size_t entered_ = 0;
    std::span<const Record> records_;        // What is left of the last block that was entered.
    std::atomic<std::size_t> claimed_ = 0;   // Blocks are claimed in order, by a helper or by the reader.
    std::vector<std::future<void>> helpers_; // Last, so that they end before what they use.
};

} // namespace cli
