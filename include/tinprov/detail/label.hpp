#pragma once

#include <cstddef>
#include <cstdint>

namespace tinprov::detail {

/// An origin as buffers store it. The scope knows whether the named ones are vertices or groups.
using Label = std::uint32_t;

inline constexpr Label unknown_label = 0;
inline constexpr Label other_label = 1;

/// Ids stay below these, which leaves a label's top bit free.
inline constexpr std::size_t id_limit = std::size_t{1} << 30U;
inline constexpr std::size_t mark_limit = id_limit / 2;

[[nodiscard]] constexpr Label named_label(std::uint32_t id) { return id + 2; }
[[nodiscard]] constexpr std::uint32_t id_of(Label named) { return named - 2; }
[[nodiscard]] constexpr Label mark_label(std::uint32_t id) { return named_label(id_limit) + id; }
[[nodiscard]] constexpr bool is_mark(Label label) { return label >= mark_label(0); }

template <class Quantity>
struct Labelled {
    Label label = unknown_label;
    Quantity quantity{};
};

} // namespace tinprov::detail
