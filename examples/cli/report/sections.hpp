// The data behind each part of the page, as JSON. page/data.d.ts describes it.
#pragma once

#include "engine/engine.hpp"
#include "inquiry/inquiry.hpp"
#include "output/cell.hpp"
#include "output/spelling.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace cli {

/// What the sections of one network's report share. Each finds what the next needs.
struct Study {
    Context context;
    Network* network;
    Spelling spell;

    /// Backwards it is about a vertex, and the parties are origins. Forwards it is about an origin, and they are
    /// holders.
    bool looks_forward;
    Origin subject;

    std::vector<Origin> main_parties = {}; ///< Those that get a colour.
    std::vector<Placed> flows = {};        ///< Forwards: the origin's.
    std::size_t fullest_row = 0; ///< Backwards: the rows after which the vertex last held most, if it ends empty.
    std::vector<std::string> remarks = {};
};

[[nodiscard]] Cell parties_section(Study& study);
[[nodiscard]] Cell timeline_section(Study& study);
[[nodiscard]] Cell routes_section(Study& study);
[[nodiscard]] Cell alerts_section(Study& study);

} // namespace cli
