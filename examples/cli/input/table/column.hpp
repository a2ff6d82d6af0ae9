#pragma once

#include "input/table/block.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

namespace cli {

using RowIndex = std::uint32_t;

struct RowRange {
    std::size_t first;
    std::size_t end;
};

/// One value a row. Unlike a `std::vector`, a large one grows without being copied, so a table never exists twice.
///
/// An optional column is empty, and its members that move rows then do nothing.
template <class T>
    requires std::is_trivially_copyable_v<T>
class Column {
public:
    Column() = default;
    Column(const Column&) = delete;
    Column(Column&& other) noexcept : block_(std::move(other.block_)), size_(std::exchange(other.size_, 0)) {}
    Column& operator=(const Column&) = delete;
    Column& operator=(Column&& other) noexcept {
        block_ = std::move(other.block_);
        size_ = std::exchange(other.size_, 0);
        return *this;
    }
    ~Column() = default;

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] T* data() { return static_cast<T*>(block_.data()); }
    [[nodiscard]] const T* data() const { return static_cast<const T*>(block_.data()); }
    [[nodiscard]] T& operator[](std::size_t row) { return data()[row]; }
    [[nodiscard]] const T& operator[](std::size_t row) const { return data()[row]; }
    [[nodiscard]] const T* begin() const { return data(); }
    [[nodiscard]] const T* end() const { return data() + size_; }

    /// Adds rows of zeros. `size` is at least `size()`.
    void resize(std::size_t size) {
        if (size * sizeof(T) > block_.size()) [[unlikely]]
            block_.grow(std::max(size * sizeof(T), 2 * block_.size()));
        size_ = size;
    }

    void push_back(const T& value) {
        resize(size_ + 1);
        data()[size_ - 1] = value;
    }

    /// Starts to load a row, which need not exist.
    [[gnu::always_inline]] void prefetch(std::size_t row) const { __builtin_prefetch(data() + std::min(row, size_)); }

    void copy_row(std::size_t from, std::size_t to) {
        if (size_ > 0) data()[to] = data()[from];
    }

    void append_copy(std::size_t row) {
        if (size_ > 0) push_back(T(data()[row]));
    }

    /// Row i becomes what row `order[i]` was.
    void reorder(std::span<const RowIndex> order) {
        if (size_ == 0) return;
        Column ordered;
        ordered.resize(order.size());
        for (std::size_t i = 0; i < order.size(); ++i) ordered[i] = data()[order[i]];
        *this = std::move(ordered);
    }

    /// Lets the system have the memory of these rows, which must not be read again.
    void discard(RowRange range) {
        if (size_ > 0) block_.discard(range.first * sizeof(T), range.end * sizeof(T));
    }

private:
    Block block_;
    std::size_t size_ = 0;
};

} // namespace cli
