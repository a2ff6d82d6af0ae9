// By which steps of a log some vertices got what they hold.
#pragma once

#include <tinprov/detail/history/passes.hpp>
#include <tinprov/detail/history/step.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

namespace tinprov::detail {

/// A step in plain numbers.
struct Effect {
    double moves = 0; ///< The fraction of the source's balance that reaches the destination.
    double stays = 0; ///< And that stays at the source.
    Labelled<double> born;
};

[[nodiscard]] inline Effect effect_of(const Past& past, std::size_t index) {
    const Step& step = past.steps[index];
    if (is_marked(step)) {
        const MarkedStep& mark = past.mark_at(index);
        return {0, mark.stays, {mark.label, mark.quantity}};
    }
    const double lesser = step.value < 0 ? -step.value : 0;
    const Labelled<double> born{past.labels->of_birth(Origin::vertex(source_of(step)), index < past.early_steps),
                                step.value > 0 ? step.value : 0};
    return (step.flagged_source & Step::most_left) != 0 ? Effect{1 - lesser, lesser, born}
                                                        : Effect{lesser, 1 - lesser, born};
}

/// By step: what it carried of the births that count, times the fraction of its destination's balance that ends at one
/// of `holders`. A pass forwards finds the first, and a pass backwards the second.
[[nodiscard]] std::vector<double> carried_to(const Past& past, std::span<const VertexId> holders,
                                             std::predicate<Label> auto counts) {
    std::vector<double> carried(past.steps.size());
    std::vector<double> held(past.vertices);
    for (std::size_t i = 0; i < carried.size(); ++i) {
        const auto [moves, stays, born] = effect_of(past, i);
        double& at_source = held[source_of(past.steps[i])];
        carried[i] = (moves * at_source) + (born.quantity > 0 && counts(born.label) ? born.quantity : 0);
        at_source *= stays;
        held[past.steps[i].destination] += carried[i];
    }

    std::vector<double> weights(past.vertices);
    for (const VertexId v : holders)
        if (v < past.vertices) weights[v] = 1;
    for (std::size_t i = carried.size(); i-- > 0;) {
        const Effect effect = effect_of(past, i);
        const VertexId source = source_of(past.steps[i]);
        const VertexId destination = past.steps[i].destination;
        carried[i] *= source == destination ? 0 : weights[destination];
        if (is_marked(past.steps[i]) && effect.born.quantity == 0) continue; // A conversion keeps the fractions.
        weights[source] = (effect.stays * weights[source]) + (effect.moves * weights[destination]);
    }
    return carried;
}

/// Calls `visit(step, leg)` for each step that carried anything. `leg` is its number in its transaction, or else 0.
void for_each_carrier(const Past& past, std::span<const double> carried,
                      std::invocable<std::size_t, std::size_t> auto visit) {
    auto transaction = past.transactions.begin();
    for (std::size_t i = 0, leg = 0; i < carried.size(); ++i) {
        while (transaction != past.transactions.end() && transaction->end <= i) ++transaction;
        if (transaction == past.transactions.end() || i <= transaction->first) leg = 0;
        if (carried[i] > 0) visit(i, leg);
        if (source_of(past.steps[i]) != past.steps[i].destination) ++leg;
    }
}

} // namespace tinprov::detail
