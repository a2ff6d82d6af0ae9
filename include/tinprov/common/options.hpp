#pragma once

#include <tinprov/common/kernels.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/scopes.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace tinprov {

/// The settings that do not depend on the policy.
struct Options {
    /// Vertices that keep all that they receive, so that all that they send is born: an exchange, a mixer, a mint.
    std::vector<VertexId> terminals = {};

    /// Rejects a shortfall at any vertex but a terminal one.
    bool strict = false;

    /// Rejects ids from here up, so that a stray one cannot ask for a huge table. At most 2^30.
    std::size_t max_vertices = std::size_t{1} << 28U;

    /// Rejects an interaction that could take `memory_used()` past this.
    std::size_t max_bytes = std::numeric_limits<std::size_t>::max();

    /// Set this to choose the instruction set at run time.
    Kernels kernels = {};
};

/// Lets `process(stream, Threads{n})` use up to so many threads, the caller's included. They end before it returns.
struct Threads {
    std::size_t count = 1; ///< 0 is taken for 1, since `std::thread::hardware_concurrency` may give that.
};

/// The settings of one vertex, for a stream whose vertices are not known in advance.
struct Role {
    bool terminal = false;
    bool selected = false;               ///< Under `Selective`.
    std::uint32_t group = Grouped::none; ///< Under `Grouped`.
    double priority = 0;                 ///< Under `Priority` or `Budget`.
};

} // namespace tinprov
