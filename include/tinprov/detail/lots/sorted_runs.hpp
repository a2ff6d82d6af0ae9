#pragma once

#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/detail/memory/search.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tinprov::detail {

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

    /// Merges the arriving entries into `run`, and calls `joined` with those whose key was there.
    void merge(Run<E>& run, Overlap where, std::span<const E> arriving, std::invocable<const E&> auto joined) {
        if (where.count == 0) {
            std::ranges::copy(arriving, this->extend(run, where.end, arriving.size()).begin());
            return;
        }
        const std::span<E> held = where.end == End::front ? run.all().first(where.count) : run.all().last(where.count);
        if (arriving.size() == 1) {
            E& next = where.end == End::front ? held.back() : held.front();
            if (!add_before(run, next, arriving[0])) joined(arriving[0]);
            return;
        }
        if (const std::size_t most = held.size() + arriving.size(); most > merged_.size()) grow(merged_, 2 * most);
        this->replace(run, where.end, where.count, interleave(held, arriving, joined));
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
        if (out != next)
            this->drop(run, End::front, static_cast<std::size_t>(std::move_backward(first, out, next) - first));
        return true;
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

    [[gnu::noinline]] std::span<const E> interleave(std::span<const E> held, std::span<const E> arriving, auto joined) {
        E* out = merged_.data();
        auto next = held.begin();
        for (const E& entry : arriving) {
            while (next != held.end() && next->key() < entry.key()) *out++ = *next++;
            *out = entry;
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
