#pragma once

#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <map>
#include <stdexcept>
#include <utility>
#include <vector>

namespace tinprov {

/// The answers of several policies to one question, side by side, and how far they agree.
///
/// `Key` is an `Origin` for what a vertex holds, or a `VertexId` for where an origin is. `Amount` has `+`, an order and
/// a conversion to `double`.
template <std::totally_ordered Key, std::totally_ordered Amount = double>
class Comparison {
public:
    /// One key's amount under each policy.
    struct Row {
        Key key;
        std::vector<Amount> amounts;

        [[nodiscard]] const Amount& least() const { return *std::min_element(amounts.begin(), amounts.end()); }
        [[nodiscard]] const Amount& most() const { return *std::max_element(amounts.begin(), amounts.end()); }
    };

    /// `policies` is their number, at least 1.
    explicit Comparison(std::size_t policies) : policies_(policies) {}

    /// Amounts for the same policy and key add up. Throws `std::out_of_range` for a policy past the last.
    void add(std::size_t policy, const Key& key, const Amount& amount) {
        if (policy >= policies_) throw std::out_of_range("Comparison::add: the policy is past the last");
        Amount& sum = amounts_.try_emplace(key, policies_).first->second[policy];
        sum = static_cast<Amount>(sum + amount);
    }

    /// Adds a tracker's whole answer: a vector of shares or of holdings.
    template <class Part>
    void add(std::size_t policy, const std::vector<Part>& answer) {
        for (const auto& [key, quantity] : answer) add(policy, key, static_cast<Amount>(quantity));
    }

    /// The largest `most()` first, and among equals in order of key.
    [[nodiscard]] std::vector<Row> rows() const {
        struct Item {
            Amount most;
            const std::pair<const Key, std::vector<Amount>>* entry;
        };
        std::vector<Item> items;
        items.reserve(amounts_.size());
        for (const auto& entry : amounts_)
            items.push_back({*std::max_element(entry.second.begin(), entry.second.end()), &entry});
        std::stable_sort(items.begin(), items.end(), [](const Item& a, const Item& b) { return a.most > b.most; });

        std::vector<Row> all;
        all.reserve(items.size());
        for (const Item& item : items) all.push_back({item.entry->first, item.entry->second});
        return all;
    }

    /// How much of an answer every policy gives to the same keys.
    class Agreement {
    public:
        /// The total of the answer, under the policy that makes it largest.
        [[nodiscard]] double whole() const { return totals_.empty() ? 0 : std::ranges::max(totals_); }

        /// The part of `whole()` on which all policies agree, from 0 to 1.
        [[nodiscard]] double fraction() const { return whole() > 0 ? std::min(agreed_ / whole(), 1.0) : 0; }

        /// Combines the answers to several questions.
        Agreement& operator+=(const Agreement& other) {
            agreed_ += other.agreed_;
            totals_.resize(std::max(totals_.size(), other.totals_.size()));
            for (std::size_t i = 0; i < other.totals_.size(); ++i) totals_[i] += other.totals_[i];
            return *this;
        }

    private:
        friend Comparison;

        double agreed_ = 0;
        std::vector<double> totals_; // By policy.
    };

    [[nodiscard]] Agreement agreement() const {
        Agreement sums;
        sums.totals_.resize(policies_);
        for (const auto& [key, amounts] : amounts_) {
            sums.agreed_ += static_cast<double>(*std::min_element(amounts.begin(), amounts.end()));
            for (std::size_t i = 0; i < policies_; ++i) sums.totals_[i] += static_cast<double>(amounts[i]);
        }
        return sums;
    }

private:
    std::size_t policies_;
    std::map<Key, std::vector<Amount>> amounts_;
};

} // namespace tinprov
