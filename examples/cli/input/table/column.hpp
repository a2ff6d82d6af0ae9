#pragma once

#include "input/table/block.hpp"
#include "input/table/checked_bytes.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

namespace cli {

using RowIndex = std::uint32_t;

struct RowRange {
    std::size_t first;
    std::size_t end;

    static auto members(auto& self) { return std::tie(self.first, self.end); }
};

/// One value a row. Unlike a `std::vector`, a large one grows without being copied, so a table never exists twice.
///
/// An optional column is empty, and its members that move rows then do nothing.
///
/// A *stored* column lies in an index file. Each member checks what it touches there first, and throws `InputError`
/// for damage. What is written to it stays in memory.
template <class T>
    requires std::is_trivially_copyable_v<T>
class Column {
public:
    Column() = default;

    /// `bytes` are some of `file`'s, and are aligned for a `T`.
    Column(std::span<std::byte> bytes, const CheckedBytes& file)
        : block_(bytes), size_(bytes.size() / sizeof(T)), unchecked_in_(&file) {}

    Column(const Column&) = delete;
    Column(Column&& other) noexcept { *this = std::move(other); }
    Column& operator=(const Column&) = delete;
    Column& operator=(Column&& other) noexcept {
        block_ = std::move(other.block_);
        size_ = std::exchange(other.size_, 0);
        unchecked_in_ = std::exchange(other.unchecked_in_, nullptr);
        return *this;
    }
    ~Column() = default;

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] T& operator[](std::size_t row) { return *checked(row, 1); }
    [[nodiscard]] const T& operator[](std::size_t row) const { return *checked(row, 1); }
    [[nodiscard]] std::span<const T> slice(std::size_t first, std::size_t count) const {
        return {checked(first, count), count};
    }
    [[nodiscard]] const T* begin() const { return checked(0, size_); }
    [[nodiscard]] const T* end() const { return items() + size_; }

    [[nodiscard]] T* data() {
        check_all();
        return items();
    }

    /// After this, a stored column is as fast as any other.
    void check_all() {
        if (unchecked_in_ == nullptr) return;
        check(0, size_);
        unchecked_in_ = nullptr;
    }

    /// Some rows of a stored column, as one of their own. Neither may be written to.
    [[nodiscard]] Column stored_rows(RowRange range) const {
        unchecked_in_->verify(range.first <= range.end && range.end <= size_);
        return {std::as_writable_bytes(std::span(items() + range.first, items() + range.end)), *unchecked_in_};
    }

    /// Adds rows of zeros. `size` is at least `size()`.
    void resize(std::size_t size) {
        if (size * sizeof(T) > block_.size()) [[unlikely]]
            grow(size);
        size_ = size;
    }

    void push_back(const T& value) {
        resize(size_ + 1);
        items()[size_ - 1] = value;
    }

    /// Starts to load a row, which need not exist.
    [[gnu::always_inline]] void prefetch(std::size_t row) const { __builtin_prefetch(items() + std::min(row, size_)); }

    void copy_row(std::size_t from, std::size_t to) {
        if (size_ > 0) (*this)[to] = (*this)[from];
    }

    void append_copy(std::size_t row) {
        if (size_ > 0) push_back(T((*this)[row]));
    }

    /// Row i becomes what row `order[i]` was.
    void reorder(std::span<const RowIndex> order) {
        if (size_ == 0) return;
        Column ordered;
        ordered.resize(order.size());
        std::ranges::transform(order, ordered.data(), [old = data()](RowIndex row) { return old[row]; });
        *this = std::move(ordered);
    }

    /// Lets the system have the memory of these rows, which must not be read again.
    void discard(RowRange range) {
        if (size_ > 0) block_.discard(range.first * sizeof(T), range.end * sizeof(T));
    }

private:
    [[nodiscard]] T* items() const { return static_cast<T*>(block_.data()); }

    [[nodiscard]] T* checked(std::size_t first, std::size_t count) const {
        if (unchecked_in_ != nullptr) [[unlikely]]
            check(first, count);
        return items() + first;
    }

    [[gnu::noinline]] void check(std::size_t first, std::size_t count) const {
        unchecked_in_->verify(first <= size_ && count <= size_ - first);
        unchecked_in_->check(std::as_bytes(std::span(items() + first, count)));
    }

    [[gnu::noinline]] void grow(std::size_t size) {
        check_all();
        block_.grow(std::max(size * sizeof(T), 2 * block_.size()));
    }

    Block block_;
    std::size_t size_ = 0;
    const CheckedBytes* unchecked_in_ = nullptr;
};

} // namespace cli
