#pragma once

#include <tinprov/detail/memory/pool.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace tinprov::detail {

enum class End : std::uint8_t { front, back };

[[nodiscard]] constexpr End opposite(End end) { return end == End::front ? End::back : End::front; }

/// Adjacent elements, read forwards or backwards. Where the direction is a constant, it costs nothing.
template <class T>
class Walk {
public:
    Walk() = default;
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
    T* first_ = nullptr;
    std::ptrdiff_t step_ = 1;
    std::size_t size_ = 0;
};

template <class T>
class Runs;

/// A contiguous sequence with spare room at both ends of its block. An empty run has no block, and is zeros but for
/// its flag.
///
/// Every vertex has one, so it is only 16 bytes: the block's size is one of the pool's classes, and the room at the
/// front has a limit, which `Runs` keeps.
template <class T>
struct Run {
    static constexpr std::uint32_t most_front = (1U << 24U) - 1;

    T* first;
    std::uint32_t size;
    std::uint32_t size_code : 7; ///< The class of the block plus one, or 0.
    std::uint32_t flag : 1;      ///< The owner's. `Runs` leaves it as it is.
    std::uint32_t room_front : 24;

    [[nodiscard]] bool empty() const { return size == 0; }
    [[nodiscard]] std::size_t capacity() const { return capacities.at(size_code); }
    [[nodiscard]] std::size_t room(End end) const {
        return end == End::front ? room_front : capacity() - room_front - size;
    }
    [[nodiscard]] std::span<T> block() const { return {first - room_front, capacity()}; }
    [[nodiscard]] std::span<T> all() const { return {first, size}; }
    [[nodiscard]] Walk<T> from(End end) const { return {all(), end}; }

    /// Starts to load the elements at an end, and if more `may_come` the room there.
    void prefetch_end(End end, bool may_come) const {
        const auto* const bytes = std::bit_cast<const std::byte*>(address_or(!empty(), first, this));
        const std::size_t length = size * sizeof(T);
        const std::size_t near = std::min(length, cache_line);
        const std::size_t beyond = may_come ? sizeof(T) : 0;
        prefetch(bytes, end == End::front ? -beyond : length - near);
        prefetch(bytes, end == End::front ? near : length + beyond - 1);
    }

    void reverse() const { std::reverse(first, first + size); }

    /// Takes in `count` elements of the room at one end.
    void widen(End end, std::size_t count) { shift(end, static_cast<std::ptrdiff_t>(count)); }

private:
    friend class Runs<T>;

    static constexpr auto capacities = [] {
        std::array<std::uint64_t, 128> sizes{};
        for (std::size_t code = 1; code < sizes.size(); ++code) sizes.at(code) = Pool<T>::size_of(code - 1);
        return sizes;
    }();

    [[nodiscard]] Run emptied() const { return {nullptr, 0, 0, flag, 0}; }

    void shift(End end, std::ptrdiff_t outwards) {
        size += static_cast<std::uint32_t>(outwards);
        if (end == End::back) return;
        first -= outwards;
        room_front = (room_front - static_cast<std::uint32_t>(outwards)) & most_front;
    }

    /// Becomes `count` elements of a block, which start at `front`.
    void place(std::span<T> block, std::size_t front, std::size_t count) {
        first = block.data() + front;
        size = static_cast<std::uint32_t>(count);
        size_code = (Pool<T>::class_of(block.size()) + 1) & 0x7FU; // The mask tells the compiler that it fits.
        room_front = front & most_front;
    }
};

/// The blocks of many runs. Adding or dropping at either end takes amortised constant time.
template <class T>
class Runs {
public:
    [[nodiscard]] std::size_t bytes() const { return pool_.bytes(); }

    /// The most that `bytes()` can rise by while a few runs with `count` elements in all are rebuilt.
    [[nodiscard]] std::size_t growth(std::size_t count) const { return pool_.growth(2 * count); }

    /// A new run with these elements, and no more room than rounding gives.
    [[nodiscard]] Run<T> copy_of(std::span<const T> elements) {
        Run<T> run{};
        assign(run, elements);
        return run;
    }

