#pragma once

#include <utility>

namespace tinprov::detail {

/// The one friend of the public classes, through which the rest of the library reaches what users cannot.
struct Access {
    static const auto& policy(const auto& scoped) { return scoped.policy_; }
    static const auto& scope(const auto& scoped) { return scoped.scope_; }
    static auto core(auto& tracker) -> decltype((tracker.core_)) { return tracker.core_; }
    static const auto& observer(const auto& observed) { return observed.observer_; }
    static const auto& path_key(const auto& lot) { return lot.path_key_; }

    static const auto& moment(const auto& probe) { return probe.moment_; }
    static auto digest(const auto& probe) { return probe.digest_; }
    static void save(const auto& observer, auto& out) { observer.save(out); }

    static constexpr bool is_default(const auto& kernels) { return kernels.is_default(); }
    static void add_scaled(const auto& kernels, auto... arguments) { kernels.add_scaled(arguments...); }
    static auto sweeps(const auto& kernels) { return kernels.sweeps(); }

    template <class T, class... Arguments>
    static T make(Arguments&&... arguments) {
        return T(std::forward<Arguments>(arguments)...);
    }
};

} // namespace tinprov::detail
