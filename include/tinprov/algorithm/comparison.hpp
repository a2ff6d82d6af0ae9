#pragma once

#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <map>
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

    /// For at least one policy.
    explicit Comparison(std::size_t policies) : policies_(policies) {}

    /// Amounts for the same policy and key add up. Throws `std::out_of_range` for a policy past the last.
    void add(std::size_t policy, const Key& key, const Amount& amount) {
        Amount& sum = amounts_.try_emplace(key, policies_).first->second.at(policy);
        sum = static_cast<Amount>(sum + amount);
    }

    /// A tracker's whole answer: shares or holdings.
    template <class Part>
    void add(std::size_t policy, const std::vector<Part>& answer) {
        for (const auto& [key, quantity] : answer) add(policy, key, static_cast<Amount>(quantity));
    }

    /// The largest `most()` first, and among equals in order of key.
    [[nodiscard]] std::vector<Row> rows() const {
        std::vector<Row> all;
        all.reserve(amounts_.size());
        for (const auto& [key, amounts] : amounts_) all.push_back({key, amounts});
        std::stable_sort(all.begin(), all.end(), [](const Row& a, const Row& b) { return a.most() > b.most(); });
        return all;
    }

    struct Agreement {
        double agreed = 0;          ///< How much every policy gives to the same keys.
        std::vector<double> totals; ///< By policy.

        /// The largest total.
        [[nodiscard]] double whole() const { return totals.empty() ? 0 : std::ranges::max(totals); }

        /// From 0 to 1.
        [[nodiscard]] double fraction() const { return whole() > 0 ? std::min(agreed / whole(), 1.0) : 0; }

        /// For the answers to several questions together.
        Agreement& operator+=(const Agreement& other) {
            agreed += other.agreed;
            totals.resize(std::max(totals.size(), other.totals.size()));
            for (std::size_t i = 0; i < other.totals.size(); ++i) totals[i] += other.totals[i];
            return *this;
        }
    };

    [[nodiscard]] Agreement agreement() const {
        Agreement sums{0, std::vector<double>(policies_)};
        for (const auto& [key, amounts] : amounts_) {
            sums.agreed += static_cast<double>(*std::min_element(amounts.begin(), amounts.end()));
            for (std::size_t i = 0; i < policies_; ++i) sums.totals[i] += static_cast<double>(amounts[i]);
        }
        return sums;
    }

private:
    std::size_t policies_;
    std::map<Key, std::vector<Amount>> amounts_;
};

} // namespace tinprov
