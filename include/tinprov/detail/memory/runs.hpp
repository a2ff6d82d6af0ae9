#pragma once

#include <tinprov/detail/memory/pool.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tinprov::detail {

enum class End : std::uint8_t { front, back };

[[nodiscard]] constexpr End opposite(End end) { return end == End::front ? End::back : End::front; }

/// Adjacent elements, read forwards or backwards. The direction is a value, so both share one loop with no branch.
template <class T>
class Walk {
public:
    Walk(std::span<T> elements, End start)
        : first_(elements.data() + (start == End::back && !elements.empty() ? elements.size() - 1 : 0)),
          step_(start == End::back ? -1 : 1), size_(elements.size()) {}

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] T& operator[](std::size_t i) const { return first_[static_cast<std::ptrdiff_t>(i) * step_]; }

    [[nodiscard]] Walk first(std::size_t count) const {
        Walk part = *this;
        part.size_ = count;
        return part;
    }

private:
    T* first_;
    std::ptrdiff_t step_;
    std::size_t size_;
};

/// A contiguous sequence with spare room at both ends of its block. An empty run has no block, and is all zeros.
struct Run {
    Address first;
    std::uint32_t size;
    std::uint32_t room_front;
    std::uint32_t room_back;

    [[nodiscard]] bool empty() const { return size == 0; }
    [[nodiscard]] std::size_t capacity() const { return std::size_t{room_front} + size + room_back; }
};

/// The elements of many runs. Adding or dropping at either end takes amortised constant time.
template <class T>
class Runs {
public:
    [[nodiscard]] std::span<T> operator[](const Run& run) { return {pool_[run.first], run.size}; }
    [[nodiscard]] std::span<const T> operator[](const Run& run) const { return {pool_[run.first], run.size}; }

    [[nodiscard]] std::size_t bytes() const { return pool_.bytes(); }

    /// The most that `bytes()` can rise by while a few runs with `count` elements in all are rebuilt.
    [[nodiscard]] std::size_t growth(std::size_t count) const { return pool_.growth(2 * count); }

    /// A new run with these elements, and no more room than rounding gives.
    [[nodiscard]] Run copy_of(std::span<const T> elements) {
        if (elements.empty()) return {};
        const std::size_t capacity = Pool<T>::block_size(elements.size());
        const Run run{pool_.allocate(capacity), narrow(elements.size()), 0, narrow(capacity - elements.size())};
        std::ranges::copy(elements, pool_[run.first]);
        return run;
    }

    /// Adds `count` elements for the caller to assign.
    std::span<T> extend(Run& run, End end, std::size_t count) {
        if (count > (end == End::front ? run.room_front : run.room_back)) [[unlikely]]
            make_room(run, end, count);
        const std::size_t offset = end == End::front ? 0 : run.size;
        shift_edge(run, end, narrow(count));
        return {pool_[run.first] + offset, count};
    }

    /// Removes `count` elements. A run that has become far smaller than its block moves to another.
    void drop(Run& run, End end, std::size_t count) {
        shift_edge(run, end, 0 - narrow(count));
        if (run.empty() || run.capacity() > (8 * std::size_t{run.size}) + 32) [[unlikely]] {
            const Run smaller = copy_of((*this)[run]);
            release(run);
            run = smaller;
        }
    }

    /// Replaces the `count` elements at one end.
    void replace(Run& run, End end, std::size_t count, std::span<const T> elements) {
        shift_edge(run, end, 0 - narrow(count));
        std::ranges::copy(elements, extend(run, end, elements.size()).begin());
    }

    /// Moves the elements on the shorter side of `index` aside.
    void insert(Run& run, std::size_t index, const T& element) {
        const End end = 2 * index < run.size ? End::front : End::back;
        extend(run, end, 1);
        const std::span<T> all = (*this)[run];
        if (end == End::front)
            std::move(all.data() + 1, all.data() + index + 1, all.data());
        else
            std::move_backward(all.data() + index, &all.back(), all.data() + all.size());
        all[index] = element;
    }

    void release(Run& run) {
        if (run.capacity() > 0) pool_.release({run.first.chunk, run.first.offset - run.room_front}, run.capacity());
        run = {};
    }

private:
    static std::uint32_t narrow(std::size_t count) { return static_cast<std::uint32_t>(count); }

    /// Outwards by `count`, modulo 2^32.
    static void shift_edge(Run& run, End end, std::uint32_t count) {
        const std::uint32_t at_front = end == End::front ? count : 0;
        run.first.offset -= at_front;
        run.room_front -= at_front;
        run.room_back -= count - at_front;
        run.size += count;
    }

    /// The other end keeps up to a quarter of the slack, or a run that grows at both would move at every turn.
    [[gnu::noinline]] void make_room(Run& run, End end, std::size_t count) {
        const std::size_t needed = run.size + count;
        const std::size_t capacity = Pool<T>::block_size(needed + (run.size / 2) + 1);
        const std::size_t slack = capacity - needed;
        const std::size_t other = std::min<std::size_t>(end == End::front ? run.room_back : run.room_front, slack / 4);
        const std::size_t front = end == End::front ? capacity - run.size - other : other;

        Run moved{pool_.allocate(capacity), run.size, narrow(front), narrow(capacity - run.size - front)};
        moved.first.offset += moved.room_front;
        std::ranges::move((*this)[run], pool_[moved.first]);
        release(run);
        run = moved;
    }

    Pool<T> pool_;
};

} // namespace tinprov::detail
