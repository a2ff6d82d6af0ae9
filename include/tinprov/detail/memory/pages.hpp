// The library's only platform calls. Define TINPROV_PORTABLE_MEMORY, in every source file, to do without them.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <utility>

#if defined(__linux__) && !defined(TINPROV_PORTABLE_MEMORY)
#include <sys/mman.h>
#endif

namespace tinprov::detail {

inline constexpr std::size_t cache_line = 64;
inline constexpr std::size_t huge_page = std::size_t{1} << 21U;

/// Starts to load an element of an array. The index may lie outside it.
template <class T>
void prefetch([[maybe_unused]] const T* array, [[maybe_unused]] std::size_t index) {
#ifdef __GNUC__
    __builtin_prefetch(std::bit_cast<const void*>(std::bit_cast<std::uintptr_t>(array) + (index * sizeof(T))));
    asm volatile(""); // Or GCC finds that a function which only prefetches has no effect, and drops the call.
#endif
}

/// Starts to load what lies `count` elements past this one. The builtin spares <memory>, which is slow to compile.
template <class T>
void prefetch_past(const T& element, std::size_t count) {
    prefetch(__builtin_addressof(element), count);
}

/// As `prefetch`, for all of an element that may lie across two cache lines, in an array that starts on one.
template <class T>
void prefetch_whole(const T* array, std::size_t index) {
    prefetch(array, index);
    if constexpr (cache_line % sizeof(T) != 0)
        prefetch(std::bit_cast<const std::byte*>(array), ((index + 1) * sizeof(T)) - 1);
}

/// What to prefetch, chosen with no branch: `wanted` if there is one, or else what is `cached` anyway. A null address
/// would cost a walk of the page tables.
template <class T>
[[nodiscard]] const T* address_or(bool is_wanted, const T* wanted, const void* cached) {
    const auto fallback = std::bit_cast<std::uintptr_t>(cached);
    const std::uintptr_t difference = std::bit_cast<std::uintptr_t>(wanted) ^ fallback;
    return std::bit_cast<const T*>(fallback ^ (difference & -std::uintptr_t{is_wanted}));
}

/// Zeroed bytes that start on a cache line.
///
/// On Linux, large ones lie on huge pages, which spare a tracker most of its page faults and TLB misses, and they
/// grow by remapping, so that a table never exists twice.
class Pages {
public:
    Pages() = default;
    Pages(const Pages&) = delete;
    Pages(Pages&& other) noexcept { swap(other); }
    Pages& operator=(const Pages&) = delete;
    Pages& operator=(Pages&& other) noexcept {
        Pages(std::move(other)).swap(*this);
        return *this;
    }
    ~Pages() {
        if (is_mapped(size_))
            unmap(data_, size_);
        else
            ::operator delete(data_, std::align_val_t{cache_line});
    }

    [[nodiscard]] void* data() const { return data_; }
    [[nodiscard]] std::size_t size() const { return size_; }

    /// Keeps the contents. `size` is more than `size()`.
    [[gnu::noinline]] void grow(std::size_t size) {
        Pages larger;
        larger.data_ =
            is_mapped(size) ? map(size) : std::memset(::operator new(size, std::align_val_t{cache_line}), 0, size);
        larger.size_ = size;
        if (is_mapped(size_)) {
            // A failed move may have unmapped its target, which then is no longer ours to use or to free.
            Pages& gone = move_pages(data_, size_, larger.data_, size) ? *this : larger;
            gone.data_ = nullptr;
            gone.size_ = 0;
            if (&gone == &larger) throw std::bad_alloc();
        }
        if (size_ > 0) std::memcpy(larger.data_, data_, size_);
        swap(larger);
    }

private:
    void swap(Pages& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
    }

#if defined(__linux__) && !defined(TINPROV_PORTABLE_MEMORY)
    static bool is_mapped(std::size_t size) { return size >= huge_page / 2; }

    /// Small pages of any system. What is left past the last whole huge page stays on those.
    static std::size_t whole_pages(std::size_t size) {
        constexpr std::size_t page = 65'536;
        return (size + page - 1) / page * page;
    }

    /// Maps one huge page more than needed, to cut an aligned range out of it.
    static void* map(std::size_t size) {
        const std::size_t length = whole_pages(size);
        void* const first =
            mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (first == MAP_FAILED) throw std::bad_alloc();
        const std::size_t skipped = -std::bit_cast<std::uintptr_t>(first) % huge_page;
        std::byte* const aligned = static_cast<std::byte*>(first) + skipped;
        if (skipped > 0) munmap(first, skipped);
        munmap(aligned + length, huge_page - skipped);
        madvise(aligned, length, MADV_HUGEPAGE);
        return aligned;
    }

    static void unmap(void* data, std::size_t size) { munmap(data, whole_pages(size)); }

    static bool move_pages(void* from, std::size_t size, void* to, std::size_t new_size) {
        // NOLINTNEXTLINE(cppcoreguidelines-pro-type-vararg): its target is a variadic argument.
        return mremap(from, whole_pages(size), whole_pages(new_size), MREMAP_MAYMOVE | MREMAP_FIXED, to) == to;
    }
#else
    static bool is_mapped(std::size_t) { return false; }
    static void* map(std::size_t) { return nullptr; }
    static void unmap(void*, std::size_t) {}
    static bool move_pages(void*, std::size_t, void*, std::size_t) { return false; }
#endif

    void* data_ = nullptr;
    std::size_t size_ = 0;
};

} // namespace tinprov::detail
