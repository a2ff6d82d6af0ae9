#pragma once

#include <tinprov/detail/memory/pages.hpp>
#include <tinprov/detail/memory/search.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// It does not depend on `T`, so that all pools share one instantiation of `std::sort`.
struct FreeBlock { // NOLINT(cppcoreguidelines-pro-type-member-init): trivial, so that a table need not touch it.
    std::uintptr_t address;
    std::size_t size;

    friend bool operator<(const FreeBlock& a, const FreeBlock& b) { return a.address < b.address; }
};

/// Blocks of `T`, cut from large chunks and reused by size. Blocks never move.
///
/// Sizes come in `Steps` classes to a doubling, so rounding wastes under one such part of a block. A block of a huge
/// page or more is a chunk of its own, and goes back to the system when it is released.
template <class T, std::size_t Steps = 4>
    requires(std::has_single_bit(Steps))
class Pool {
public:
    Pool() = default;
    Pool(const Pool&) = delete;
    Pool(Pool&&) noexcept = default;
    Pool& operator=(const Pool&) = delete;
    Pool& operator=(Pool&&) noexcept = default;
    ~Pool() = default;

    /// The class of a block for `count` elements, which is at least 1, and the size of a class.
    [[nodiscard]] static constexpr std::size_t class_of(std::size_t count) {
        const std::size_t last = count - 1;
        const auto shift = static_cast<std::size_t>(std::bit_width(last | Steps) - std::bit_width(Steps));
        return (Steps * shift) + (last >> shift);
    }
    [[nodiscard]] static constexpr std::size_t size_of(std::size_t size_class) {
        const std::size_t shift = (std::max(size_class, Steps) / Steps) - 1;
        return (size_class - (Steps * shift) + 1) << shift;
    }

    /// A block of at least `count` elements, which hold what they last held. `count` is at least 1.
    [[nodiscard]] std::span<T> allocate(std::size_t count) {
        const std::size_t size_class = class_of(count);
        const std::size_t size = size_of(size_class);
        if (size_class < free_.size() && !free_[size_class].empty()) return {reuse(size_class), size};
        if (size > spare_.size() || size >= large) [[unlikely]]
            return allocate_afresh(size);
        return cut_spare(size);
    }

    void release(std::span<T> block) {
        if (block.size() >= large) [[unlikely]]
            return drop_chunk(block.data());
        std::vector<T*>& list = free_[class_of(block.size())];
        if (list.size() == list.capacity()) [[unlikely]]
            lengthen(list);
        list.push_back(block.data());
    }

    /// Releases every block, at a cost that follows the bytes and not the blocks.
    void clear() {
        for (std::vector<T*>& list : free_) list.clear();
        spare_ = {};
        free_after_joining_ = 0;
        for (std::size_t i = chunks_.size(); i-- > 0;) {
            Table<T>& elements = chunks_[i].elements;
            if (chunks_[i].is_one_block)
                drop_chunk(elements.data());
            else
                file({elements.data(), elements.size()});
        }
    }

    [[nodiscard]] std::size_t bytes() const { return chunk_bytes_ + index_bytes_; }

    /// The most that `bytes()` can rise by while a few blocks with `count` elements in all come and go.
    [[nodiscard]] std::size_t growth(std::size_t count) const {
        constexpr std::size_t first_indexes = 2048;
        return (3 * sizeof(T) * (count + 1)) + (next_chunk_size() * sizeof(T)) + index_bytes_ + first_indexes;
    }

private:
    struct Chunk {
        Table<T> elements;
        bool is_one_block;
    };

    static constexpr std::size_t large = std::max<std::size_t>(huge_page / sizeof(T), 1);
    static constexpr std::size_t chunk_overhead = 2 * sizeof(Chunk);

    /// Doubles the pool while it is small, and then adds a sixteenth in whole huge pages.
    [[nodiscard]] std::size_t next_chunk_size() const {
        const std::size_t bytes = chunk_bytes_ < huge_page / 2 ? std::max<std::size_t>(chunk_bytes_, 256)
                                                               : ((chunk_bytes_ / 16 / huge_page) + 1) * huge_page;
        return bytes / sizeof(T);
    }

    static std::uintptr_t address_of(const T* element) { return std::bit_cast<std::uintptr_t>(element); }

    T* reuse(std::size_t size_class) {
        T* const block = free_[size_class].back();
        free_[size_class].pop_back();
        return block;
    }

    std::span<T> cut_spare(std::size_t size) { return std::exchange(spare_, spare_.subspan(size)).first(size); }

