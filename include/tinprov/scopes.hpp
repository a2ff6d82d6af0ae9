// A scope says what a birth is called. It changes the names in an answer, and never what moves.
#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>

#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace tinprov {

/// A birth at one of these vertices keeps its origin, and any other is `other`. As a policy, it is dense proportional.
struct Selective {
    std::vector<VertexId> ids;
};

/// A birth takes its vertex's group. As a policy, it is dense proportional.
struct Grouped {
    /// Marks a vertex in no group, whose births are `other`. So are those of vertices past the end.
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

    std::vector<std::uint32_t> group_of;
};

/// A birth before this time is `other`, and so is every opening balance.
template <class Time = std::int64_t>
struct BornSince {
    Time time{};
};

template <class Time>
BornSince(Time) -> BornSince<std::conditional_t<std::signed_integral<Time>, std::int64_t, Time>>;

/// One of `count` trackers that divide the origins among them. To each, those of the others are `unknown`. All the
/// other shares of all shards make up the whole answer, each once; `other` belongs to shard 0.
struct Shard {
    std::uint32_t index = 0; ///< From 0.
    std::uint32_t count = 1;
};

/// Any scopes that combine, for choosing them at run time. A mark keeps its name under `Selective` and `Grouped`.
template <class Time = std::int64_t>
struct Scope {
    std::variant<std::monostate, Selective, Grouped> names = {};
    std::optional<BornSince<Time>> since = {};
    Shard shard = {};
};

namespace detail {

template <class Policy>
inline constexpr bool has_paths = false;
template <class Policy>
inline constexpr bool has_paths<WithPaths<Policy>> = true;

/// Windows and budgets already rename births, and a scope does not nest.
template <class Policy>
concept Scopable = LotOrder<Policy> || has_paths<Policy> || OneOf<Policy, DenseProportional, SparseProportional>;

template <class... Parts>
struct TimeIn : std::type_identity<std::int64_t> {};
template <class First, class... Rest>
struct TimeIn<First, Rest...> : TimeIn<Rest...> {};
template <class Time, class... Rest>
struct TimeIn<BornSince<Time>, Rest...> : std::type_identity<Time> {};

} // namespace detail

/// A policy under a scope, as in `Scoped{Fifo{}, Selective{ids}}` or `Scoped{Lifo{}, Grouped{groups}, BornSince{t}}`.
template <detail::Scopable Policy, class Time = std::int64_t>
class Scoped {
public:
    explicit Scoped(Policy policy = {}) : policy_(std::move(policy)) {}
    Scoped(Policy policy, Scope<Time> scope) : policy_(std::move(policy)), scope_(std::move(scope)) {}

    template <class... Parts>
        requires(sizeof...(Parts) > 0 && (detail::OneOf<Parts, Selective, Grouped, BornSince<Time>, Shard> && ...))
    Scoped(Policy policy, Parts... parts) : policy_(std::move(policy)) {
        static_assert((int{detail::OneOf<Parts, Selective, Grouped>} + ...) <= 1,
                      "Selective and Grouped each say what a birth is called, so give one");
        static_assert((int{std::same_as<Parts, Shard>} + ...) <= 1 && (int{detail::is_a<Parts, BornSince>} + ...) <= 1,
                      "a scope is given twice");
        (set(std::move(parts)), ...);
    }

private:
    friend struct detail::Access;

    void set(detail::OneOf<Selective, Grouped> auto names) { scope_.names = std::move(names); }
    void set(BornSince<Time> since) { scope_.since = std::move(since); }
    void set(Shard shard) { scope_.shard = shard; }

    Policy policy_;
    Scope<Time> scope_;
};

template <class Policy, class... Parts>
    requires(!detail::is_a<Parts, Scope> && ...)
Scoped(Policy, Parts...) -> Scoped<Policy, typename detail::TimeIn<Parts...>::type>;

} // namespace tinprov
