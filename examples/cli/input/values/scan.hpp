#pragma once

#include "base/uint128.hpp"
#include "input/table/lexicon.hpp"
#include "input/values/timestamp.hpp"

#include <array>
#include <cstdint>
#include <optional>

namespace cli {

/// What any thread can work out of one record, ahead of the one that reads them in order.
struct Scan {
    /// As it is written, or of a plain transfer, as its row has it. Nothing if there is none, or a bad one.
    std::optional<Timestamp> time;
    std::uint64_t digest = 0;

    /// Whether it is a *plain* transfer: a sound one, whose reading would teach the reader nothing. Only then does it
    /// have the members below.
    bool is_plain = false;
    int scale = 0;
    Uint128 units = 0; ///< Of 10^-scale.
    std::array<HashedName, 2> ends = {};
};

} // namespace cli
