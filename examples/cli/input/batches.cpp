// How a network gives its rows to the trackers.
#include "input/network.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace cli {
namespace {

/// To what a conversion rounds its lots: the place of the ninth significant digit of what it gives, or of the last if
/// that has more.
Wide rounding_unit(const Wide& total) {
    constexpr std::size_t significant = 9;
    const std::string digits = total.str();
    const std::size_t kept = std::max(significant, digits.find_last_not_of('0') + 1);
    return times_power_of_ten(1, static_cast<int>(digits.size() - std::min(kept, digits.size())));
}

} // namespace

template <class Quantity>
class Network::Batcher {
public:
    Batcher(const Network& network, const Batching& how) : network_(&network), how_(how) {}

    /// As many of these rows as go together. It is valid until the next call.
    [[nodiscard]] Batch next(std::size_t& first, std::size_t end) {
        const std::size_t start = first;
        end = network_->whole_from(std::min(end, first + how_.most_rows));
        if (is_leg(network_->kind(first))) return {transactions(first, end), std::nullopt, start};
        return {transfers(first, end), network_->mark(start), start};
    }

private:
    [[nodiscard]] Quantity units(std::size_t index) const { return network_->units<Quantity>(index); }

    [[nodiscard]] static Instant as_time(std::size_t index) { return {static_cast<std::int64_t>(index), 0}; }

    std::span<const Row<Quantity>> transfers(std::size_t& first, std::size_t end) {
        const Rows& all = network_->data_->rows_;
        const std::size_t start = network_->stretch_.first + first;
        const std::span ends = all.ends.slice(start, end_of_like_transfers(first, end) - first);
        rows_.resize(std::max(rows_.size(), ends.size()));
        std::size_t count = 0;
        for (std::size_t i = 0; i < ends.size(); ++i, ++first) {
            Instant time = how_.timing == Timing::index ? as_time(first) : all.times[start + i];
            if (how_.timing == Timing::time) time.whole += network_->time_shift_;
            rows_[count] = {ends[i].source, ends[i].destination, time, all.amounts.units<Quantity>(start + i)};
            count += how_.chosen == nullptr || (*how_.chosen)[first] ? 1U : 0U;
        }
        return {rows_.data(), count};
    }

    /// Of those that have the first one's mark.
    [[nodiscard]] std::size_t end_of_like_transfers(std::size_t first, std::size_t end) const {
        const Rows& all = network_->data_->rows_;
        if (all.tags.size() == 0 && all.bookings.size() == 0) return end;
        const std::uint32_t number = network_->mark_number(first);
        while (first < end && network_->mark_number(first) == number && !is_leg(network_->kind(first))) ++first;
        return first;
    }

    std::span<const Transaction<Quantity>> transactions(std::size_t& first, std::size_t end) {
        legs_.clear();
        legs_.reserve(end - first); // The transactions point into it.
        transactions_.clear();
        while (first < end && is_leg(network_->kind(first))) {
            Transaction<Quantity>& transaction = transactions_.emplace_back();
            transaction.time = how_.timing == Timing::index ? as_time(first) : (*network_)[first].time;
            transaction.converts = network_->kind(first) == RowKind::paid;
            const RowRange legs = network_->legs_at(first);
            transaction.inputs = side(first, legs.end, is_input);
            transaction.outputs = side(first, legs.end, is_output);
            if (!transaction.converts) continue;
            Wide total;
            for (const auto& output : transaction.outputs) total += output.quantity;
            transaction.unit = static_cast<Quantity>(rounding_unit(total));
        }
        return transactions_;
    }

    std::span<const tinprov::Leg<Quantity>> side(std::size_t& first, std::size_t end, bool (*belongs)(RowKind)) {
        const std::size_t start = legs_.size();
        for (; first < end && belongs(network_->kind(first)); ++first)
            legs_.push_back({(*network_)[first].account(), units(first), network_->mark(first)});
        return std::span(legs_).subspan(start);
    }

    const Network* network_;
    Batching how_;
    std::vector<Row<Quantity>> rows_;
    std::vector<tinprov::Leg<Quantity>> legs_;
    std::vector<Transaction<Quantity>> transactions_;
};

void Network::for_each_batch(Width width, std::size_t first, std::size_t end,
                             const std::function<void(const Batch&)>& use, const Batching& how) const {
    const auto give_all = [&](auto batcher) {
        while (first < end) use(batcher.next(first, end));
    };
    switch (width) {
    case Width::narrow: return give_all(Batcher<std::int64_t>(*this, how));
    case Width::doubled: return give_all(Batcher<Uint128>(*this, how));
    case Width::wide: return give_all(Batcher<Wide>(*this, how));
    }
}

} // namespace cli
