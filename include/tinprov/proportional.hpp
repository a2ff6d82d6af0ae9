// `Tracker` under the proportional policies: dense, sparse, selective, grouped, windowed and on a budget.
#pragma once

#include <tinprov/common/tracker.hpp>
#include <tinprov/detail/memory/cloned.hpp>
#include <tinprov/detail/mixtures/budget_store.hpp>
#include <tinprov/detail/mixtures/lists.hpp>
#include <tinprov/detail/mixtures/proportional_store.hpp>
#include <tinprov/detail/mixtures/rows.hpp>
#include <tinprov/detail/mixtures/windowed_store.hpp>
#include <tinprov/detail/store_for.hpp>
#include <tinprov/kernels.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/scopes.hpp>

namespace tinprov::detail {

template <OneOf<DenseProportional, Selective, Grouped> Dense, class Quantity, class Time>
struct StoreFor<Dense, Quantity, Time> {
    static auto make(const Dense& /*policy*/, Kernels kernels) {
        return Cloned<ProportionalStore<Quantity, Rows>>(Rows(or_default(kernels)));
    }
};

template <class Quantity, class Time>
struct StoreFor<SparseProportional, Quantity, Time> {
    static auto make(SparseProportional /*policy*/, Kernels kernels) {
        return Cloned<ProportionalStore<Quantity, Lists>>(Lists(Layout::adaptive, or_default(kernels)));
    }
};

template <class Quantity, class Time>
struct StoreFor<Windowed, Quantity, Time> {
    static Cloned<WindowedStore<Quantity>> make(const Windowed& policy, Kernels kernels) {
        return {policy, or_default(kernels)};
    }
};

template <class Quantity, class Time>
struct StoreFor<Budget, Quantity, Time> {
    static BudgetStore<Quantity> make(const Budget& policy, Kernels kernels) { return {policy, or_default(kernels)}; }
};

} // namespace tinprov::detail
