#pragma once

#include <tinprov/common/tracker.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/observer.hpp>
#include <tinprov/detail/observers/finding.hpp>
#include <tinprov/detail/observers/watch.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace tinprov {

/// An observer for asking about a busy vertex after every interaction. It gives a vertex's largest origins at a cost
/// that depends on what has moved, and not on what the vertex holds. It serves one tracker. If it misses some of that
/// tracker's interactions, its answers are still right, but slower.
template <detail::Observable Tracked>
class LargestOrigins final : public detail::Observer<detail::CoreOf<Tracked>> {
    using Core = detail::CoreOf<Tracked>;
    using Event = typename Core::Event;
    using Quantity = typename Tracked::quantity_type;
    using Amount = typename Core::Amount;

public:
    LargestOrigins(const Tracked& tracker, std::size_t count)
        : count_(std::min(count, std::numeric_limits<std::size_t>::max() - 1)),
          revision_(detail::Access::core(tracker).revision()) {}

    /// As `tracker.provenance(v)`, but all named origins beyond the largest `count` may be added to `other`.
    [[nodiscard]] std::vector<Share<Amount>> provenance(const Tracked& tracker, detail::AnyId v) {
        const Core& core = detail::Access::core(tracker);
        if (tracker.balance(v) == Quantity{} || core.store().size(v) <= detail::short_buffer)
            return tracker.provenance(v);

        catch_up(core);
        const detail::Finding<Amount> finding = watch_.largest(v, core.store(), count_ + 1); // One may be `other`.
        const bool is_whole = finding.origins == finding.top.size();
        std::vector<Share<Amount>> shares;
        for (const auto& [label, quantity] : finding.top)
            if (is_whole || label != detail::other_label) shares.push_back({core.labels().origin_of(label), quantity});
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

    /// An estimate of the bytes allocated, not counting the tracker.
    [[nodiscard]] std::size_t memory_used() const noexcept { return watch_.bytes(); }

private:
    void catch_up(const Core& core) {
        if (revision_ != core.revision()) watch_ = {};
        revision_ = core.revision();
    }

    [[nodiscard]] detail::Need need() const override {
        return watch_.needs_changes() ? detail::Need::changes : detail::Need::event;
    }

    void before(const Core& core, const Event& event) override {
        catch_up(core);
        watch_.before(core.store(), event);
    }

    void after(const Core& core, const Event& event, const detail::Changes<Amount>& changes) override {
        watch_.after(event.move.source, changes);
        revision_ = core.revision();
    }

    std::size_t count_;      // Small enough that adding 1 does not wrap.
    std::uint64_t revision_; // The tracker's revision that `watch_` reflects.
    detail::Watch<detail::StoreIn<Tracked>, Quantity> watch_;
};

} // namespace tinprov
