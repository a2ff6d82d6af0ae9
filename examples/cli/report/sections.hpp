// The data behind each part of the page, as JSON. page/data.d.ts describes it.
#pragma once

#include "engine/engine.hpp"
#include "inquiry/inquiry.hpp"
#include "output/cell.hpp"
#include "output/spelling.hpp"

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <ranges>
#include <string>
#include <utility>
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

[[nodiscard]] inline Cell json_object(std::initializer_list<std::pair<std::string_view, Cell>> members) {
    return Cell::object(members, "");
}

[[nodiscard]] Cell json_array(const std::ranges::input_range auto& items, auto spell) {
    Cell array = Cell::list(items, "", spell);
    array.plain = array.rounded = "";
    return array;
}

[[nodiscard]] inline Cell json_count(std::size_t count) { return Cell::number(std::to_string(count)); }

/// An amount as a table shows it, in a string so that it keeps its digits.
[[nodiscard]] inline Cell json_amount(const Study& study, const Amount& amount) {
    return Cell::text(study.spell.amount(amount).shown());
}

[[nodiscard]] inline Cell json_time(const Study& study, Instant time) {
    return Cell::text(study.spell.time(time).plain);
}

[[nodiscard]] inline Cell json_party(const Study& study, Origin party) {
    const Cell name = study.spell.origin(party);
    const bool is_terminal = party.kind == Origin::Kind::vertex && study.context.roster->role(name.plain).terminal;
    return json_object({{"name", name},
                        {"label", name.label_cell()},
                        {"kind", Spelling::kind(party)},
                        {"terminal", Cell::truth(is_terminal)}});
}

} // namespace cli
