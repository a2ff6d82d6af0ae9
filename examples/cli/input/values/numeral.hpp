// One amount as people write it: $1,234.50, 1 234,5 EUR, 1.2e18 or 0xff.
#pragma once

#include "base/decimal.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

enum class DecimalMark : std::uint8_t { point, comma };

struct Numeral {
    Decimal value;
    /// What its separators show: 1.5 and 1,000,000 both show the point.
    std::optional<DecimalMark> mark = {};
    /// 1,234 or 1.234 shows nothing. `value` holds under `mark`, and under the other it is a thousand times as much.
    bool is_doubtful = false;
    std::string_view unit = {};
};

/// The result points into `text` and `digits`. Throws `BadValue` for hexadecimal past 256 bits.
[[nodiscard]] std::optional<Numeral> scan_numeral(std::string_view text, std::string& digits);

/// The same for a statement or a journal, where 1.00 DR is negative and 1.00 CR is not, as a bank means them.
[[nodiscard]] std::optional<Numeral> scan_signed_numeral(std::string_view text, std::string& digits);

/// For a time or a priority: plain, hexadecimal, or with a decimal comma that cannot be a thousands separator.
[[nodiscard]] std::optional<Decimal> scan_bare_number(std::string_view text, std::string& digits);

/// A sign such as $ or R$, or a code such as ETH. Unlike KB or M, it never scales the number.
[[nodiscard]] bool is_currency(std::string_view unit);

} // namespace cli
