// The inner loops of `History`: proportional selection is linear, so one number a vertex answers one question.
#pragma once

#include <tinprov/detail/history/step.hpp>

#include <xsimd/xsimd.hpp>

#include <cstddef>
#include <type_traits>

#if XSIMD_VERSION_MAJOR < 8
#error "tinprov needs xsimd 8.1 or later"
#endif

namespace tinprov::detail {

/// One question for each lane of a batch, or with `void` just one.
template <class Arch>
class Lanes {
public:
    static constexpr Sweeps sweeps() { return {count, &backwards, &forwards}; }

private:
    static constexpr bool is_scalar = std::is_void_v<Arch>;
    using Batch = std::conditional_t<is_scalar, double, xsimd::batch<double, Arch>>;
    static constexpr std::size_t count = sizeof(Batch) / sizeof(double); // NOLINT(bugprone-sizeof-expression)
    static constexpr std::size_t ahead = 32;                             // Steps, for about one trip to memory.

    static Batch load(const double* from) {
        if constexpr (is_scalar)
            return *from;
        else
            return Batch::load_unaligned(from);
    }

    static void store(double* into, const Batch& lanes) {
        if constexpr (is_scalar)
            *into = lanes;
        else
            lanes.store_unaligned(into);
    }

    static void prefetch_cells([[maybe_unused]] const Step& step, [[maybe_unused]] const double* cells,
                               [[maybe_unused]] std::size_t width) {
#ifdef __GNUC__
        __builtin_prefetch(cells + (width * (step.flagged_source & Step::id)));
        __builtin_prefetch(cells + (width * step.destination));
#endif
    }

    /// max(value, 0), with no branch. It is exact.
    static double positive_part(double value) { return (0.5 * value) + (0.5 * xsimd::abs(value)); }

    /// A vertex's cell has two batches: the part of its balance at this moment that ends up in what a lane asks about,
    /// and how much of that was born here later.
    static void backwards(Sweep sweep) {
        for (std::size_t i = sweep.end; i-- > sweep.first;) {
            if (i >= ahead) prefetch_cells(sweep.steps[i - ahead], sweep.cells, 2 * count);
            const Step step = sweep.steps[i];
            double* const source = sweep.cells + (2 * count * (step.flagged_source & Step::id));
            const double* const destination = sweep.cells + (2 * count * step.destination);
            const std::ptrdiff_t swap =
                (destination - source) & -std::ptrdiff_t{step.flagged_source >= Step::most_left};
            const Batch greater = load(source + swap);
            const Batch lesser = load(destination - swap);
            const double born = positive_part(step.value);
            store(source + count, load(source + count) + (Batch(born) * load(destination)));
            store(source, greater + (Batch(born - step.value) * (lesser - greater)));
        }
    }

    /// A vertex's cell is what it holds of each lane's origin. Births are left to the caller.
    static void forwards(Sweep sweep) {
        for (std::size_t i = sweep.first; i < sweep.end; ++i) {
            if (i + ahead < sweep.size) prefetch_cells(sweep.steps[i + ahead], sweep.cells, count);
            const Step step = sweep.steps[i];
            double* const source = sweep.cells + (count * (step.flagged_source & Step::id));
            double* const destination = sweep.cells + (count * step.destination);
            const std::ptrdiff_t swap =
                (destination - source) & -std::ptrdiff_t{step.flagged_source >= Step::most_left};
            const Batch held = load(source);
            const Batch lesser = Batch(positive_part(-step.value)) * held;
            store(source, Batch(0.0));
            store(source + swap, load(source + swap) + (held - lesser));
            store(destination - swap, load(destination - swap) + lesser);
        }
    }
};

template <class Arch>
[[nodiscard]] constexpr Sweeps vector_sweeps() {
    return Lanes<std::conditional_t<xsimd::types::has_simd_register<double, Arch>::value, Arch, void>>::sweeps();
}

} // namespace tinprov::detail
