#pragma once

#include <tinprov/detail/label.hpp>

#include <bit>
#include <cstdint>

namespace tinprov::detail {

/// One word for what a vertex holds: the label of its only origin times two, or the address of its mixture plus one.
template <class Block>
    requires(alignof(Block) > 1)
class LabelOr {
public:
    LabelOr() = default;
    explicit LabelOr(Label label) : bits_(std::uintptr_t{label} << 1U) {}
    explicit LabelOr(Block* mixture) : bits_(std::bit_cast<std::uintptr_t>(mixture) + 1) {}

    [[nodiscard]] bool is_mixed() const { return (bits_ & 1U) != 0; }
    [[nodiscard]] Label label() const { return static_cast<Label>(bits_ >> 1U); }
    [[nodiscard]] Block* mixture() const { return std::bit_cast<Block*>(bits_ - 1); }

    friend bool operator==(LabelOr, LabelOr) = default;

private:
    std::uintptr_t bits_;
};

} // namespace tinprov::detail
