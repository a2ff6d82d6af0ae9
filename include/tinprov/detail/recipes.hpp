// Which store and which scope each policy stands for.
#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/balance_stores.hpp>
#include <tinprov/detail/clock.hpp>
#include <tinprov/detail/lots/lot_store.hpp>
#include <tinprov/detail/lots/user_key.hpp>
#include <tinprov/detail/memory/cloned.hpp>
#include <tinprov/detail/mixtures/budget_store.hpp>
#include <tinprov/detail/mixtures/lists.hpp>
#include <tinprov/detail/mixtures/proportional_store.hpp>
#include <tinprov/detail/mixtures/rows.hpp>
#include <tinprov/detail/mixtures/windowed_store.hpp>
#include <tinprov/detail/priorities.hpp>
#include <tinprov/kernels.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/scopes.hpp>

#include <concepts>
#include <optional>
#include <type_traits>
#include <utility>

namespace tinprov::detail {

template <class Quantity, class Time>
struct Recipes {
    static BalanceStore<Quantity> store(NoProvenance /*policy*/, Kernels /*kernels*/) { return {}; }
    static TotalsStore<Quantity> store(Totals /*policy*/, Kernels /*kernels*/) { return {}; }

    static ByReceipt<false, Time> rule(Fifo /*policy*/) { return {}; }
    static ByReceipt<true, Time> rule(Lifo /*policy*/) { return {}; }
    static ByBirth<Time> rule(LeastRecentlyBorn /*policy*/) { return {BirthTags<Time>(false)}; }
    static ByBirth<Time> rule(MostRecentlyBorn /*policy*/) { return {BirthTags<Time>(true)}; }

    template <class Key>
    static auto rule(const Ordered<Key>& policy) {
        static_assert(std::invocable<Key&, const Birth<Quantity, Time>&>,
                      "the key of Ordered must take a const Birth<Quantity, Time>&");
        using Rank = std::remove_cvref_t<std::invoke_result_t<Key&, const Birth<Quantity, Time>&>>;
        return ByRank<UserKey<Key>, Rank, Time>{UserKey<Key>(policy.key)};
    }

    static ByRank<Priorities, double, Time> rule(const Priority& policy) { return {Priorities(policy)}; }

    template <LotOrder Order>
    static auto store(const Order& policy, Kernels /*kernels*/) {
        return LotStore<decltype(rule(policy)), false, Quantity, Time>(rule(policy));
    }
    template <LotOrder Order>
    static auto store(const WithPaths<Order>& paths, Kernels /*kernels*/) {
        return LotStore<decltype(rule(paths.policy)), true, Quantity, Time>(rule(paths.policy));
    }

    template <OneOf<DenseProportional, Selective, Grouped> Dense>
    static auto store(const Dense& /*policy*/, Kernels kernels) {
        return Cloned<ProportionalStore<Quantity, Rows>>(Rows(kernels));
    }
    static auto store(SparseProportional /*policy*/, Kernels kernels) {
        return Cloned<ProportionalStore<Quantity, Lists>>(Lists(Layout::adaptive, kernels));
    }
    static Cloned<WindowedStore<Quantity>> store(const Windowed& policy, Kernels kernels) { return {policy, kernels}; }
    static BudgetStore<Quantity> store(const Budget& policy, Kernels kernels) { return {policy, kernels}; }

    template <class Policy, class Since>
    static auto store(const Scoped<Policy, Since>& scoped, Kernels kernels) {
        return store(Access::policy(scoped), kernels);
    }

    static Scope<Time> scope(const auto& /*policy*/) { return {}; }
    static Scope<Time> scope(const Selective& policy) { return {policy}; }
    static Scope<Time> scope(const Grouped& policy) { return {policy}; }

    /// A `Scoped` with no `BornSince` has some type of time too, so only the value can show a mismatch.
    template <class Policy, class Since>
    static Scope<Time> scope(const Scoped<Policy, Since>& scoped) {
        const auto& [names, since, shard] = Access::scope(scoped);
        Scope<Time> converted{names, std::nullopt, shard};
        if constexpr (std::convertible_to<Since, Time> && std::constructible_from<Since, Time>)
            if (since && is_in_range_of<Time>(since->time) &&
                static_cast<Since>(static_cast<Time>(since->time)) == since->time)
                converted.since = BornSince<Time>{static_cast<Time>(since->time)};
        expect(!since || converted.since, "BornSince: the time is not one that the tracker's Time can hold");
        return converted;
    }
};

template <class T>
inline constexpr bool is_scoped = false;
template <class Policy, class Time>
inline constexpr bool is_scoped<Scoped<Policy, Time>> = true;

template <class T>
concept IsPolicy = Scopable<T> || is_scoped<T> || OneOf<T, NoProvenance, Totals, Selective, Grouped, Windowed, Budget>;

template <class Policy, class Quantity, class Time>
using StoreOf = decltype(Recipes<Quantity, Time>::store(std::declval<const Policy&>(), std::declval<Kernels>()));

template <class S>
concept KeepsLots = !std::same_as<typename S::PublicLot, Nothing>;

template <class S>
concept KeepsPaths = requires(const S& store) { store.mean_path_length(0); };

} // namespace tinprov::detail
