// Values as the page reads them.
#pragma once

#include "output/cell.hpp"
#include "report/sections.hpp"

#include <cstddef>
#include <initializer_list>
#include <ranges>
#include <string>
#include <utility>

namespace cli {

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
