// Which interactions carried an origin's quantity.
#pragma once

#include <tinprov/algorithm/detail/ends.hpp>
#include <tinprov/algorithm/detail/origin_set.hpp>
#include <tinprov/common/tracker.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/transaction.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <optional>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace tinprov {
namespace detail {

template <class Tracked>
inline constexpr bool forgets_origins = false;
template <class Policy, class Quantity, class Time>
inline constexpr bool forgets_origins<Tracker<Policy, Quantity, Time>> =
    std::same_as<Policy, Windowed> || std::same_as<Policy, Budget>;

} // namespace detail

/// How much of some origins one interaction carried, and how much of them its two ends hold afterwards.
template <class Amount>
struct Traced {
    Amount quantity{}; ///< Zero in a self-transfer.
    Amount source_holds{};
    Amount destination_holds{};

    friend bool operator==(const Traced&, const Traced&) = default;
};

/// Follows some origins together through a tracker, under any policy that keeps origins. `Windowed` and `Budget` are
/// refused, since a tracer would not see them forget.
///
/// An interaction whose source holds none of the origins costs no more than without a tracer. Any other also reads
/// either the lots that leave or those that stay, whichever have the smaller total.
template <class Tracked>
class Tracer {
    static_assert(!detail::forgets_origins<Tracked>, "Windowed and Budget forget origins, so they cannot be traced");

    using Quantity = typename Tracked::quantity_type;
    using Amount = detail::AmountOf<Tracked>;

public:
    /// It costs a pass over the tracker. The tracker must already have its opening balances, and may have processed
    /// interactions.
    Tracer(const Tracked& tracker, std::span<const Origin> origins) {
        followed_.add(origins);
        for (VertexId v = 0; v < tracker.vertices(); ++v) set(v, read(tracker, v));
    }

    /// Whether the interaction could carry any of the origins. If not, it may be given straight to the tracker.
    template <Interaction I>
    [[nodiscard]] bool concerns(const I& interaction, std::optional<Mark> mark = {}) const {
        const VertexId source = detail::ends_of(interaction).source;
        return holds(source) > Amount{} || may_bear(source, mark);
    }

    /// Passes an interaction to the tracker. Throws what the tracker throws, and then nothing has changed.
    template <Interaction I>
    Traced<Amount> process(Tracked& tracker, const I& interaction, std::optional<Mark> mark = {}) {
        const auto [source, destination] = detail::ends_of(interaction);
        const Amount held = holds(source);
        const Quantity balance = tracker.balance(source);
        Amount left{};
        Amount arrived{};
        if (!concerns(interaction, mark)) {
            detail::process_one(tracker, interaction, mark);
        } else if (is_exact && !mark && !may_bear(source, mark) && takes_most(interaction, balance)) {
            detail::process_one(tracker, interaction, mark);
            if (tracker.balance(source) < balance) left = arrived = static_cast<Amount>(held - read(tracker, source));
        } else {
            detail::process_one(tracker, interaction, mark, [&](const typename Tracked::transfer_type& transfer) {
                left = followed_part(transfer.withdrawn);
                arrived = followed_part(transfer.shares);
            });
        }
        const auto stays = static_cast<Amount>(held - left);
        set(source, stays);
        set(destination, static_cast<Amount>(holds(destination) + arrived));
        if (!is_exact && stays < left) set(source, read(tracker, source)); // The difference has lost digits.
        return {source == destination ? Amount{} : arrived, holds(source), holds(destination)};
    }

