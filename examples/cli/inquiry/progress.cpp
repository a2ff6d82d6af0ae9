#include "inquiry/progress.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>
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
    bool looks_familiar = has_any_of_latest(network);
    for (const Start& start : starts_) {
        if (start.first != first) continue;
        looks_familiar = true;
        const std::uint64_t rows = rows_ - start.rows_before;
        const std::uint64_t sum = sum_ - start.sum_before;
        if (rows > network.size() ? !network.dataset().is_last_chunk() : sum_of_fingerprints(network, rows) == sum) {
            rows_to_pass_ = rows;
            sum_to_pass_ = sum;
            return network.shift_times(start.time_shift);
        }
        // One row in common may be chance.
        if (rows > 2 && rows <= network.size() && !latest_.empty() &&
            sum_of_fingerprints(network, rows - 1) == sum - latest_.back())
            refuse(network,
                   "repeats an earlier one, but for the row that was its last; that may have been half written");
    }
    new_start_ = {rows_, sum_, first, network.dataset().has_times() ? 0 : last_time_.value_or(Instant{}).whole};
    network.shift_times(new_start_->time_shift);
    if (looks_familiar && network[0].time >= last_time_)
        notes.warn(
            "the input starts with rows that are just like some in the saved state; as it is not an earlier input "
            "grown longer, all its rows count as new");
}

bool Progress::has_any_of_latest(const Network& network) const {
    const std::unordered_set<std::uint64_t> latest(latest_.begin(), latest_.end());
    for (std::size_t i = 0; i < network.size() && network[i].time == last_time_; ++i)
        if (latest.contains(network.fingerprint(i))) return true;
    return false;
}

void Progress::add(const Network& network, std::size_t first, std::size_t end) {
    constexpr std::size_t most_remembered = 8192;
    if (first < end && new_start_) {
        starts_.push_back(*new_start_);
        new_start_.reset();
    }
    for (std::size_t i = first; i < end; ++i) {
        if (std::exchange(last_time_, network[i].time) != network[i].time) latest_.clear();
        if (latest_.size() == 2 * most_remembered) latest_.erase(latest_.begin(), latest_.begin() + most_remembered);
        sum_ += latest_.emplace_back(network.fingerprint(i));
        ++rows_;
    }
}

void Progress::refuse(const Network& network, std::string_view problem) const {
    const std::optional<std::string_view> asset = network.asset();
    const std::string_view dropped =
        network.dataset().reading().filtered == 0
            ? ""
            : ". If the state has rows that are now left out, see --where and --keep-failed";
    throw InputError(
        fmt::format("the input{} {}. The state ends at {}, and can go on with rows from then on, or with an "
                    "earlier input that has grown at its end{}",
                    asset ? fmt::format(" for {}", quote(*asset)) : "", problem,
                    time_text(last_time_.value_or(Instant{}), network.dataset().time_form()), dropped));
}

} // namespace cli
