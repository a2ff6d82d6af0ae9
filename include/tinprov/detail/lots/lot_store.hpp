#pragma once

#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/lots/birth_order.hpp>
#include <tinprov/detail/lots/cut.hpp>
#include <tinprov/detail/lots/paths.hpp>
#include <tinprov/detail/lots/receipt_order.hpp>
#include <tinprov/detail/lots/tags.hpp>
#include <tinprov/detail/memory/cloned.hpp>
#include <tinprov/detail/scope.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/policies.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

namespace tinprov::detail {

/// The paper's Algorithm 2, for any order of leaving: lots are relayed until the quantity is made up, and the
/// shortfall arrives last, as a newborn lot.
template <LotOrder Policy, bool Routed, Number Quantity, class Time>
class LotStore : public StoreDefaults {
    static constexpr bool dated = OneOf<Policy, LeastRecentlyBorn, MostRecentlyBorn>;
    static constexpr bool newest_first = std::same_as<Policy, MostRecentlyBorn>;

    using Stored = std::conditional_t<Routed, RoutedEntry<Quantity>, Entry<Quantity>>;
    using Order = std::conditional_t<dated, BirthOrder<Stored, newest_first ? End::front : End::back>,
                                     ReceiptOrder<Stored, std::same_as<Policy, Lifo>>>;
    using Tags = std::conditional_t<dated, BirthTags<Time, newest_first>, LabelTags<Time>>;

public:
    using Amount = Quantity;
    using PublicLot =
        Lot<Quantity, std::conditional_t<dated, Time, Nothing>, std::conditional_t<Routed, PathKey, Nothing>>;

    static constexpr std::size_t vertex_bytes = Order::vertex_bytes + (Routed ? Paths<Time>::vertex_bytes : 0);

    void resize(std::size_t vertices) {
        order_.resize(vertices);
        if constexpr (Routed) paths_.resize(vertices);
    }

    [[nodiscard]] std::size_t bytes() const {
        if constexpr (Routed) return order_.bytes() + tags_.bytes() + paths_.bytes();
        return order_.bytes() + tags_.bytes();
    }

    [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label /*newborn*/) const {
        const std::size_t lots = lots_involved(move);
        if constexpr (Routed) return order_.growth(lots) + tags_.growth() + paths_.growth(lots);
        return order_.growth(lots) + tags_.growth();
    }

    [[nodiscard]] bool can_number([[maybe_unused]] const Move<Quantity>& move) const {
        if constexpr (Routed) return tags_.has_room() && paths_.has_room(lots_involved(move));
        return tags_.has_room();
    }

    template <class Listener>
    void apply(const Move<Quantity>& move, const Scope& scope, const Time& time, Listener& listener) {
        const Recorder<Listener> recorder{this, move.source, move.destination, &time, &listener};
        if (move.relays) order_.relay(move, recorder);
        if (move.bears) {
            const Label newborn = scope.label_of(move.source);
            const auto lot = Entry<Quantity>::of(tags_.issue(newborn, time), move.born);
            listener.arrived(move.destination, newborn, move.born);
            if constexpr (Routed) {
                if (!move.relays) paths_.begin_hop(move.source, move.destination, time);
                order_.add(move.destination, Stored{lot, paths_.step_after(0)}, recorder);
            } else {
                order_.add(move.destination, lot, recorder);
            }
        }
    }

    void prefetch_vertex(std::size_t v) const {
        order_.prefetch_vertex(v);
        if constexpr (Routed) paths_.prefetch_vertex(v);
    }
    void prefetch_data(VertexId source, VertexId destination) const { order_.prefetch_lots(source, destination); }

    /// The number of lots at `v`.
    [[nodiscard]] std::size_t size(VertexId v) const { return order_.size(v); }

    /// Visits each lot at `v`, in no fixed order.
    void for_each(VertexId v, std::invocable<Label, Quantity> auto visit) const {
        order_.for_each(v, [&](const Stored& lot) { visit(tags_.label(lot.tag), lot.quantity()); });
    }

