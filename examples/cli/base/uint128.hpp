#pragma once

namespace cli {

__extension__ using Uint128 = unsigned __int128;

} // namespace cli