    /// Files what is left of the spare range, and replaces it with a larger free block or else a new chunk.
    [[gnu::noinline]] std::span<T> allocate_afresh(std::size_t size) {
        if (size >= large) return add_chunk(size, true);
        file(std::exchange(spare_, {}));
        if (!take_larger(size) && !(join_neighbours() && take_larger(size))) {
            spare_ = add_chunk(std::max(size, next_chunk_size()), false);
            index_bytes_ -= bytes_of(free_);
            grow(free_, std::max(free_.size(), class_of(std::min(spare_.size(), large)) + 1));
            index_bytes_ += bytes_of(free_);
        }
        return cut_spare(size);
    }

    /// Frees a range of any size, as the fewest blocks.
    void file(std::span<T> range) {
        while (!range.empty()) {
            const std::size_t size = size_of(class_of(std::min(range.size() + 1, large)) - 1);
            release(std::exchange(range, range.subspan(size)).first(size));
        }
    }

    bool take_larger(std::size_t size) {
        for (std::size_t size_class = class_of(size); size_class < free_.size() && spare_.empty(); ++size_class)
            if (!free_[size_class].empty()) spare_ = {reuse(size_class), size_of(size_class)};
        return !spare_.empty();
    }

    /// Where all buffers grow, what they free is too small for any of them until it is joined. This does so if a
    /// fiftieth of the pool has come free since the last time, which pays for the sorting.
    bool join_neighbours() {
        std::size_t free_size = 0;
        for (std::size_t size_class = 0; size_class < free_.size(); ++size_class)
            free_size += free_[size_class].size() * size_of(size_class);
        free_after_joining_ = std::min(free_after_joining_, free_size);
        if ((free_size - free_after_joining_) * sizeof(T) <= chunk_bytes_ / 50) return false;
        free_after_joining_ = free_size;

        PagedTable<FreeBlock> blocks;
        for (std::size_t size_class = 0; size_class < free_.size(); ++size_class)
            while (!free_[size_class].empty()) blocks.push_back({address_of(reuse(size_class)), size_of(size_class)});
        std::sort(blocks.data(), blocks.data() + blocks.size());
        for (const Chunk& chunk : chunks_) file_joined(blocks, chunk.elements);
        return true;
    }

    /// Of these blocks, which are sorted, those in one chunk.
    void file_joined(const PagedTable<FreeBlock>& blocks, const Table<T>& chunk) {
        const auto count_before = [&](const T* element) {
            return count_early(blocks.size(), [&](std::size_t i) { return blocks[i].address < address_of(element); });
        };
        std::span<T> range;
        const std::size_t end = count_before(chunk.data() + chunk.size());
        for (std::size_t i = count_before(chunk.data()); i < end; ++i) {
            const std::span<T> block(std::bit_cast<T*>(blocks[i].address), blocks[i].size);
            if (range.data() + range.size() == block.data())
                range = {range.data(), range.size() + block.size()};
            else
                file(std::exchange(range, block));
        }
        file(range);
    }

    std::span<T> add_chunk(std::size_t size, bool is_one_block) {
        if (size > UINT32_MAX) throw std::length_error("a buffer cannot hold 2^32 entries");
        Table<T> chunk;
        grow(chunk, size);
        const std::span<T> elements(chunk.data(), size);
        chunks_.push_back({std::move(chunk), is_one_block});
        chunk_bytes_ += elements.size_bytes();
        index_bytes_ += chunk_overhead;
        return elements;
    }

    [[gnu::noinline]] void drop_chunk(T* start) {
        std::size_t index = chunks_.size() - 1;
        while (chunks_[index].elements.data() != start) --index;
        chunk_bytes_ -= bytes_of(chunks_[index].elements);
        for (std::size_t i = index + 1; i < chunks_.size(); ++i) std::swap(chunks_[i - 1], chunks_[i]);
        chunks_.pop_back();
        index_bytes_ -= chunk_overhead;
    }

    [[gnu::noinline]] void lengthen(std::vector<T*>& list) {
        index_bytes_ -= bytes_of(list);
        list.reserve((2 * list.size()) + 2);
        index_bytes_ += bytes_of(list);
    }

    std::vector<std::vector<T*>> free_; // By size class.
    std::span<T> spare_;                // The range that new blocks are cut from.
    std::vector<Chunk> chunks_;         // Oldest first, so that reuse does not depend on where they lie.
    std::size_t chunk_bytes_ = 0;
    std::size_t index_bytes_ = 0;
    std::size_t free_after_joining_ = 0;
};

} // namespace tinprov::detail
