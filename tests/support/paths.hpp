// Only paths.cpp is compiled with this checkout's paths, so that ccache can serve the other tests in any checkout.
#pragma once

#include <filesystem>

namespace test {

[[nodiscard]] std::filesystem::path source_folder();

/// Where the built programs are.
[[nodiscard]] std::filesystem::path program_folder();

} // namespace test
