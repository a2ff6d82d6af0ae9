#pragma once

#include <tinprov/detail/memory/pages.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// A place in a `Pool`. Unlike a pointer it holds in a copy of the pool, so owners copy member by member.
struct Address {
    std::uint32_t chunk;
    std::uint32_t offset;
};

/// Blocks of `T`, cut from large chunks and reused by size. Blocks never move, and start on a multiple of `Grain`.
///
/// Sizes come in four classes to a doubling, so rounding wastes under a quarter of a block. A block of a huge page or
/// more is a chunk of its own, and goes back to the system when it is released.
template <class T, std::size_t Grain = 1>
class Pool {
public:
    /// The least size of a block with room for `count` elements. `count` is at least 1.
    [[nodiscard]] static constexpr std::size_t block_size(std::size_t count) { return size_of(class_of(count)); }

    /// `size` comes from `block_size`. The elements hold what they last held.
    [[nodiscard]] Address allocate(std::size_t size) {
        const std::size_t size_class = class_of(size);
        if (size_class < free_.size() && !free_[size_class].empty()) return reuse(size_class);
        if (size >= large) return add_chunk(size);
        if (size > spare_size_) find_spare(size);
        return cut_spare(size);
    }

    void release(Address block, std::size_t size) {
        if (size >= large) [[unlikely]] {
            chunk_bytes_ -= bytes_of(std::exchange(chunks_[block.chunk], {}));
            remember(vacant_, {block.chunk, 0});
        } else {
            remember(free_[class_of(size)], block);
        }
    }

    [[nodiscard]] T* operator[](Address at) { return chunks_[at.chunk].data() + at.offset; }
    [[nodiscard]] const T* operator[](Address at) const { return chunks_[at.chunk].data() + at.offset; }

    [[nodiscard]] std::size_t bytes() const { return chunk_bytes_ + index_bytes(); }

    /// The most that `bytes()` can rise by while a few blocks with `count` elements in all come and go.
    [[nodiscard]] std::size_t growth(std::size_t count) const {
        constexpr std::size_t first_indexes = 2048;
        return (3 * sizeof(T) * (count + Grain)) + (next_chunk_size() * sizeof(T)) + index_bytes() + first_indexes;
    }

private:
    static constexpr std::size_t large = std::max(huge_page / sizeof(T), Grain);

    static constexpr std::size_t class_of(std::size_t count) {
        const std::size_t last = (count - 1) / Grain;
        const auto shift = static_cast<std::size_t>(std::bit_width(last >> 3U));
        return (4 * shift) + (last >> shift);
    }

    static constexpr std::size_t size_of(std::size_t size_class) {
        const std::size_t shift = (std::max<std::size_t>(size_class, 4) / 4) - 1;
        return ((size_class - (4 * shift) + 1) << shift) * Grain;
    }

    [[nodiscard]] std::size_t index_bytes() const { return list_bytes_ + bytes_of(chunks_) + bytes_of(free_); }

    /// Doubles the pool while it is small, and then adds a sixteenth in whole huge pages.
    [[nodiscard]] std::size_t next_chunk_size() const {
        const std::size_t bytes = chunk_bytes_ < huge_page / 2 ? std::max<std::size_t>(chunk_bytes_, 256)
                                                               : ((chunk_bytes_ / 16 / huge_page) + 1) * huge_page;
        return bytes / sizeof(T) / Grain * Grain;
    }

    Address reuse(std::size_t size_class) {
        const Address block = free_[size_class].back();
        free_[size_class].pop_back();
        return block;
    }

    Address cut_spare(std::size_t size) {
        const Address block = spare_;
        spare_.offset += static_cast<std::uint32_t>(size);
        spare_size_ -= size;
        return block;
    }

    /// Files what is left of the spare range, and replaces it with a larger free block or else a new chunk.
    [[gnu::noinline]] void find_spare(std::size_t size) {
        while (spare_size_ > 0) {
            const std::size_t piece = size_of(class_of(std::min(spare_size_, large - 1) + 1) - 1);
            release(cut_spare(piece), piece);
        }
        for (std::size_t size_class = class_of(2 * size); size_class < free_.size(); ++size_class) {
            if (free_[size_class].empty()) continue;
            spare_ = reuse(size_class);
            spare_size_ = size_of(size_class);
            return;
        }
        const std::size_t chunk_size = std::max(size, next_chunk_size());
        grow(free_, std::max(free_.size(), class_of(std::min(chunk_size, large)) + 1));
        spare_ = add_chunk(chunk_size);
        spare_size_ = chunk_size;
    }

    [[gnu::noinline]] Address add_chunk(std::size_t size) {
        if (size > UINT32_MAX) throw std::length_error("a buffer cannot hold 2^32 entries");
        if (vacant_.empty()) {
            chunks_.emplace_back();
            remember(vacant_, {static_cast<std::uint32_t>(chunks_.size() - 1), 0});
        }
        const Address start = vacant_.back();
        grow(chunks_[start.chunk], size);
        vacant_.pop_back();
        chunk_bytes_ += bytes_of(chunks_[start.chunk]);
        return start;
    }

    void remember(std::vector<Address>& list, Address block) {
        const std::size_t before = bytes_of(list);
        list.push_back(block);
        list_bytes_ += bytes_of(list) - before;
    }

    std::vector<Table<T>> chunks_ = std::vector<Table<T>>(1); // The first stays empty: a zeroed address is valid.
    std::vector<std::vector<Address>> free_;                  // By size class.
    std::vector<Address> vacant_;                             // Chunks that were given back.
    Address spare_{};                                         // The range that new blocks are cut from.
    std::size_t spare_size_ = 0;
    std::size_t chunk_bytes_ = 0;
    std::size_t list_bytes_ = 0;
};

} // namespace tinprov::detail
