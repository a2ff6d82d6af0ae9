#pragma once

#include <string_view>

namespace cli {

/// page/page.html with its styles and scripts, as the build has put them together. Empty if that found no D3.
extern const std::string_view page_text;

} // namespace cli
