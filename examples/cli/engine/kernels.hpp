#pragma once

#include <tinprov/kernels.hpp>

namespace cli {

#ifdef TINPROV_X86_KERNELS
// Each is in a source file of its own, which is compiled for that instruction set and holds nothing else.
extern const tinprov::Kernels avx2_kernels;
extern const tinprov::Kernels avx512_kernels;

[[nodiscard]] inline bool has_avx2() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
[[nodiscard]] inline bool has_avx512() { return __builtin_cpu_supports("avx512f"); }
#endif

/// The widest kernels that this processor runs.
[[nodiscard]] inline tinprov::Kernels best_kernels() {
#ifdef TINPROV_X86_KERNELS
    if (has_avx512()) return avx512_kernels;
    if (has_avx2()) return avx2_kernels;
#endif
    return tinprov::Kernels::of();
}

} // namespace cli
