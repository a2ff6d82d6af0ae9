#pragma once

#include <tinprov/detail/memory/pages.hpp>

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// A `std::vector` that can only grow, on `Pages`. Elements past the size are still zero, so `resize` touches nothing.
template <class T>
class PagedTable {
public:
    PagedTable() = default;
    PagedTable(const PagedTable& other) : size_(other.size_) {
        reserve(other.capacity_);
        std::copy_n(other.data(), size_, data());
    }
    PagedTable(PagedTable&& other) noexcept { *this = std::move(other); }
    PagedTable& operator=(const PagedTable& other) {
        if (this != &other) *this = PagedTable(other);
        return *this;
    }
    PagedTable& operator=(PagedTable&& other) noexcept {
        pages_ = std::move(other.pages_);
        size_ = std::exchange(other.size_, 0);
        capacity_ = std::exchange(other.capacity_, 0);
        return *this;
    }
    ~PagedTable() = default;

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] std::size_t capacity() const { return capacity_; }
    [[nodiscard]] T* data() { return static_cast<T*>(pages_.data()); }
    [[nodiscard]] const T* data() const { return static_cast<const T*>(pages_.data()); }
    [[nodiscard]] T& operator[](std::size_t i) { return data()[i]; }
    [[nodiscard]] const T& operator[](std::size_t i) const { return data()[i]; }
    [[nodiscard]] T& back() { return data()[size_ - 1]; }
    [[nodiscard]] const T* begin() const { return data(); }
    [[nodiscard]] const T* end() const { return data() + size_; }

    void reserve(std::size_t capacity) {
        if (capacity <= capacity_) return;
        pages_.grow(capacity * sizeof(T));
        capacity_ = capacity;
    }

    /// `size` is at least `size()`.
    void resize(std::size_t size) {
        reserve(size);
        size_ = size;
    }

    T& emplace_back() {
        if (size_ == capacity_) [[unlikely]]
            reserve(std::max<std::size_t>(1, 2 * size_));
        return data()[size_++];
    }

    void push_back(const T& value) { emplace_back() = value; }

private:
    Pages pages_;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

/// An array that only grows, with value-initialised elements.
template <class T>
using Table = std::conditional_t<std::is_trivially_copyable_v<T> && std::is_trivially_default_constructible_v<T>,
                                 PagedTable<T>, std::vector<T>>;

template <class Array>
concept Growable = requires(Array& array) { array.reserve(array.capacity()); };

/// Grows to `size` elements and no spare ones.
void grow(Growable auto& table, std::size_t size) {
    table.reserve(size);
    table.resize(size);
}

[[nodiscard]] std::size_t bytes_of(const Growable auto& table) { return table.capacity() * sizeof(*table.data()); }

/// The most that `bytes_of` can rise by when `count` elements are added.
[[nodiscard]] std::size_t growth_of(const Growable auto& table, std::size_t count) {
    const std::size_t size = table.size() + count;
    return size <= table.capacity() ? 0 : ((2 * size) - table.capacity()) * sizeof(*table.data());
}

} // namespace tinprov::detail
