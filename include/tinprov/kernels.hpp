#pragma once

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

/// The vector code that the proportional policies and `History` run on, for one instruction set.
class Kernels {
public:
    /// The kernels for an xsimd architecture, by default the widest that the compiler's flags allow.
    template <class Arch = xsimd::default_arch>
    [[nodiscard]] static constexpr Kernels of() noexcept {
        return Kernels(Arch::name(), &detail::add_scaled<Arch>, detail::vector_sweeps<Arch>());
    }

    /// xsimd's name for the instruction set.
    [[nodiscard]] constexpr const char* name() const noexcept { return name_; }

private:
    friend struct detail::Access;

    using AddScaled = void (*)(double*, const double*, double, std::size_t);

    constexpr Kernels(const char* name, AddScaled kernel, detail::Sweeps sweeps) noexcept
        : name_(name), add_scaled_(kernel), sweeps_(sweeps) {}

    void add_scaled(double* into, const double* from, double factor, std::size_t size) const {
        add_scaled_(into, from, factor, size);
    }

    [[nodiscard]] detail::Sweeps sweeps() const { return sweeps_; }

    const char* name_;
    AddScaled add_scaled_;
    detail::Sweeps sweeps_;
};

} // namespace tinprov
