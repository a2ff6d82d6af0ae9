// What the readers refuse to go past. docs/input.md states the same figures.
#pragma once

#include <cstddef>

namespace cli::limits {

inline constexpr std::size_t record_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t columns = 16'384;
inline constexpr std::size_t json_depth = 64;
inline constexpr std::size_t archive_depth = 4;
inline constexpr std::size_t rows = 0xFFFF'FFFF;
inline constexpr std::size_t legs = 1'000'000; ///< Of one transaction. Bitcoin's largest have some 20,000.

inline constexpr int whole_digits = 78; ///< As 2^256 has.
inline constexpr int decimals = 60;

} // namespace cli::limits
