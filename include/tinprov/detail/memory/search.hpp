// Binary search among entries in order of their keys.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

namespace tinprov::detail {

/// How many of the indexes below `count` are `is_early`, which all come first. The search has no branch to mispredict.
[[nodiscard]] std::size_t count_early(std::size_t count, std::predicate<std::size_t> auto is_early) {
    if (count == 0 || is_early(count - 1)) return count;
    std::size_t first = 0;
    for (std::size_t size = count; size > 1; size -= size / 2) first += is_early(first + (size / 2) - 1) ? size / 2 : 0;
    return first;
}

template <class E>
using KeyOf = decltype(std::declval<E>().key());

template <class E>
[[nodiscard]] std::size_t count_below(std::span<E> entries, const KeyOf<E>& key) {
    return count_early(entries.size(), [&](std::size_t i) { return entries[i].key() < key; });
}

template <class E>
[[nodiscard]] std::size_t count_through(std::span<E> entries, const KeyOf<E>& key) {
    return count_early(entries.size(), [&](std::size_t i) { return entries[i].key() <= key; });
}

} // namespace tinprov::detail
