#pragma once

#include <tinprov/detail/memory/pool.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace tinprov::detail {

enum class End : std::uint8_t { front, back };

[[nodiscard]] constexpr End opposite(End end) { return end == End::front ? End::back : End::front; }

/// Adjacent elements, read forwards or backwards. Where the direction is a constant, it costs nothing.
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

#pragma pack(push, 4) // Leaves its owner four of 24 bytes. No reference may bind to `first`, hence the copy in `all`.
/// A contiguous sequence with spare room at both ends of its block. An empty run has no block, and is all zeros.
template <class T>
struct Run {
    T* first;
    std::uint32_t size;
    std::uint32_t room_front;
    std::uint32_t room_back;

    [[nodiscard]] bool empty() const { return size == 0; }
    [[nodiscard]] std::size_t capacity() const { return std::size_t{room_front} + size + room_back; }
    [[nodiscard]] std::span<T> all() const { return {static_cast<T*>(first), size}; }
    [[nodiscard]] Walk<T> from(End end) const { return {all(), end}; }

    /// Starts to load the elements at an end, and if more `may_come` the room there.
    void prefetch_end(End end, bool may_come) const {
        const auto* const bytes = std::bit_cast<const std::byte*>(address_or(!empty(), all().data(), this));
        const std::size_t length = size * sizeof(T);
        const std::size_t near = std::min(length, cache_line);
        const std::size_t beyond = may_come ? sizeof(T) : 0;
        prefetch(bytes, end == End::front ? -beyond : length - near);
        prefetch(bytes, end == End::front ? near : length + beyond - 1);
    }

    /// Takes in `count` elements of the room at one end.
    void widen(End end, std::size_t count) { shift(end, static_cast<std::ptrdiff_t>(count)); }
    void narrow(End end, std::size_t count) { shift(end, -static_cast<std::ptrdiff_t>(count)); }

private:
    void shift(End end, std::ptrdiff_t outwards) {
        size += static_cast<std::uint32_t>(outwards);
        if (end == End::front) {
            first -= outwards;
            room_front -= static_cast<std::uint32_t>(outwards);
        } else {
            room_back -= static_cast<std::uint32_t>(outwards);
        }
    }
};
#pragma pack(pop)

/// The blocks of many runs. Adding or dropping at either end takes amortised constant time.
template <class T>
class Runs {
public:
    [[nodiscard]] std::size_t bytes() const { return pool_.bytes(); }

    /// The most that `bytes()` can rise by while a few runs with `count` elements in all are rebuilt.
    [[nodiscard]] std::size_t growth(std::size_t count) const { return pool_.growth(2 * count); }

    /// A new run with these elements, and no more room than rounding gives.
    [[nodiscard]] Run<T> copy_of(std::span<const T> elements) {
        if (elements.empty()) return {};
        const Run<T> run = placed(pool_.allocate(elements.size()), 0, elements.size());
        std::copy_n(elements.data(), elements.size(), run.first);
        return run;
    }

    /// Adds `count` elements for the caller to assign.
    std::span<T> extend(Run<T>& run, End end, std::size_t count) {
        if (count > (end == End::front ? run.room_front : run.room_back)) make_room(run, end, count);
        run.widen(end, count);
        return end == End::front ? run.all().first(count) : run.all().last(count);
    }

    /// Removes `count` elements. A run that has become far smaller than its block moves to another.
    void drop(Run<T>& run, End end, std::size_t count) {
        run.narrow(end, count);
        if (run.empty() || run.capacity() > (4 * std::size_t{run.size}) + 4) [[unlikely]]
            refit(run);
    }

    /// Replaces the `count` elements at one end.
    void replace(Run<T>& run, End end, std::size_t count, std::span<const T> elements) {
        run.narrow(end, count);
        std::copy_n(elements.data(), elements.size(), extend(run, end, elements.size()).data());
    }

    /// Moves the elements on the shorter side of `index` aside, or in a short run the others, if only their end has
    /// room.
    void insert(Run<T>& run, std::size_t index, const T& element) {
        End end = 2 * index < run.size ? End::front : End::back;
        if (run.size <= 256 && (run.room_front == 0 || run.room_back == 0))
            end = run.room_front > 0 ? End::front : End::back;
        extend(run, end, 1);
        const std::span<T> all = run.all();
        if (end == End::front)
            std::move(all.data() + 1, all.data() + index + 1, all.data());
        else
            std::move_backward(all.data() + index, &all.back(), all.data() + all.size());
        all[index] = element;
    }

    void release(Run<T>& run) {
        if (run.first != nullptr) pool_.release({run.first - run.room_front, run.capacity()});
        run = {};
    }

private:
    static Run<T> placed(std::span<T> block, std::size_t front, std::size_t size) {
        const auto narrow = [](std::size_t count) { return static_cast<std::uint32_t>(count); };
        return {block.data() + front, narrow(size), narrow(front), narrow(block.size() - front - size)};
    }

    [[gnu::noinline]] void refit(Run<T>& run) {
        const Run<T> smaller = copy_of(run.all());
        release(run);
        run = smaller;
    }

    /// Puts all of the room at one end.
    static void slide(Run<T>& run, End end) {
        const std::span<T> block(run.first - run.room_front, run.capacity());
        const std::span<T> old = run.all();
        run = placed(block, end == End::front ? block.size() - old.size() : 0, old.size());
        if (end == End::front)
            std::ranges::move_backward(old, block.end());
        else
            std::ranges::move(old, block.begin());
    }

    void make_room(Run<T>& run, End end, std::size_t count) {
        if (run.first != nullptr) return move_to_larger(run, end, count);
        const std::span<T> block = pool_.allocate(count);
        run = placed(block, end == End::front ? block.size() : 0, 0);
    }

    /// A long run gets an eighth more room, and up to a third more if it has left room behind, as a queue does. The
    /// other end keeps up to a quarter of the slack, or a run that grows at both would move at every turn. A short run
    /// first uses up its block, and then gets no more room than rounding gives.
    [[gnu::noinline]] void move_to_larger(Run<T>& run, End end, std::size_t count) {
        const std::size_t size = run.size;
        const std::size_t behind = end == End::front ? run.room_back : run.room_front;
        const bool is_short = size <= 16;
        if (is_short && count <= std::size_t{run.room_front} + run.room_back) return slide(run, end);
        const std::size_t slack = is_short ? 0 : std::min(size / 4, 8 + (size / 8)) + std::min(size / 3, 2 * behind);
        const std::span<T> block = pool_.allocate(size + count + slack);
        const std::size_t other = std::min(behind, (block.size() - size - count) / 4);
        const Run<T> moved = placed(block, end == End::front ? block.size() - run.size - other : other, run.size);
        std::move(run.first, run.first + run.size, moved.first);
        release(run);
        run = moved;
    }

    Pool<T> pool_;
};

} // namespace tinprov::detail
