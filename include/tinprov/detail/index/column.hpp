#pragma once

#include <tinprov/bad_checkpoint.hpp>
#include <tinprov/detail/checkpoint/crc.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace tinprov::detail::indexing {

/// Guards an invariant of a stored index.
inline void verify(bool holds) {
    if (!holds) [[unlikely]]
        refuse(BadCheckpoint::Reason::damaged, "the index is damaged");
}

template <class T, std::size_t extent>
[[nodiscard]] std::string_view as_text(std::span<T, extent> items) {
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): any object may be read as characters.
    return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

/// An array that never changes. It has its own memory, or is *stored* in bytes that it does not trust. Then every
/// subscript is checked, and each block is held against its checksum when it is first read.
template <class T>
class Column {
public:
    /// The items under one checksum. They are few, since a question reads a little in many places.
    static constexpr std::size_t block = std::max<std::size_t>(1, 1024 / std::bit_ceil(sizeof(T)));

    [[nodiscard]] static std::size_t blocks_for(std::size_t count) { return (count + block - 1) / block; }

    Column() = default;
    explicit Column(Table<T> table) : own_(std::move(table)), items_(own_.data(), own_.size()) {}
    Column(Table<T> table, std::size_t count) : own_(std::move(table)), items_(own_.data(), count) {}

    /// There is a checksum for each block.
    Column(std::span<const T> items, std::span<const std::uint32_t> checksums)
        : items_(items), checksums_(checksums), is_checked_(checksums.size()), is_stored_(true) {}

    [[nodiscard]] std::size_t size() const { return items_.size(); }
    [[nodiscard]] bool is_stored() const { return is_stored_; }
    [[nodiscard]] std::size_t bytes() const { return is_stored_ ? is_checked_.size() : items_.size_bytes(); }

    [[nodiscard]] const T& operator[](std::size_t i) const {
        if (is_stored_) check(i);
        return items_[i];
    }

    /// For at least one item, and at most a block.
    [[nodiscard]] std::span<const T> slice(std::size_t first, std::size_t count) const {
        if (is_stored_) {
            check(first);
            check(first + count - 1);
        }
        return items_.subspan(first, count);
    }

    /// Of a column that has its own memory.
    [[nodiscard]] std::string_view text() const { return as_text(items_); }

private:
    void check(std::size_t i) const {
        verify(i < size());
        if (!is_checked_[i / block].load(std::memory_order_relaxed)) [[unlikely]]
            check_block(i / block);
    }

    /// Two threads may both do this, which is harmless.
    [[gnu::noinline]] void check_block(std::size_t number) const {
        const auto items = items_.subspan(number * block, std::min(block, size() - (number * block)));
        verify(crc32(as_text(items), 0) == checksums_[number]);
        is_checked_[number].store(true, std::memory_order_relaxed);
    }

    Table<T> own_;
    std::span<const T> items_;
    std::span<const std::uint32_t> checksums_;
    mutable std::vector<std::atomic<bool>> is_checked_; // By block.
    bool is_stored_ = false;
};

} // namespace tinprov::detail::indexing