    /// The same for a transaction, with a result for each leg that has a quantity, inputs first. The transaction counts
    /// as an input's destination and an output's source. What is born in an output counts as carried by it.
    template <Transaction T>
    std::vector<Traced<Amount>> process(Tracked& tracker, const T& transaction) {
        std::vector<Traced<Amount>> legs;
        std::vector<VertexId> blurred; // Subtraction has lost digits of their holdings, so these are read again.
        std::size_t inputs = 0;
        Amount pooled{};
        tracker.process(transaction, [&](const typename Tracked::transfer_type& leg) {
            const Amount left = followed_part(leg.withdrawn);
            const Amount arrived = followed_part(leg.shares);
            if (leg.source == no_vertex) {
                set(leg.destination, static_cast<Amount>(holds(leg.destination) + arrived));
                legs.push_back({arrived, left, holds(leg.destination)});
                return;
            }
            set(leg.source, static_cast<Amount>(holds(leg.source) - std::min(left, holds(leg.source))));
            if (!is_exact && holds(leg.source) < left) blurred.push_back(leg.source);
            if constexpr (!is_exact)
                if (holds(leg.source) < 1024 * std::numeric_limits<Amount>::epsilon() * left) set(leg.source, 0);
            pooled = static_cast<Amount>(pooled + arrived);
            legs.push_back({arrived, holds(leg.source), pooled});
            ++inputs;
        });
        for (const VertexId v : blurred) set(v, read(tracker, v));
        Amount later{}; // What the transaction holds after an output is what the later ones take.
        for (std::size_t i = legs.size(); i-- > inputs;)
            later = static_cast<Amount>(later + std::exchange(legs[i].source_holds, later));
        return legs;
    }

    /// The bytes allocated, not counting the tracker.
    [[nodiscard]] std::size_t memory_used() const noexcept { return held_.capacity() * sizeof(Amount); }

private:
    static constexpr bool is_exact = !std::floating_point<Amount>;

    [[nodiscard]] Amount holds(VertexId v) const { return v < held_.size() ? held_[v] : Amount{}; }

    void set(VertexId v, const Amount& amount) {
        if (v >= held_.size() && amount > Amount{}) held_.resize(std::size_t{v} + 1);
        if (v < held_.size()) held_[v] = amount;
    }

    [[nodiscard]] bool may_bear(VertexId source, std::optional<Mark> mark) const {
        return mark ? followed_.contains(Origin::mark(mark->id)) : followed_.may_bear(source);
    }

    template <Interaction I>
    [[nodiscard]] static bool takes_most(const I& interaction, const Quantity& balance) {
        const auto quantity = static_cast<Quantity>(InteractionTraits<I>::quantity(interaction));
        return quantity > Quantity{} && (quantity >= balance || quantity > static_cast<Quantity>(balance - quantity));
    }

    [[nodiscard]] Amount followed_part(std::span<const Share<Amount>> shares) const {
        Amount sum{};
        for (const auto& [origin, quantity] : shares)
            if (followed_.contains(origin)) sum = static_cast<Amount>(sum + quantity);
        return sum;
    }

    [[nodiscard]] Amount read(const Tracked& tracker, VertexId v) const { return followed_part(tracker.provenance(v)); }

    detail::OriginSet followed_;
    std::vector<Amount> held_; // By vertex, up to the last that has held any.
};

/// Processes a stream, and calls `visit(interaction, traced)` for each interaction that carried some of `origins`.
template <class Tracked, InteractionStream Stream>
void trace(
    Tracked& tracker, Stream&& stream, std::span<const Origin> origins,
    std::invocable<const std::ranges::range_value_t<Stream>&, const Traced<detail::AmountOf<Tracked>>&> auto visit) {
    Tracer<Tracked> tracer(tracker, origins);
    for (const std::ranges::range_value_t<Stream>& next : std::forward<Stream>(stream))
        if (const auto traced = tracer.process(tracker, next); traced.quantity > decltype(traced.quantity){})
            visit(next, traced);
}

/// The interactions by which `holders`, which are distinct, got what they hold of `origins`, or of all origins if there
/// are none, as a vector of `Carried`. It takes a tracker `WithPaths`, or for proportional selection a `History`.
template <class Tracked>
[[nodiscard]] auto trace_to(const Tracked& tracked, std::span<const VertexId> holders,
                            std::span<const Origin> origins = {}) {
    if constexpr (requires { tracked.carried(holders, origins); })
        return tracked.carried(holders, origins);
    else
        return tracked.carried(detail::lots_at(tracked, holders, origins, [](VertexId /*v*/, const auto& /*lot*/) {}));
}

} // namespace tinprov
