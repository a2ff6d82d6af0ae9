#include "inquiry/progress.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

std::uint64_t sum_of_fingerprints(const Network& network, std::size_t count) {
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < count; ++i) sum += network.fingerprint(i);
    return sum;
}

} // namespace

void Progress::pass_over_known(Network& network, Notes& notes) {
    if (network.size() > 0 && !std::exchange(has_begun_, true)) recognise(network, notes);
    const std::size_t count = std::min<std::uint64_t>(rows_to_pass_, network.size());
    sum_to_pass_ -= sum_of_fingerprints(network, count);
    rows_to_pass_ -= count;
    passed_over_ += count;
    network.pass_over(count);
    if (rows_to_pass_ > 0 ? network.dataset().is_last_chunk() : sum_to_pass_ != 0)
        refuse(network, "begins as an earlier one did, but does not go on with the same rows");
    if (network.size() > 0 && network[0].time < last_time_)
        refuse(network, fmt::format("has new rows that are earlier than the saved state, from {} on",
                                    time_text(network[0].time, network.dataset().time_form())));
}

/// Where a chunk is too short to tell, the first row decides, and the sum is checked later.
void Progress::recognise(Network& network, Notes& notes) {
    const std::uint64_t first = network.fingerprint(0);
    bool looks_familiar = rows_ > 0 && first == first_of_last_;
    for (const Start& start : starts_) {
        if (start.first != first) continue;
        looks_familiar = true;
        const std::uint64_t rows = rows_ - start.rows_before;
        const std::uint64_t sum = sum_ - start.sum_before;
        if (rows > network.size() ? network.dataset().is_last_chunk() : sum_of_fingerprints(network, rows) != sum)
            continue;
        rows_to_pass_ = rows;
        sum_to_pass_ = sum;
        network.shift_times(start.time_shift);
        return;
    }
    new_start_ = {rows_, sum_, first, network.dataset().has_times() ? 0 : last_time_.value_or(Instant{}).whole};
    network.shift_times(new_start_->time_shift);
    if (looks_familiar && network[0].time >= last_time_)
        notes.warn(
            "the input's first row is just like one that the saved state has; as the input is not an earlier one "
            "grown longer, all its rows count as new");
}

void Progress::add(const Network& network, std::size_t first, std::size_t end) {
    if (first < end && new_start_) starts_.push_back(*std::exchange(new_start_, std::nullopt));
    for (std::size_t i = first; i < end; ++i) {
        const std::uint64_t fingerprint = network.fingerprint(i);
        if (std::exchange(last_time_, network[i].time) != network[i].time) first_of_last_ = fingerprint;
        sum_ += fingerprint;
        ++rows_;
    }
}

void Progress::refuse(const Network& network, std::string_view problem) const {
    const std::optional<std::string_view> asset = network.asset();
    throw InputError(
        fmt::format("the input{} {}. The state ends at {}, and can go on with rows from then on, or with an "
                    "earlier input that has grown at its end",
                    asset ? fmt::format(" for {}", quote(*asset)) : "", problem,
                    time_text(last_time_.value_or(Instant{}), network.dataset().time_form())));
}

} // namespace cli
