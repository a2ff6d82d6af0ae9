// A policy is a plain value that says what leaves a vertex when it sends less than it holds.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace tinprov {

/// Balances only (the paper's Algorithm 1). Every origin is `unknown`.
struct NoProvenance {};

/// As `NoProvenance`, and adds up what each vertex has received, sent and given birth to.
struct Totals {};

/// One vertex under `Totals`. A self-transfer counts as neither received nor sent.
template <class Quantity>
struct Account {
    Quantity received;
    Quantity sent;
    Quantity born;
};

/// The lot that was received first leaves first.
struct Fifo {};

/// The lot that was received last leaves first.
struct Lifo {};

/// The lot that was born first leaves first (Algorithm 2).
struct LeastRecentlyBorn {};

/// The lot that was born last leaves first.
struct MostRecentlyBorn {};

/// The same fraction of every origin leaves (Algorithm 3). A vertex holds a row with a cell for every origin.
struct DenseProportional {};

/// The answers of `DenseProportional`. A vertex holds a list of the origins that have reached it.
struct SparseProportional {};

/// Proportional, and forgets old births: those of the last `length` interactions are always named, and none from
/// before the last 2 * `length`.
struct Windowed {
    std::uint64_t length = 0;
};

/// Proportional, with at most `capacity` entries a vertex. Past that, the largest `keep * capacity` named entries
/// stay and the rest join `unknown`. Ties keep the lower id.
struct Budget {
    std::size_t capacity = 0;
    double keep = 0.7;
    /// By vertex, and 0 past the end. The highest priorities stay, and among equal ones the largest entries.
    std::vector<double> priorities = {};
};

/// How often a `Budget` has shrunk the lists of the vertices that now hold something.
struct ShrinkStatistics {
    double mean_shrinks = 0;
    double share_shrunk = 0; ///< The fraction of those vertices that were shrunk at least once.
};

namespace detail {

template <class T, class... Ts>
concept OneOf = (std::same_as<T, Ts> || ...);

template <class Policy>
concept LotOrder = OneOf<Policy, Fifo, Lifo, LeastRecentlyBorn, MostRecentlyBorn>;

} // namespace detail

/// A lot policy whose lots know their routes. Proportional mixing has no routes to know.
template <detail::LotOrder Policy>
struct WithPaths {};

} // namespace tinprov
