#pragma once

#include <cstddef>
#include <span>
#include <utility>

namespace cli {

/// Bytes that start as zeros. A large block is mapped, so that it lies on huge pages and grows without being copied.
class Block {
public:
    Block() = default;

    /// Uses another's bytes, until it has to grow.
    explicit Block(std::span<std::byte> borrowed)
        : data_(borrowed.data()), size_(borrowed.size()), is_borrowed_(true) {}

    Block(const Block&) = delete;
    Block(Block&& other) noexcept { *this = std::move(other); }
    Block& operator=(const Block&) = delete;
    Block& operator=(Block&& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(is_borrowed_, other.is_borrowed_);
        other.free();
        return *this;
    }
    ~Block() { free(); }

    [[nodiscard]] void* data() const { return data_; }
    [[nodiscard]] std::size_t size() const { return size_; }

    /// To at least `size`, keeping the contents. Throws `std::bad_alloc`.
    void grow(std::size_t size);

    /// Frees the huge pages that lie wholly between two offsets. What they held is lost.
    void discard(std::size_t first, std::size_t end);

private:
    void free() noexcept;

    void* data_ = nullptr;
    std::size_t size_ = 0;
    bool is_borrowed_ = false;
};

} // namespace cli
