#include "source/seen_rows.hpp"

#include "base/codecs.hpp"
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

using StartDetails = std::vector<std::tuple<std::optional<std::uint32_t>, std::uint64_t, std::uint64_t>>;

} // namespace

/// Where a chunk is too short to tell, the first row decides, and the sum is checked later.
void SeenRows::look_for_repeat(const Network& network) {
    const std::uint64_t first = network.fingerprint(0);
    could_be_new_ = !network.dataset().has_times() || network[0].time >= last_time_;
    looks_familiar_ = saved_identities_.empty() && has_any_of_latest(network);
    for (std::size_t i = 0; i < starts_.size(); ++i) {
        const Start& start = starts_[i];
        if (start.first != first) continue;
        looks_familiar_ = saved_identities_.empty() || !network.dataset().has_times();
        const std::uint64_t rows = rows_ - start.rows_before + start.dropped_rows;
        const std::uint64_t sum = sum_ - start.sum_before + start.dropped_sum;
        if (rows > network.size() ? !network.dataset().is_last_chunk() : sum_of_fingerprints(network, rows) == sum) {
            repeated_ = i;
            rows_to_pass_ = rows;
            sum_to_pass_ = sum;
            return;
        }
        // One row in common may be chance.
        if (rows > 2 && rows <= network.size() && !latest_.empty() &&
            sum_of_fingerprints(network, rows - 1) == sum - latest_.back())
            refuse(network,
                   "repeats an earlier one, but for the row that was its last; that may have been half written");
    }
}

void SeenRows::reject_repeat(const Network& network) {
    if (has_begun_ || !could_be_new_)
        refuse(network, "repeats an earlier one, but not that one's rows of other assets");
    repeated_.reset();
    rows_to_pass_ = sum_to_pass_ = 0;
}

void SeenRows::begin(NetworkBuilder& builder, InputId input, Notes& notes) {
    const Network& network = builder.network();
    has_begun_ = true;
    if (repeated_) return builder.shift_times(starts_[*repeated_].input.time_shift);
    input.time_shift =
        network.dataset().has_times() ? 0 : std::max(input.time_shift, last_time_.value_or(Instant{}).whole);
    new_start_ = {rows_, sum_, network.fingerprint(0), input};
    builder.shift_times(input.time_shift);
    if (looks_familiar_ && could_be_new_)
        notes.warn(
            "the input starts with rows that are just like some in the saved state; as it is not an earlier input "
            "grown longer, all its rows count as new");
}

std::optional<InputId> SeenRows::repeated_input() const {
    return repeated_ ? std::optional(starts_[*repeated_].input) : std::nullopt;
}

std::vector<std::uint32_t> SeenRows::other_inputs() const {
    const bool has_own_start = has_begun_ && !repeated_ && !new_start_;
    std::vector<std::uint32_t> numbers;
    for (const Start& start : std::span(starts_).first(repeated_.value_or(starts_.size() - (has_own_start ? 1 : 0))))
        if (start.input.number) numbers.push_back(*start.input.number);
    return numbers;
}

void SeenRows::pass_over_known(NetworkBuilder& builder) {
    const Network& network = builder.network();
    const std::size_t count = std::min<std::uint64_t>(rows_to_pass_, network.size());
    sum_to_pass_ -= sum_of_fingerprints(network, count);
    rows_to_pass_ -= count;
    passed_over_ += count;
    builder.pass_over(count);
    if (rows_to_pass_ > 0 ? network.dataset().is_last_chunk() : sum_to_pass_ != 0)
        refuse(network, "begins as an earlier one did, but does not go on with the same rows");
    if (network.size() > 0 && network[0].time < last_time_)
        refuse(network, fmt::format("has new rows that are earlier than the saved state, from {} on",
                                    time_text(network[0].time, network.dataset().time_form())));
    if (network.size() > 0 && !saved_identities_.empty() && network[0].time == saved_time_) drop_rows_of_state(builder);
}

void SeenRows::drop_rows_of_state(NetworkBuilder& builder) {
    const Network& network = builder.network();
    Start& start = new_start_ ? *new_start_ : starts_[repeated_.value_or(starts_.size() - 1)];
    builder.drop_repeats([&](std::size_t i) {
        if (network[i].time != saved_time_ || !saved_identities_.contains(network.identity(i))) return false;
        ++start.dropped_rows;
        start.dropped_sum += network.fingerprint(i);
        return true;
    });
}

bool SeenRows::has_any_of_latest(const Network& network) const {
    const std::unordered_set<std::uint64_t> latest(latest_.begin(), latest_.end());
    for (std::size_t i = 0; i < network.size() && network[i].time == last_time_; ++i)
        if (latest.contains(network.fingerprint(i))) return true;
    return false;
}

void SeenRows::add(const Network& network, std::size_t first, std::size_t end, bool is_distinct) {
    constexpr std::size_t most_remembered = 8192;
    if (first < end && new_start_) {
        starts_.push_back(*new_start_);
        new_start_.reset();
    }
    for (std::size_t i = first; i < end; ++i) {
        if (network.is_added(i)) continue;
        if (std::exchange(last_time_, network[i].time) != network[i].time) {
            latest_.clear();
            latest_identities_.clear();
        }
        if (is_distinct) latest_identities_.push_back(network.identity(i));
        if (latest_.size() == 2 * most_remembered) latest_.erase(latest_.begin(), latest_.begin() + most_remembered);
        sum_ += latest_.emplace_back(network.fingerprint(i));
        ++rows_;
    }
}

std::size_t SeenRows::bytes() const {
    return (sizeof(std::uint64_t) *
            (latest_.capacity() + latest_identities_.capacity() + (5 * saved_identities_.size()))) +
           (sizeof(Start) * starts_.capacity());
}

void SeenRows::save(Tags& tags) const {
    StartDetails details;
    for (const Start& start : starts_) details.emplace_back(start.input.number, start.dropped_rows, start.dropped_sum);
    tags.put("inputs", details);
    if (!latest_identities_.empty()) tags.put("latest rows", latest_identities_);
}

void SeenRows::load(Tags& tags) {
    StartDetails details(starts_.size());
    tags.take("inputs", details);
    verify_loaded(details.size() == starts_.size());
    for (std::size_t i = 0; Start & start : starts_)
        std::tie(start.input.number, start.dropped_rows, start.dropped_sum) = details[i++];
    tags.take("latest rows", latest_identities_);
    saved_identities_.insert(latest_identities_.begin(), latest_identities_.end());
    saved_time_ = last_time_;
}

void SeenRows::refuse(const Network& network, std::string_view problem) const {
    const std::optional<std::string_view> asset = network.asset();
    const std::string_view dropped =
        network.dataset().reading().filtered == 0 && network.repeats().rows == 0
            ? ""
            : ". If the state has rows that are now left out, see --where, --distinct and --keep-failed";
    throw InputError(
        fmt::format("the input{} {}. The state ends at {}, and can go on with rows from then on, or with an "
                    "earlier input that has grown at its end{}",
                    asset ? fmt::format(" for {}", quote(*asset)) : "", problem,
                    time_text(last_time_.value_or(Instant{}), network.dataset().time_form()), dropped));
}

} // namespace cli
