#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/alerts/watch.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Gives the largest origins of a vertex after every interaction, at a cost that follows what moves and not what a hub
/// holds. It serves one tracker, whose interactions must all go through `process` from then on.
template <class Tracked>
class LargestOrigins {
    using Quantity = decltype(std::declval<Tracked>().balance(0));
    using Store = std::remove_cvref_t<decltype(Access::core(std::declval<Tracked&>()).store())>;
    using Amount = typename Store::Amount;

public:
    explicit LargestOrigins(std::size_t count) : count_(count) {}

    void process(Tracked& tracker, const Interaction auto& interaction, std::same_as<Mark> auto... mark) {
        auto& core = Access::core(tracker);
        core.admit(interaction, mark..., [&](const auto& event, const auto& time) { watch_.apply(core, event, time); });
    }

    /// As `tracker.provenance(v)`, but all named origins beyond the largest `count` may be added to `other`.
    [[nodiscard]] std::vector<Share<Amount>> provenance(const Tracked& tracker, VertexId v) {
        const auto& core = Access::core(tracker);
        if (tracker.balance(v) == Quantity{} || core.store().size(v) <= short_buffer) return tracker.provenance(v);

        const Finding<Amount> finding = watch_.largest(v, core.store(), count_ + 1); // One of them may be `other`.
        const bool is_whole = finding.origins == finding.top.size();
        std::vector<Share<Amount>> shares;
        for (const auto& [label, quantity] : finding.top)
            if (is_whole || label != other_label) shares.push_back({core.labels().origin_of(label), quantity});
        if (finding.unknown > Amount{}) shares.push_back({Origin::unknown(), finding.unknown});
        if (is_whole) return shares;

        const auto balance = static_cast<Amount>(tracker.balance(v));
        Amount rest = balance;
        for (const Share<Amount>& share : shares) rest = static_cast<Amount>(rest - share.quantity);
        if constexpr (std::floating_point<Amount>)
            if (rest < balance / 100'000) return tracker.provenance(v); // The difference has lost too many digits.
        shares.push_back({Origin::other(), rest});
        return shares;
    }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const { return watch_.bytes(); }

private:
    std::size_t count_;
    Watch<Store, Quantity> watch_;
};

} // namespace tinprov::detail
