// A scope says what a birth is called. It changes the names in an answer, and never what moves.
#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>

#include <cstdint>
#include <limits>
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

namespace detail {

using AnyScope = std::variant<std::monostate, Selective, Grouped>;

template <class Policy>
inline constexpr bool has_paths = false;
template <class Policy>
inline constexpr bool has_paths<WithPaths<Policy>> = true;

/// Windows and budgets already rename births, and a scope does not nest.
template <class Policy>
concept Scopable = LotOrder<Policy> || has_paths<Policy> || OneOf<Policy, DenseProportional, SparseProportional>;

} // namespace detail

/// A policy under a scope, as in `Scoped{Fifo{}, Selective{ids}}`. The scope is a run-time value.
template <detail::Scopable Policy>
class Scoped {
public:
    /// No scope: every birth keeps its vertex.
    explicit Scoped(Policy policy = {}) : policy_(std::move(policy)) {}
    Scoped(Policy policy, Selective scope) : policy_(std::move(policy)), scope_(std::move(scope)) {}
    Scoped(Policy policy, Grouped scope) : policy_(std::move(policy)), scope_(std::move(scope)) {}

private:
    friend struct detail::Access;

    Policy policy_;
    detail::AnyScope scope_;
};

} // namespace tinprov
