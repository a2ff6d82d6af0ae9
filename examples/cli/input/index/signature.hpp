#pragma once

#include <string_view>

namespace cli {

/// How an index file starts. The version of its format follows, as 32 bits.
inline constexpr std::string_view index_signature = "\x89tinprov index\r\n";

} // namespace cli
