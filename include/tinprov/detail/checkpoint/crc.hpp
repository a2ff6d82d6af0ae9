#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace tinprov::detail {

/// Table k gives the remainder of a byte that k others follow.
inline constexpr auto crc_tables = [] {
    std::array<std::array<std::uint32_t, 256>, 8> tables{};
    for (std::uint32_t byte = 0; byte < 256; ++byte) {
        std::uint32_t remainder = byte;
        for (auto& table : tables) {
            for (int bit = 0; bit < 8; ++bit) remainder = (remainder >> 1U) ^ (remainder % 2 * 0xEDB8'8320U);
            table.at(byte) = remainder;
        }
    }
    return tables;
}();

/// The CRC-32 of zlib and Ethernet. `before` is that of the bytes before these.
[[nodiscard]] constexpr std::uint32_t crc32(std::string_view bytes, std::uint32_t before) {
    std::uint32_t crc = ~before;
    const auto take = [&](std::size_t count) {
        std::uint64_t pending = crc;
        crc = count < sizeof crc ? crc >> (8 * count) : 0;
        for (std::size_t i = 0; i < count; ++i, pending >>= 8U)
            crc ^= crc_tables.at(count - 1 - i).at((pending ^ static_cast<unsigned char>(bytes[i])) % 256);
        bytes.remove_prefix(count);
    };
    while (bytes.size() >= crc_tables.size()) take(crc_tables.size());
    while (!bytes.empty()) take(1);
    return ~crc;
}

} // namespace tinprov::detail
