#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

namespace tinprov::detail {

/// Table k gives the remainder of a byte that k others follow.
inline constexpr auto crc_tables = [] {
    std::array<std::array<std::uint32_t, 256>, 16> tables{};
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
    // The bytes of one step do not wait for each other. The first four take in the remainder so far.
    const auto take = [&]<std::size_t... i>(std::index_sequence<i...>) {
        constexpr std::size_t count = sizeof...(i);
        const auto part = [crc](std::size_t byte) { return byte < sizeof crc ? crc >> (8 * byte) : 0; };
        crc = (part(count) ^ ... ^
               std::get<count - 1 - i>(crc_tables).at((part(i) ^ static_cast<unsigned char>(bytes[i])) % 256));
        bytes.remove_prefix(count);
    };
    while (bytes.size() >= crc_tables.size()) take(std::make_index_sequence<crc_tables.size()>());
    while (!bytes.empty()) take(std::index_sequence<0>());
    return ~crc;
}

} // namespace tinprov::detail
