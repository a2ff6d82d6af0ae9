// The man page and the shells' completions, from the options as they are declared.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace cli {

enum class Shell : std::uint8_t { bash, zsh, fish };

inline constexpr std::array<std::string_view, 3> shell_names{"bash", "zsh", "fish"};

[[nodiscard]] std::string man_page();
[[nodiscard]] std::string completion_script(Shell shell);

} // namespace cli
