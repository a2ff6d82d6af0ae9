#include "input/table/block.hpp"

#include <sys/mman.h>

#include <cstring>
#include <memory>
#include <new>

namespace cli {
namespace {

constexpr std::size_t huge_page = std::size_t{1} << 21U;

bool is_mapped(std::size_t size) { return size >= huge_page; }

} // namespace

void Block::grow(std::size_t size) {
    if (is_mapped(size)) size = (size + huge_page - 1) / huge_page * huge_page;
#ifdef __linux__
    if (is_mapped(size_) && !is_borrowed_) {
        void* const moved = mremap(data_, size_, size, MREMAP_MAYMOVE); // NOLINT(cppcoreguidelines-pro-type-vararg)
        if (moved == MAP_FAILED) throw std::bad_alloc();
        data_ = moved;
        size_ = size;
        return;
    }
#endif
    void* const larger = is_mapped(size) ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0)
                                         : std::memset(::operator new(size), 0, size);
    if (larger == MAP_FAILED) throw std::bad_alloc();
#ifdef __linux__
    if (is_mapped(size)) madvise(larger, size, MADV_HUGEPAGE);
#endif
    if (size_ > 0) std::memcpy(larger, data_, size_);
    free();
    data_ = larger;
    size_ = size;
}

void Block::discard(std::size_t first, std::size_t end) { // NOLINT(readability-make-member-function-const)
    void* start = static_cast<std::byte*>(data_) + first;
    std::size_t bytes = end - first;
    if (std::align(huge_page, huge_page, start, bytes) != nullptr)
        madvise(start, bytes / huge_page * huge_page, MADV_DONTNEED);
}

void Block::free() noexcept {
    if (!std::exchange(is_borrowed_, false)) {
        if (is_mapped(size_))
            munmap(data_, size_);
        else
            ::operator delete(data_);
    }
    data_ = nullptr;
    size_ = 0;
}

} // namespace cli
