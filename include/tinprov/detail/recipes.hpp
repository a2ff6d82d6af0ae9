// Which store and which scope each policy stands for.
#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/balance_stores.hpp>
#include <tinprov/detail/lots/lot_store.hpp>
#include <tinprov/detail/mixtures/budget_store.hpp>
#include <tinprov/detail/mixtures/proportional_store.hpp>
#include <tinprov/detail/mixtures/windowed_store.hpp>
#include <tinprov/kernels.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/scopes.hpp>

#include <concepts>
#include <utility>

namespace tinprov::detail {

template <class Quantity, class Time>
struct Recipes {
    static EmptyStore<Quantity> store(NoProvenance /*policy*/, Kernels /*kernels*/) { return {}; }
    static TotalsStore<Quantity> store(Totals /*policy*/, Kernels /*kernels*/) { return {}; }

    template <LotOrder Order>
    static LotStore<Order, false, Quantity, Time> store(Order /*policy*/, Kernels /*kernels*/) {
        return {};
    }
    template <LotOrder Order>
    static LotStore<Order, true, Quantity, Time> store(WithPaths<Order> /*policy*/, Kernels /*kernels*/) {
        return {};
    }

    template <OneOf<DenseProportional, Selective, Grouped> Dense>
    static ProportionalStore<Quantity> store(const Dense& /*policy*/, Kernels kernels) {
        return {Layout::rows, kernels};
    }
    static ProportionalStore<Quantity> store(SparseProportional /*policy*/, Kernels kernels) {
        return {Layout::adaptive, kernels};
    }
    static WindowedStore<Quantity> store(const Windowed& policy, Kernels kernels) { return {policy, kernels}; }
    static BudgetStore<Quantity> store(const Budget& policy, Kernels kernels) { return {policy, kernels}; }

    template <class Policy>
    static auto store(const Scoped<Policy>& scoped, Kernels kernels) {
        return store(Access::policy(scoped), kernels);
    }
};

template <class Policy>
AnyScope scope_of([[maybe_unused]] const Policy& policy) {
    if constexpr (OneOf<Policy, Selective, Grouped>)
        return policy;
    else
        return {};
}

template <class Policy>
AnyScope scope_of(const Scoped<Policy>& scoped) {
    return Access::scope(scoped);
}

template <class T>
concept IsPolicy = requires(const T& policy, Kernels kernels) { Recipes<double, int>::store(policy, kernels); };

template <class Policy, class Quantity, class Time>
using StoreOf = decltype(Recipes<Quantity, Time>::store(std::declval<const Policy&>(), std::declval<Kernels>()));

template <class S>
concept KeepsLots = !std::same_as<typename S::PublicLot, Nothing>;

template <class S>
concept KeepsPaths = requires(const S& store) { store.mean_path_length(0); };

} // namespace tinprov::detail
