// What the algorithms share in reading interactions and passing them on.
#pragma once

#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>

#include <optional>
#include <span>

namespace tinprov::detail {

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

} // namespace tinprov::detail