    [[nodiscard]] std::vector<Labelled<Quantity>> shares(VertexId v, const Quantity& /*balance*/) const {
        std::vector<Labelled<Quantity>> parts;
        parts.reserve(size(v));
        for_each(v, [&](Label label, const Quantity& quantity) { parts.push_back({label, quantity}); });
        return sum_by_label(std::move(parts));
    }

    [[nodiscard]] std::vector<Labelled<Quantity>> relayed(const Move<Quantity>& move) const {
        const std::vector<Stored> lots = order_.lots(move.source);
        const Cut<Quantity> cut = find_cut(std::span(lots), End::front, move);
        std::vector<Labelled<Quantity>> parts;
        parts.reserve(cut.leaving());
        for (std::size_t i = 0; i < cut.leaving(); ++i)
            parts.push_back({tags_.label(lots[i].tag), i < cut.whole ? lots[i].quantity() : cut.part});
        return parts;
    }

    [[nodiscard]] std::vector<PublicLot> lots(VertexId v, const Scope& scope) const {
        std::vector<PublicLot> lots;
        lots.reserve(size(v));
        for (const Stored& lot : order_.lots(v)) {
            const Share<Quantity> share{scope.origin_of(tags_.label(lot.tag)), lot.quantity()};
            if constexpr (Routed)
                lots.push_back(Access::make<PublicLot>(share, tags_.time(lot.tag), PathKey{v, lot.step}));
            else
                lots.push_back(Access::make<PublicLot>(share, tags_.time(lot.tag), Nothing{}));
        }
        return lots;
    }

    [[nodiscard]] Path<Time> path(PathKey key) const
        requires Routed
    {
        return paths_.path(key);
    }

    [[nodiscard]] double mean_path_length(std::size_t vertices) const
        requires Routed
    {
        const auto length_of = paths_.lengths();
        std::uint64_t hops = 0;
        std::uint64_t lots = 0;
        for (VertexId v = 0; v < vertices; ++v) {
            order_.for_each(v, [&](const Stored& lot) { hops += length_of(v, lot.step); });
            lots += size(v);
        }
        return lots == 0 ? 0 : static_cast<double>(hops) / static_cast<double>(lots);
    }

private:
    /// The `Witness` of one move: it extends the paths, and tells a listener in terms of labels.
    template <class Listener>
    struct Recorder {
        LotStore* store;
        VertexId source;
        VertexId destination;
        const Time* time;
        Listener* listener;

        void moving(Walk<Stored> lots, bool last_is_split) const {
            if constexpr (Routed) store->paths_.begin_hop(source, destination, *time);
            for (std::size_t i = 0; i < lots.size(); ++i) {
                renumber(lots[i]);
                const Label label = store->tags_.label(lots[i].tag);
                listener->left(source, label, lots[i].quantity(), !last_is_split || i + 1 < lots.size());
                listener->arrived(destination, label, lots[i].quantity());
            }
        }

        void handing_over(Walk<Stored> kept, bool first_is_split, std::span<Stored> residents) const {
            if constexpr (Routed) store->paths_.hand_over(source, destination, *time, residents);
            listener->handed_over(source, destination);
            for (std::size_t i = 0; i < kept.size(); ++i)
                listener->left(destination, store->tags_.label(kept[i].tag), kept[i].quantity(),
                               !first_is_split || i > 0);
            for (const Stored& lot : residents)
                listener->arrived(destination, store->tags_.label(lot.tag), lot.quantity());
        }

        void renumber([[maybe_unused]] Stored& lot) const {
            if constexpr (Routed) lot.step = store->paths_.step_after(lot.step);
        }

        void merged(VertexId at, const Stored& lot) const { listener->merged(at, store->tags_.label(lot.tag)); }
    };

    [[nodiscard]] std::size_t lots_involved(const Move<Quantity>& move) const {
        return (move.relays ? size(move.source) : 0) + size(move.destination) + 2;
    }

    Cloned<Order> order_;
    [[no_unique_address]] Tags tags_;
    [[no_unique_address]] std::conditional_t<Routed, Paths<Time>, Nothing> paths_;
};

} // namespace tinprov::detail
