// `Tracker` under the policies that keep no origins: `NoProvenance` and `Totals`.
#pragma once

#include <tinprov/common/tracker.hpp>
#include <tinprov/detail/balance_stores.hpp>
#include <tinprov/detail/store_for.hpp>
#include <tinprov/policies.hpp>

namespace tinprov::detail {

template <class Quantity, class Time>
struct StoreFor<NoProvenance, Quantity, Time> {
    static BalanceStore<Quantity> make(NoProvenance /*policy*/, Kernels /*kernels*/) { return {}; }
};

template <class Quantity, class Time>
struct StoreFor<Totals, Quantity, Time> {
    static TotalsStore<Quantity> make(Totals /*policy*/, Kernels /*kernels*/) { return {}; }
};

} // namespace tinprov::detail
