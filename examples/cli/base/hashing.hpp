// Hashes that are the same on every machine. Saved states hold them, so they never change.
#pragma once

#include "base/uint128.hpp"

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace cli {

[[nodiscard]] constexpr std::uint64_t mixed(std::uint64_t hash, std::uint64_t part) {
    const Uint128 product = Uint128{(hash ^ part) + 0x6A09'E667'F3BC'C909U} * 0x9E37'79B9'7F4A'7C15U;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64U);
}

[[nodiscard]] constexpr std::uint64_t mixed(std::uint64_t hash, std::string_view text) {
    const auto byte = [&](std::size_t i) { return std::uint64_t{static_cast<unsigned char>(text[i])} << (8 * i); };
    hash = mixed(hash, text.size());
    for (; text.size() >= 8; text.remove_prefix(8)) // Written out, this compiles to one load.
        hash = mixed(hash, byte(0) | byte(1) | byte(2) | byte(3) | byte(4) | byte(5) | byte(6) | byte(7));
    std::uint64_t rest = 0;
    for (std::size_t i = 0; i < text.size(); ++i) rest |= byte(i);
    return mixed(hash, rest);
}

} // namespace cli
