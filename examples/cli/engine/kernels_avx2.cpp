#include "engine/kernels.hpp"

constinit const tinprov::Kernels cli::avx2_kernels = tinprov::Kernels::of<xsimd::fma3<xsimd::avx2>>();
