#pragma once

#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/lots/cut.hpp>
#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/scaling.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The lots of a transaction, lined up as its inputs gave them. Its outputs take them from the front.
///
/// Without paths, no two neighbours have the same key. With them, none merge, and each knows its input.
template <class Lot, bool Routed>
class Line {
    using Quantity = QuantityOf<Lot>;

public:
    /// An input: its vertex, and its number among the legs.
    struct Giver {
        VertexId vertex = 0;
        std::uint32_t leg = 0;
    };

    void clear() {
        constexpr std::size_t worth_keeping = 4096;
        if (lots_.capacity() > worth_keeping) *this = Line();
        lots_.clear();
        givers_.clear();
        next_ = 0;
    }

    /// The lots that are added from now on are of this input.
    void turn_to(Giver giver) { giver_ = giver; }

    void add(const Lot& lot) {
        if constexpr (Routed) givers_.push_back(giver_);
        if (!Routed && !lots_.empty() && lots_.back().key() == lot.key())
            lots_.back().add(lot.quantity());
        else
            lots_.push_back(lot);
    }

    /// The signature by which a rule adds a newborn lot to a `ReceiptOrder` or a `BirthOrder`.
    void add(VertexId /*hub*/, const Lot& newborn, const auto& /*where*/) { add(newborn); }

    /// Scales the boundaries between the lots, so that their total is exact. One that gets nothing vanishes.
    void scale(const Scaling<Quantity>& scaled) {
        const std::vector<Lot> lots = std::exchange(lots_, {});
        const std::vector<Giver> givers = std::exchange(givers_, {});
        Quantity passed{};
        Quantity boundary{};
        for (std::size_t i = 0; i < lots.size(); ++i) {
            Lot lot = lots[i];
            if constexpr (Routed) giver_ = givers[i];
            if constexpr (std::floating_point<Quantity>) passed = boundary = 0; // A difference would lose a small lot.
            passed = static_cast<Quantity>(passed + lot.quantity());
            const Quantity before = std::exchange(boundary, scaled(passed));
            lot.set(static_cast<Quantity>(boundary - before));
            if (lot.quantity() > Quantity{} || (lots_.empty() && std::floating_point<Quantity>)) add(lot);
        }
    }

    /// Lends `use` the lots that a move relays, which it may change, and then removes them.
    void take(const Move<Quantity>& move, std::invocable<Walk<Lot>> auto use) {
        const std::span<Lot> rest = std::span(lots_).subspan(next_);
        const Cut<Quantity> cut = find_cut(rest, End::front, move);
        Lot& last = rest[cut.leaving() - 1];
        Lot left = last;
        left.set(cut.rest);
        if (cut.splits) last.set(cut.part);
        taken_ = next_;
        use(Walk(rest.first(cut.leaving()), End::front));
        last = left;
        next_ += cut.whole;
    }

    /// The input that gave lot `index` of the last `take`.
    [[nodiscard]] Giver giver_of(std::size_t index) const { return givers_[taken_ + index]; }

private:
    std::vector<Lot> lots_;
    std::vector<Giver> givers_; // By lot.
    Giver giver_;
    std::size_t next_ = 0;
    std::size_t taken_ = 0;
};

/// Sorts lots by key, and merges those of one key. Returns what is left.
template <class Lot>
[[nodiscard]] Walk<Lot> in_order_of_keys(Walk<Lot> parcel) {
    const std::span<Lot> lots(&parcel[0], parcel.size());
    const auto is_before = [](const Lot& a, const Lot& b) { return a.key() < b.key(); };
    if (std::adjacent_find(lots.begin(), lots.end(), std::not_fn(is_before)) == lots.end()) return parcel;
    std::sort(lots.data(), lots.data() + lots.size(), is_before);
    std::size_t count = 1;
    for (const Lot& lot : lots.subspan(1)) {
        if (lots[count - 1].key() == lot.key())
            lots[count - 1].add(lot.quantity());
        else
            lots[count++] = lot;
    }
    return parcel.first(count);
}

} // namespace tinprov::detail
