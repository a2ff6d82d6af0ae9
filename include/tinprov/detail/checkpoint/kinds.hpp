// The words with which a checkpoint says what it holds.
#pragma once

#include <tinprov/codec.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/scopes.hpp>

#include <chrono>
#include <string>
#include <type_traits>

namespace tinprov::detail {

template <class T>
using Tag = std::type_identity<T>;

inline std::string kind_of(Tag<NoProvenance> /*tag*/) { return "NoProvenance"; }
inline std::string kind_of(Tag<Totals> /*tag*/) { return "Totals"; }
inline std::string kind_of(Tag<Fifo> /*tag*/) { return "Fifo"; }
inline std::string kind_of(Tag<Lifo> /*tag*/) { return "Lifo"; }
inline std::string kind_of(Tag<LeastRecentlyBorn> /*tag*/) { return "LeastRecentlyBorn"; }
inline std::string kind_of(Tag<MostRecentlyBorn> /*tag*/) { return "MostRecentlyBorn"; }
inline std::string kind_of(Tag<Priority> /*tag*/) { return "Priority"; }
inline std::string kind_of(Tag<DenseProportional> /*tag*/) { return "DenseProportional"; }
inline std::string kind_of(Tag<SparseProportional> /*tag*/) { return "SparseProportional"; }
inline std::string kind_of(Tag<Selective> /*tag*/) { return "Selective"; }
inline std::string kind_of(Tag<Grouped> /*tag*/) { return "Grouped"; }
inline std::string kind_of(Tag<Windowed> /*tag*/) { return "Windowed"; }
inline std::string kind_of(Tag<Budget> /*tag*/) { return "Budget"; }
inline std::string kind_of(Tag<std::string> /*tag*/) { return "string"; }

/// Widths are left out, so that a wider type can load it.
template <class T>
std::string kind_of(Tag<T> /*tag*/) {
    if (Integer<T>) return "integer";
    return Real<T> ? "real" : "custom";
}

template <class Rep, class Period>
std::string kind_of(Tag<std::chrono::duration<Rep, Period>> /*tag*/) {
    return kind_of(Tag<Rep>{}) + " of " + std::to_string(Period::num) + '/' + std::to_string(Period::den) + " s";
}

template <class Clock, class Duration>
std::string kind_of(Tag<std::chrono::time_point<Clock, Duration>> /*tag*/) {
    return kind_of(Tag<Duration>{});
}

template <class Key>
std::string kind_of(Tag<Ordered<Key>> /*tag*/) {
    return "Ordered";
}

template <class Policy>
std::string kind_of(Tag<WithPaths<Policy>> /*tag*/) {
    return "WithPaths<" + kind_of(Tag<Policy>{}) + '>';
}

template <class Policy, class Time>
std::string kind_of(Tag<Scoped<Policy, Time>> /*tag*/) {
    return "Scoped<" + kind_of(Tag<Policy>{}) + '>';
}

/// As in "Tracker<Fifo, real, integer>".
template <class First, class... Rest>
std::string kind_with(const std::string& name) {
    return ((name + '<' + kind_of(Tag<First>{})) + ... + (", " + kind_of(Tag<Rest>{}))) + '>';
}

} // namespace tinprov::detail
