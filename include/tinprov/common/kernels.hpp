#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/history/step.hpp>

#include <cstddef>

namespace tinprov {

/// The vector code that the proportional policies and `History` run on, for one instruction set.
///
/// `of` and `name` are defined in <tinprov/kernels.hpp>, so that a tracker of lots needs no xsimd.
class Kernels {
public:
    /// Stands for `of()`.
    constexpr Kernels() = default;

    /// The kernels for an xsimd architecture, by default the widest that the compiler's flags allow.
    template <class Arch>
    [[nodiscard]] static constexpr Kernels of() noexcept;

    /// xsimd's name for the instruction set.
    template <class DefaultArch>
    [[nodiscard]] constexpr const char* name() const noexcept;

private:
    friend struct detail::Access;

    using AddScaled = void (*)(double*, const double*, double, std::size_t);

    constexpr Kernels(const char* name, AddScaled kernel, detail::Sweeps sweeps) noexcept
        : name_(name), add_scaled_(kernel), sweeps_(sweeps) {}

    [[nodiscard]] constexpr bool is_default() const { return name_ == nullptr; }

    void add_scaled(double* into, const double* from, double factor, std::size_t size) const {
        add_scaled_(into, from, factor, size);
    }

    [[nodiscard]] detail::Sweeps sweeps() const { return sweeps_; }

    const char* name_ = nullptr;
    AddScaled add_scaled_ = nullptr;
    detail::Sweeps sweeps_{};
};

} // namespace tinprov
