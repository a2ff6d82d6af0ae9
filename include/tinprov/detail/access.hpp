#pragma once

namespace tinprov::detail {

/// The one friend of the public classes, through which the rest of the library reaches what users cannot.
struct Access {
    static const auto& policy(const auto& scoped) { return scoped.policy_; }
    static const auto& scope(const auto& holder) { return holder.scope_; }
    static const auto& store(const auto& tracker) { return tracker.store_; }

    static void admit(auto& tracker, const auto& interaction, auto accept) { tracker.admit(interaction, accept); }
    static void apply(auto& tracker, const auto& move, const auto& time, auto& listener) {
        tracker.apply(move, time, listener);
    }
};

} // namespace tinprov::detail
