// NOLINTBEGIN(cppcoreguidelines-no-malloc, readability-inconsistent-declaration-parameter-name): this is `new`.
#include "support/allocator.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<std::size_t>& countdown() {
    static std::atomic<std::size_t> count = 0;
    return count;
}

void* allocate(std::size_t size, std::size_t alignment) {
    void* block = nullptr;
    const bool is_due = countdown() == 1;
    if (countdown() > 0) --countdown();
    if (is_due || posix_memalign(&block, std::max(alignment, alignof(std::max_align_t)), size) != 0)
        throw std::bad_alloc();
    return block;
}

} // namespace

void test::fail_allocation(std::size_t number) { countdown() = number; }

void* operator new(std::size_t size) { return allocate(size, 1); }
void* operator new(std::size_t size, std::align_val_t alignment) {
    return allocate(size, static_cast<std::size_t>(alignment));
}
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept { return std::malloc(size); }
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept { std::free(block); }
// NOLINTEND(cppcoreguidelines-no-malloc, readability-inconsistent-declaration-parameter-name)
