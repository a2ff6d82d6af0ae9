#pragma once

#include <tinprov/detail/core.hpp>
#include <tinprov/detail/flows/sums.hpp>
#include <tinprov/detail/flows/taint.hpp>
#include <tinprov/detail/recipes.hpp>
#include <tinprov/rejected.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Applies moves to a tracker's core, and adds up what they carry.
template <class Buffers, Number Quantity, Clock Time>
class Meter {
    using Amount = typename Buffers::Amount;
    using Parts = std::vector<Labelled<Amount>>;
    using Tracked = Core<Buffers, Quantity, Time>;

public:
    [[nodiscard]] FlowSums<Amount>& sums() { return sums_; }
    [[nodiscard]] const FlowSums<Amount>& sums() const { return sums_; }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const {
        if constexpr (keeps_taint) return sums_.bytes() + taint_.bytes();
        return sums_.bytes();
    }

    /// What `v` already holds of a label that is now followed.
    void hold([[maybe_unused]] VertexId v, [[maybe_unused]] const Labelled<Amount>& part) {
        if constexpr (keeps_taint) taint_.add(v, part);
    }

    void apply(Tracked& core, const Move<Quantity>& move, const Time& time) {
        const Parts relayed = leaving(core, move, sums_.receiver(move.destination) != nullptr);
        const auto newborn = newborn_of(core, move, Origin::vertex(move.source), time);
        Parts arriving = relayed;
        if (newborn) arriving.push_back(*newborn);
        settle(core, move, time, relayed, sum_by_label(std::move(arriving)), newborn);
    }

    void apply(Tracked& core, const Renaming<Quantity>& renaming, const Time& time) {
        const Labelled<Amount> renamed{core.label_of(Origin::mark(renaming.mark.id), time),
                                       static_cast<Amount>(renaming.birth.born)};
        const Parts left = leaving(core, renaming.drawn, false);
        Amount fresh = renamed.quantity; // Without what had this mark already.
        for (const auto& [label, quantity] : left)
            if (label == renamed.label) fresh = static_cast<Amount>(fresh - std::min(fresh, quantity));
        settle(core, renaming, time, left, {renamed}, Labelled<Amount>{renamed.label, fresh});
    }

private:
    static constexpr bool keeps_taint = KeepsLots<Buffers> && !std::floating_point<Quantity>;

    static std::optional<Labelled<Amount>> newborn_of(const Tracked& core, const Move<Quantity>& move, Origin origin,
                                                      const Time& time) {
        if (!move.bears) return std::nullopt;
        return Labelled<Amount>{core.label_of(origin, time), static_cast<Amount>(move.born)};
    }

    /// At least the followed labels.
    [[nodiscard]] Parts leaving(const Tracked& core, const Move<Quantity>& move, bool wants_all) const {
        if (!move.relays || (!wants_all && !sums_.follows_labels())) return {};
        if constexpr (keeps_taint)
            if (!wants_all) return taint_.relayed(move, core.store());
        return core.store().relayed(move);
    }

    void settle(Tracked& core, const auto& event, const Time& time, [[maybe_unused]] const Parts& left,
                const Parts& arriving, const std::optional<Labelled<Amount>>& newborn) {
        const Move<Quantity>& move = move_of(event);
        const bool crosses = move.source != move.destination;
        if ((newborn && sums_.overflows_born(*newborn)) ||
            (crosses && sums_.overflows(move.destination, arriving, static_cast<Amount>(move.arrives))))
            reject(Rejected::Reason::overflow, core.processed());
        const Deaf listener;
        core.apply(event, time, listener);

        if (newborn) sums_.add_born(*newborn);
        if (crosses) sums_.add(move.source, move.destination, arriving);
        if constexpr (keeps_taint) {
            for (const Labelled<Amount>& part : left)
                if (sums_.label(part.label) != nullptr) taint_.subtract(move.source, part);
            for (const Labelled<Amount>& part : arriving)
                if (sums_.label(part.label) != nullptr) taint_.add(move.destination, part);
        }
    }

    FlowSums<Amount> sums_;
    [[no_unique_address]] std::conditional_t<keeps_taint, Taint<Quantity>, Nothing> taint_;
};

} // namespace tinprov::detail