    /// The same for a run that is empty.
    void assign(Run<T>& run, std::span<const T> elements) {
        if (elements.empty()) return;
        run.place(pool_.allocate(elements.size()), 0, elements.size());
        std::copy_n(elements.data(), elements.size(), run.first);
    }

    /// Gives a copy of another owner's run a block of its own.
    void adopt(Run<T>& run) {
        const std::span<const T> elements = run.all();
        run = run.emptied();
        assign(run, elements);
    }

    /// Adds `count` elements for the caller to assign.
    std::span<T> extend(Run<T>& run, End end, std::size_t count) {
        if (count <= run.room(end))
            run.widen(end, count);
        else if (run.empty())
            settle(run, pool_.allocate(count), end, count, 0);
        else
            extend_elsewhere(run, end, count);
        return end == End::front ? run.all().first(count) : run.all().last(count);
    }

    /// Removes `count` elements. The rest move to another block if they are far fewer than it holds, or too far from
    /// its front.
    void drop(Run<T>& run, End end, std::size_t count) {
        const std::size_t left = run.size - count;
        if (left == 0 || run.capacity() > (4 * left) + 4 ||
            (end == End::front && run.room_front + count > Run<T>::most_front)) [[unlikely]]
            refit(run, end == End::front ? run.all().last(left) : run.all().first(left));
        else
            run.shift(end, -static_cast<std::ptrdiff_t>(count));
    }

    /// Replaces the `count` elements at one end with at least as many.
    void replace(Run<T>& run, End end, std::size_t count, std::span<const T> elements) {
        extend(run, end, elements.size() - count);
        std::copy_n(elements.data(), elements.size(),
                    end == End::front ? run.first : run.all().last(elements.size()).data());
    }

    /// Moves the elements on the shorter side of `index` aside, or in a short run the others, if only their end has
    /// room.
    void insert(Run<T>& run, std::size_t index, const T& element) {
        End end = 2 * index < run.size ? End::front : End::back;
        if (run.size <= 256 && (run.room(End::front) == 0 || run.room(End::back) == 0))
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
        if (!run.empty()) pool_.release(run.block());
        run = run.emptied();
    }

private:
    [[gnu::noinline]] void refit(Run<T>& run, std::span<const T> kept) {
        Run<T> old = std::exchange(run, run.emptied());
        assign(run, kept);
        release(old);
    }

    /// Makes a run `size` elements of a block, with all of the room at `end` but `behind`. The front gets at most half
    /// of its limit, so that it is long before the run reaches that.
    static void settle(Run<T>& run, std::span<T> block, End end, std::size_t size, std::size_t behind) {
        const std::size_t front = end == End::front ? block.size() - size - behind : behind;
        run.place(block, std::min<std::size_t>(front, Run<T>::most_front / 2), size);
    }

    /// A short run first uses up its block, and then gets the room that rounding gives. A long one gets a little more,
    /// and up to an eighth if it has left room behind, as a queue does. The other end keeps up to a quarter of the
    /// room, or a run that grows at both would move at every turn.
    [[gnu::noinline]] void extend_elsewhere(Run<T>& run, End end, std::size_t count) {
        const std::span<T> old = run.all();
        const std::span<T> old_block = run.block();
        const std::size_t size = old.size();
        const std::size_t behind = run.room(opposite(end));
        const bool is_short = size <= 16;
        if (is_short && size + count <= old_block.size()) {
            settle(run, old_block, end, size + count, 0);
            if (end == End::front)
                std::move_backward(old.data(), old.data() + size, old_block.data() + old_block.size());
            else
                std::move(old.data(), old.data() + size, old_block.data());
            return;
        }
        const std::size_t slack = is_short ? 0 : (size / 32) + std::min(size / 8, behind);
        const std::span<T> block = pool_.allocate(size + count + slack);
        settle(run, block, end, size + count, std::min(behind, (block.size() - size - count) / 4));
        std::move(old.data(), old.data() + size, run.first + (end == End::front ? count : 0));
        pool_.release(old_block);
    }

    Pool<T> pool_;
};

} // namespace tinprov::detail
