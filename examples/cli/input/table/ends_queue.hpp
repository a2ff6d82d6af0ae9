#pragma once

#include "input/table/rows.hpp"

#include <cstdint>
#include <future>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Adds rows' ends by their names. It looks those up in batches, on a second thread while the next batch is read, so
/// until `finish` the rows' `names` and `ends` are its own.
class EndsQueue {
public:
    EndsQueue(Rows& rows, std::size_t threads) : rows_(&rows), has_second_thread_(threads > 1) {}

    void add(std::string_view source, std::string_view destination) {
        for (const std::string_view name : {source, destination}) {
            filling_.text += name;
            filling_.lengths.push_back(static_cast<std::uint32_t>(name.size()));
        }
        if (filling_.text.size() >= batch_bytes) start_lookup();
    }

    /// A source and a destination for each row. It looks them up on this thread, and so needs no copy.
    void add_now(std::span<const HashedName> names);

    void finish();

    /// As they were a batch or two ago.
    [[nodiscard]] std::size_t name_bytes() const { return name_bytes_; }

private:
    static constexpr std::size_t batch_bytes = std::size_t{1} << 20U;

    struct Names {
        std::string text;
        std::vector<std::uint32_t> lengths;
    };

    void start_lookup();
    void look_up(Names& batch);
    void look_up(std::span<const HashedName> names);

    Rows* rows_;
    bool has_second_thread_;
    std::size_t name_bytes_ = 0;
    Names filling_;
    Names in_lookup_;
    std::future<void> lookup_; // Last, so that it is waited for before the rest is destroyed.
};

} // namespace cli
