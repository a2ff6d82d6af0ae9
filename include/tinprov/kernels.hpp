// The members of `Kernels` that need xsimd.
#pragma once

#include <tinprov/common/kernels.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/history/sweeps.hpp>

#include <xsimd/xsimd.hpp>

#include <cstddef>

namespace tinprov {
namespace detail {

/// into[i] += factor * from[i], for rows that do not overlap.
///
/// This calls nothing but xsimd's functions for `Arch`. A program may compile it for several instruction sets, and
/// the linker would keep one copy, of any width, of whatever else it called.
template <class Arch>
void add_scaled(double* into, const double* from, double factor, std::size_t size) {
    std::size_t i = 0;
    if constexpr (xsimd::types::has_simd_register<double, Arch>::value) {
        using Batch = xsimd::batch<double, Arch>;
        const Batch factors(factor);
        const auto add = [&](std::size_t at) {
            xsimd::fma(Batch::load_unaligned(from + at), factors, Batch::load_unaligned(into + at))
                .store_unaligned(into + at);
        };
        for (; i + (2 * Batch::size) <= size; i += 2 * Batch::size) {
            add(i);
            add(i + Batch::size);
        }
        for (; i + Batch::size <= size; i += Batch::size) add(i);
    }
    for (; i < size; ++i) into[i] += factor * from[i];
}

} // namespace detail

template <class Arch = xsimd::default_arch>
constexpr Kernels Kernels::of() noexcept {
    return Kernels(Arch::name(), &detail::add_scaled<Arch>, detail::vector_sweeps<Arch>());
}

template <class DefaultArch = xsimd::default_arch>
constexpr const char* Kernels::name() const noexcept {
    return is_default() ? DefaultArch::name() : name_;
}

namespace detail {

/// Kernels that can be called: `chosen`, unless it only stands for the default.
template <class DefaultArch = xsimd::default_arch>
[[nodiscard]] constexpr Kernels or_default(const Kernels& chosen) {
    return Access::is_default(chosen) ? Kernels::of<DefaultArch>() : chosen;
}

} // namespace detail
} // namespace tinprov
