#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/origin.hpp>

#include <cstdint>
#include <vector>

namespace tinprov::detail {

enum class ChangeKind : std::uint8_t {
    arrived,      ///< A lot arrived at the vertex.
    left,         ///< A whole lot left it.
    part_left,    ///< A part of a lot left it.
    merged,       ///< Two of its lots became one.
    took_storage, ///< The source's lots are now this vertex's, in place of its own. Later changes correct for the rest.
    forgot,       ///< Its mixture has forgotten some origins.
};

/// One thing that a store did to a buffer. With these, a summary of a long buffer stays current without reading it.
template <Number Amount>
struct Change {
    ChangeKind kind = ChangeKind::arrived;
    VertexId vertex = 0;
    Label label = unknown_label;
    Amount quantity{};
};

/// The changes of one interaction, in order. A store is given a null pointer if no observer needs them.
template <Number Amount>
using Changes = std::vector<Change<Amount>>;

template <Number Amount>
[[gnu::noinline]] void note(Changes<Amount>& changes, ChangeKind kind, VertexId vertex, Label label = unknown_label,
                            const Amount& quantity = {}) {
    changes.push_back({kind, vertex, label, quantity});
}

} // namespace tinprov::detail
