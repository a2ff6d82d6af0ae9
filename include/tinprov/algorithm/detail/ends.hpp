// What the algorithms share in reading interactions and passing them on.
#pragma once

#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/transaction.hpp>

#include <optional>
#include <span>
#include <vector>

namespace tinprov::detail {

/// The type of the quantities in a tracker's shares.
template <class Tracked>
using AmountOf = decltype(Tracked::share_type::quantity);

struct Ends {
    VertexId source;
    VertexId destination;
};

/// An id that does not fit becomes one that every tracker rejects.
template <Interaction I>
[[nodiscard]] Ends ends_of(const I& interaction) {
    return {AnyId(InteractionTraits<I>::source(interaction)), AnyId(InteractionTraits<I>::destination(interaction))};
}

template <Interaction I>
[[nodiscard]] bool has_quantity(const I& interaction) {
    const auto quantity = InteractionTraits<I>::quantity(interaction);
    return quantity > decltype(quantity){};
}

template <Interaction I>
void process_one(auto& tracker, const I& interaction, std::optional<Mark> mark, const auto&... observers) {
    if (mark) return tracker.process(interaction, *mark, observers...);
    tracker.process(std::span<const I>(&interaction, 1), observers...);
}

/// The legs of one side that have a quantity. An id that does not fit becomes one that every tracker rejects.
template <class Quantity>
[[nodiscard]] std::vector<Leg<Quantity>> legs_of(const LegRange auto& side) {
    std::vector<Leg<Quantity>> legs;
    for (const auto& leg : side) {
        if (!(leg.quantity > decltype(leg.quantity){})) continue;
        legs.push_back({AnyId(leg.vertex), static_cast<Quantity>(leg.quantity), mark_of(leg)});
    }
    return legs;
}

template <Transaction T>
[[nodiscard]] bool converts([[maybe_unused]] const T& transaction) {
    if constexpr (requires { transaction.converts; })
        return transaction.converts;
    else
        return false;
}

/// The outputs of a transaction that a tracker accepts, with the fees as the last.
template <class Quantity, Transaction T>
[[nodiscard]] std::vector<Leg<Quantity>> outputs_of(const T& transaction) {
    std::vector<Leg<Quantity>> outputs = legs_of<Quantity>(transaction.outputs);
    if constexpr (requires { transaction.fees; }) {
        const auto total = [](const std::vector<Leg<Quantity>>& legs) {
            Quantity sum{};
            for (const Leg<Quantity>& leg : legs) sum = static_cast<Quantity>(sum + leg.quantity);
            return sum;
        };
        const Quantity paid = total(legs_of<Quantity>(transaction.inputs));
        if (const auto fees = std::optional(transaction.fees); fees && !converts(transaction) && paid > total(outputs))
            outputs.push_back({AnyId(*fees), static_cast<Quantity>(paid - total(outputs))});
    }
    return outputs;
}

} // namespace tinprov::detail
