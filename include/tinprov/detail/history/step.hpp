// What a `History` logs, and what its loops are given.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tinprov::detail {

/// An interaction in the log. The fraction f of the source's balance left, and something may have been born.
///
/// A birth means that f is 0 or 1, so one number does for both: what was born, or else minus the lesser of f and 1 - f.
/// The greater can then be had without cancelling.
struct Step { // NOLINT(cppcoreguidelines-pro-type-member-init): trivial, so that a table need not touch it.
    static constexpr std::uint32_t most_left = 1U << 31U; ///< In `flagged_source`: f is the greater.
    static constexpr std::uint32_t marked = 1U << 30U;    ///< Likewise: this step does nothing, and stands for a mark.
    static constexpr std::uint32_t id = marked - 1;

    std::uint32_t flagged_source;
    std::uint32_t destination;
    double value;
};

/// A stretch of a log, and the cells that it acts on.
struct Sweep {
    const Step* steps;
    std::size_t size; ///< Of the whole log, which may be read ahead.
    std::size_t first;
    std::size_t end;
    double* cells;
};

/// The loops for one width. As with `add_scaled`, they call nothing that two instruction sets could share.
struct Sweeps {
    std::size_t lanes;
    void (*backwards)(Sweep);
    void (*forwards)(Sweep);
};

} // namespace tinprov::detail
