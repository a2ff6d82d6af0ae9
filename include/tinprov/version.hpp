#pragma once

#include <string_view>

namespace tinprov {

/// The release, as major.minor.patch. The CMake package reads its version from this line.
inline constexpr std::string_view version = "0.1.0";

} // namespace tinprov
