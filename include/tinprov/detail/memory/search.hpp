// Binary search among entries in order of their keys.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

namespace tinprov::detail {

/// How many `entries` are `is_early`, which all come first. The search has no branch to mispredict.
template <class E>
[[nodiscard]] std::size_t count_early(std::span<E> entries, std::predicate<const E&> auto is_early) {
    if (entries.empty() || is_early(entries.back())) return entries.size();
    std::size_t first = 0;
    for (std::size_t size = entries.size(); size > 1; size -= size / 2)
        first += is_early(entries[first + (size / 2) - 1]) ? size / 2 : 0;
    return first;
}

template <class E>
using KeyOf = decltype(std::declval<E>().key());

template <class E>
[[nodiscard]] std::size_t count_below(std::span<E> entries, const KeyOf<E>& key) {
    return count_early(entries, [&](const E& entry) { return entry.key() < key; });
}

template <class E>
[[nodiscard]] std::size_t count_through(std::span<E> entries, const KeyOf<E>& key) {
    return count_early(entries, [&](const E& entry) { return entry.key() <= key; });
}

} // namespace tinprov::detail
