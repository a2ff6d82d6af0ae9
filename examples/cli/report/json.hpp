// Values as the page reads them.
#pragma once

#include "output/value.hpp"
#include "report/sections.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <ranges>

namespace cli {

[[nodiscard]] List json_array(const std::ranges::input_range auto& items, auto spell) {
    return list_of(items, spell, "");
}

/// An amount as a table shows it, in a string so that it keeps its digits. The page computes with it, so one that a
/// table calls "<0.01" has two digits instead.
[[nodiscard]] inline Text json_amount(const Study& study, const Amount& amount) {
    const Number number = study.spell.amount(amount);
    if (!number.shown().starts_with('<')) return {number.shown()};
    return {fmt::format("{:.2g}", std::strtod(number.digits.c_str(), nullptr))};
}

[[nodiscard]] inline Text json_time(const Study& study, Instant time) { return {plain_text(study.spell.time(time))}; }

[[nodiscard]] inline Object json_party(const Study& study, Origin party) {
    const Value name = study.spell.origin(party);
    const bool is_terminal =
        party.kind == Origin::Kind::vertex &&
        (study.context.roles->role(plain_text(name)).terminal || study.network->is_terminal(party.id));
    return object_of(
        {{"name", name}, {"label", label_of(name)}, {"kind", Spelling::kind(party)}, {"terminal", Truth{is_terminal}}});
}

} // namespace cli
