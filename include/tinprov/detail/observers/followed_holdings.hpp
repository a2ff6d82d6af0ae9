#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/origin.hpp>

#include <cstddef>
#include <map>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// What each vertex holds of a few origins, in lots of an exact type.
///
/// With that, their part of a move follows from the lots that stay as well as from those that leave, so a large balance
/// that is forwarded again and again is not read at every hop.
template <Number Quantity>
class FollowedHoldings {
public:
    void add(VertexId v, const Labelled<Quantity>& part) {
        const auto [held, is_new] = held_[v].try_emplace(part.label);
        held->second = static_cast<Quantity>(held->second + part.quantity);
        entries_ += is_new ? 1 : 0;
    }

    void subtract(VertexId v, const Labelled<Quantity>& part) {
        Holdings& holdings = held_.at(v);
        entries_ -= holdings.size();
        subtract(holdings, part);
        entries_ += holdings.size();
        if (holdings.empty()) held_.erase(v);
    }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const { return (held_.size() * 96) + (entries_ * (48 + sizeof(Quantity))); }

    /// All of those origins that a move would relay, and perhaps others.
    [[nodiscard]] std::vector<Labelled<Quantity>> relayed(const Move<Quantity>& move, const auto& store) const {
        const auto found = held_.find(move.source);
        if (found == held_.end()) return {};
        auto [lots, stay] = store.parting(move, true);
        if (!stay) return std::move(lots);
        Holdings rest = found->second;
        for (const Labelled<Quantity>& lot : lots) subtract(rest, lot);
        lots.clear();
        for (const auto& [label, quantity] : rest) lots.push_back({label, quantity});
        return std::move(lots);
    }

private:
    using Holdings = std::map<Label, Quantity>;

    static void subtract(Holdings& holdings, const Labelled<Quantity>& part) {
        if (const auto held = holdings.find(part.label); held != holdings.end()) {
            held->second = static_cast<Quantity>(held->second - part.quantity);
            if (held->second == Quantity{}) holdings.erase(held);
        }
    }

    std::unordered_map<VertexId, Holdings> held_; // None is empty.
    std::size_t entries_ = 0;
};

} // namespace tinprov::detail
