#include "support/paths.hpp"

namespace test {

std::filesystem::path source_folder() { return TINPROV_SOURCE; }

std::filesystem::path program_folder() { return TINPROV_PROGRAMS; }

} // namespace test
