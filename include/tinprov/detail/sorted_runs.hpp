#pragma once

#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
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

/// Runs of entries in order of their keys, each key once.
template <class E>
class SortedRuns : public Runs<E> {
public:
    /// The end of a run that a merge rewrites, and how many entries there.
    struct Overlap {
        End end;
        std::size_t count;
    };

    [[nodiscard]] std::size_t bytes() const { return Runs<E>::bytes() + bytes_of(merged_); }
    [[nodiscard]] std::size_t growth(std::size_t count) const {
        return Runs<E>::growth(count) + (2 * count * sizeof(E));
    }

    /// The shorter end of `run` that spans the keys of `arriving`, which is not empty.
    [[nodiscard]] static Overlap overlap(const Run<E>& run, std::span<const E> arriving) {
        const std::span<const E> held = run.all();
        if (held.empty() || held.back().key() < arriving.front().key()) return {End::back, 0};
        if (arriving.back().key() < held.front().key()) return {End::front, 0};
        const std::size_t below = count_below(held, arriving.front().key());
        const std::size_t reach = arriving.size() == 1 ? below + 1 : count_through(held, arriving.back().key());
        return reach < held.size() - below ? Overlap{End::front, reach} : Overlap{End::back, held.size() - below};
    }

    /// Merges `convert(entry)` into `run` for each arriving entry, and calls `joined` with those whose key was there.
    void merge(Run<E>& run, Overlap where, std::span<const E> arriving, std::invocable<const E&> auto convert,
               std::invocable<const E&> auto joined) {
        if (where.count == 0) {
            std::ranges::transform(arriving, this->extend(run, where.end, arriving.size()).begin(), convert);
            return;
        }
        const std::span<E> held = where.end == End::front ? run.all().first(where.count) : run.all().last(where.count);
        if (arriving.size() == 1) {
            E& next = where.end == End::front ? held.back() : held.front();
            if (!add_before(run, next, convert(arriving[0]))) joined(arriving[0]);
            return;
        }
        if (const std::size_t most = held.size() + arriving.size(); most > merged_.size()) grow(merged_, 2 * most);
        this->replace(run, where.end, where.count, interleave(held, arriving, convert, joined));
    }

    /// Merges in place and with no search, if all of `arriving` belongs among the first `reach` entries. Else false.
    bool merge_at_front(Run<E>& run, std::size_t reach, std::span<const E> arriving,
                        std::invocable<const E&> auto joined) {
        if (run.empty() || run.first[std::min<std::size_t>(reach, run.size) - 1].key() < arriving.back().key())
            return false;
        E* const first = this->extend(run, End::front, arriving.size()).data();
        E* out = first;
        E* next = first + arriving.size();
        for (const E& entry : arriving) {
            const auto key = entry.key();
            while (next->key() < key) *out++ = *next++;
            if (next->key() == key) {
                next->add(entry.quantity());
                joined(entry);
            } else {
                *out++ = entry;
            }
        }
        if (out != next) run.narrow(End::front, static_cast<std::size_t>(std::move_backward(first, out, next) - first));
        return true;
    }

    void add(Run<E>& run, const E& entry) {
        if (run.empty() || run.all().back().key() < entry.key())
            this->extend(run, End::back, 1)[0] = entry;
        else
            add_before(run, run.first[count_below(run.all(), entry.key())], entry);
    }

private:
    /// `next` is the first entry whose key is not below that of `entry`. False if the two have become one.
    bool add_before(Run<E>& run, E& next, const E& entry) {
        const bool is_new = next.key() != entry.key();
        if (is_new)
            this->insert(run, static_cast<std::size_t>(&next - run.first), entry);
        else
            next.add(entry.quantity());
        return is_new;
    }

    [[gnu::noinline]] std::span<const E> interleave(std::span<const E> held, std::span<const E> arriving, auto convert,
                                                    auto joined) {
        E* out = merged_.data();
        auto next = held.begin();
        for (const E& entry : arriving) {
            while (next != held.end() && next->key() < entry.key()) *out++ = *next++;
            *out = convert(entry);
            if (next != held.end() && next->key() == entry.key()) {
                out->add(next++->quantity());
                joined(entry);
            }
            ++out;
        }
        return {merged_.data(), std::copy(next, held.end(), out)};
    }

    Table<E> merged_; // Scratch.
};

} // namespace tinprov::detail
