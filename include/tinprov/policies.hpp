// A policy is a plain value that says what leaves a vertex when it sends less than it holds.
#pragma once

#include <tinprov/origin.hpp>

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

    friend bool operator==(const Account&, const Account&) = default;
};

/// The lot that was received first leaves first.
struct Fifo {};

/// The lot that was received last leaves first.
struct Lifo {};

/// The lot that was born first leaves first (Algorithm 2).
struct LeastRecentlyBorn {};

/// The lot that was born last leaves first.
struct MostRecentlyBorn {};

/// What the key of an `Ordered` policy is given.
template <class Quantity = double, class Time = std::int64_t>
struct Birth {
    Origin origin; ///< A vertex or a mark, whatever a scope calls it.
    Time time{};   ///< The earliest that there is, for an opening balance.
    Quantity quantity{};
    std::uint64_t position = 0; ///< The number of interactions before this one.
};

/// A lot policy of your own: the lot whose birth has the least `key(birth)` leaves first, and among equals the one that
/// was born first. The key is called once for each birth, and returns any ordered value, such as a number or a tuple.
template <std::copy_constructible Key>
struct Ordered {
    Key key;
};

template <class Key>
Ordered(Key) -> Ordered<Key>;

/// The lot whose origin has the highest priority leaves first, and among equals the one that was born first.
struct Priority {
    std::vector<double> vertices = {}; ///< By id, and 0 past the end.
    std::vector<double> marks = {};    ///< Likewise.
};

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
    /// The highest priorities stay, and among equal ones the largest entries.
    Priority priority = {};
};

/// How often a `Budget` has shrunk the lists of the vertices that now hold something.
struct ShrinkStatistics {
    double mean_shrinks = 0;
    double fraction_shrunk = 0; ///< The fraction of those vertices that were shrunk at least once.
};

namespace detail {

template <class T, class... Ts>
concept OneOf = (std::same_as<T, Ts> || ...);

template <class T, template <class...> class Template>
inline constexpr bool is_a = false;
template <class... Ts, template <class...> class Template>
inline constexpr bool is_a<Template<Ts...>, Template> = true;

template <class Policy>
concept LotOrder = OneOf<Policy, Fifo, Lifo, LeastRecentlyBorn, MostRecentlyBorn, Priority> || is_a<Policy, Ordered>;

} // namespace detail

/// A lot policy whose lots know their routes. Proportional mixing has no routes to know.
template <detail::LotOrder Policy>
struct WithPaths {
    Policy policy = {};
};

template <class Policy>
WithPaths(Policy) -> WithPaths<Policy>;

} // namespace tinprov
