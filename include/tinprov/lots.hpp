// `Tracker` under the lot policies, with paths and scopes. It needs no xsimd, and is the quickest to compile.
#pragma once

#include <tinprov/common/tracker.hpp>
#include <tinprov/detail/lots/lot_store.hpp>
#include <tinprov/detail/lots/rules.hpp>
#include <tinprov/detail/lots/user_key.hpp>
#include <tinprov/detail/priorities.hpp>
#include <tinprov/detail/store_for.hpp>
#include <tinprov/policies.hpp>

#include <concepts>
#include <type_traits>

namespace tinprov::detail {

template <class Quantity, class Time, LotOrder Policy>
[[nodiscard]] auto rule_of([[maybe_unused]] const Policy& policy) {
    if constexpr (OneOf<Policy, Fifo, Lifo>) {
        return ByReceipt<std::same_as<Policy, Lifo>, Time>();
    } else if constexpr (OneOf<Policy, LeastRecentlyBorn, MostRecentlyBorn>) {
        return ByBirth<Time>{BirthTags<Time>(std::same_as<Policy, MostRecentlyBorn>)};
    } else if constexpr (std::same_as<Policy, Priority>) {
        return ByRank<Priorities, double, Time>{Priorities(policy)};
    } else {
        using Key = decltype(policy.key);
        static_assert(std::invocable<Key&, const Birth<Quantity, Time>&>,
                      "the key of Ordered must take a const Birth<Quantity, Time>&");
        using Rank = std::remove_cvref_t<std::invoke_result_t<Key&, const Birth<Quantity, Time>&>>;
        return ByRank<UserKey<Key>, Rank, Time>{UserKey<Key>(policy.key)};
    }
}

template <LotOrder Policy, class Quantity, class Time>
struct StoreFor<Policy, Quantity, Time> {
    static auto make(const Policy& policy, Kernels /*kernels*/) {
        using Rule = decltype(rule_of<Quantity, Time>(policy));
        return LotStore<Rule, false, Quantity, Time>(rule_of<Quantity, Time>(policy));
    }
};

template <class Policy, class Quantity, class Time>
struct StoreFor<WithPaths<Policy>, Quantity, Time> {
    static auto make(const WithPaths<Policy>& paths, Kernels /*kernels*/) {
        using Rule = decltype(rule_of<Quantity, Time>(paths.policy));
        return LotStore<Rule, true, Quantity, Time>(rule_of<Quantity, Time>(paths.policy));
    }
};

} // namespace tinprov::detail
