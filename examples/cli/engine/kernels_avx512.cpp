#include "engine/kernels.hpp"

constinit const tinprov::Kernels cli::avx512_kernels = tinprov::Kernels::of<xsimd::avx512f>();
