// Which store and which scope a policy stands for. The header of each family of policies adds its stores.
#pragma once

#include <tinprov/common/kernels.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/clock.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <concepts>
#include <optional>
#include <utility>

namespace tinprov::detail {

template <class T>
concept IsPolicy =
    Scopable<T> || is_a<T, Scoped> || OneOf<T, NoProvenance, Totals, Selective, Grouped, Windowed, Budget>;

/// A specialisation has `static auto make(const Policy&, Kernels)`, which returns a `Store`.
template <class Policy, class Quantity, class Time>
struct StoreFor {
    static_assert(!IsPolicy<Policy>, "this policy is of another family; include <tinprov/tracker.hpp>, which has all");
};

template <class Policy, class Since, class Quantity, class Time>
struct StoreFor<Scoped<Policy, Since>, Quantity, Time> {
    static auto make(const Scoped<Policy, Since>& scoped, Kernels kernels) {
        return StoreFor<Policy, Quantity, Time>::make(Access::policy(scoped), kernels);
    }
};

template <class Policy, class Quantity, class Time>
using StoreOf = decltype(StoreFor<Policy, Quantity, Time>::make(std::declval<const Policy&>(), Kernels()));

/// The scope of `scoped`, in the tracker's `Time`. A `Scoped` without a `BornSince` still has a time type, so a
/// mismatch is an error only at run time, when there is a value.
template <Clock Time, class Policy, class Since>
[[nodiscard]] Scope<Time> scope_of(const Scoped<Policy, Since>& scoped) {
    const auto& [names, since, shard] = Access::scope(scoped);
    Scope<Time> converted{names, std::nullopt, shard};
    if constexpr (std::convertible_to<Since, Time> && std::constructible_from<Since, Time>)
        if (since && is_in_range_of<Time>(since->time) &&
            static_cast<Since>(static_cast<Time>(since->time)) == since->time)
            converted.since = BornSince<Time>{static_cast<Time>(since->time)};
    expect(!since || converted.since, "BornSince: the time is not one that the tracker's Time can hold");
    return converted;
}

} // namespace tinprov::detail
