#pragma once

#include <concepts>
#include <type_traits>

namespace tinprov::detail {

/// Runs `work` as one function, in which only what is marked `noinline` remains a call. Those get copies of
/// what they need, so that the caller's values can stay in registers.
template <class Quantity>
    requires std::is_arithmetic_v<Quantity>
[[gnu::flatten]] void inline_all(std::invocable auto work) {
    work();
}

/// With a wide or decimal quantity it would only cost minutes of compiling.
template <class Quantity>
void inline_all(std::invocable auto work) {
    work();
}

} // namespace tinprov::detail
