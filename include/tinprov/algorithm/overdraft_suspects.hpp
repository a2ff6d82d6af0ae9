#pragma once

#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>

#include <algorithm>
#include <concepts>
#include <map>
#include <type_traits>
#include <vector>

namespace tinprov {

/// Finds the origins in an answer that may only reflect missing data. Where a vertex has both received and given birth,
/// the birth is often just an overdraft: the stream lacks some of what the vertex received.
class OverdraftSuspects {
public:
    /// Counts one amount of the answer. `account` is the origin's under `Totals`, and `expected` what is known to have
    /// been born there: its opening balance, or for a terminal all of `account.born`.
    template <std::totally_ordered Quantity>
    void add(Origin origin, double amount, const Account<Quantity>& account,
             const std::type_identity_t<Quantity>& expected = {}) {
        add(origin, amount, account.received > Quantity{} && account.born > expected);
    }

    /// The same, for a caller who knows without the account whether the origin has received and had unexpected births.
    void add(Origin origin, double amount, bool is_suspect) {
        whole_ += amount;
        if (origin.kind == Origin::Kind::vertex && is_suspect) amounts_[origin.id] += amount;
    }

    /// Each suspect with its amount in the answer: the largest first, and among equals the lower id.
    [[nodiscard]] std::vector<Holding<double>> suspects() const {
        std::vector<Holding<double>> ranked;
        ranked.reserve(amounts_.size());
        for (const auto& [v, amount] : amounts_) ranked.push_back({v, amount});
        std::ranges::stable_sort(ranked, [](const auto& a, const auto& b) { return a.quantity > b.quantity; });
        return ranked;
    }

    /// The part of the answer that is from suspects, from 0 to 1.
    [[nodiscard]] double fraction() const {
        double part = 0;
        for (const auto& [v, amount] : amounts_) part += amount;
        return whole_ > 0 ? std::min(part / whole_, 1.0) : 0;
    }

private:
    std::map<VertexId, double> amounts_;
    double whole_ = 0;
};

} // namespace tinprov
