#include "input/books/transit.hpp"

#include "base/hashing.hpp"

#include <string>
#include <utility>

namespace cli {

NameId Transit::take_empty(Lexicon& names) {
    if (empty_.empty()) {
        const std::string suffix = ++vertices_ == 1 ? "" : twin_separator + std::to_string(vertices_);
        set_flag(is_vertex_, empty_.emplace_back(names.intern(std::string(transit_vertex) + suffix)));
    }
    const NameId vertex = empty_.back();
    empty_.pop_back();
    return vertex;
}

/// Under `lifo`, a vertex reverses the order of the lots that pass through it, so they pass through a second vertex,
/// which restores it. The inflow empties the second at once, so one serves all transfers.
RowIndex Transit::add_turn(Draft& draft, RowIndex inflow) {
    Rows& rows = draft.rows();
    const RowIndex turn = draft.add_copy(inflow);
    const NameId second = rows.names.intern(turning_vertex);
    set_flag(is_vertex_, second);
    rows.ends[turn].destination = second;
    rows.digests[turn] = mixed(rows.digests[turn], transit_vertex);
    empty_.push_back(std::exchange(draft.counterparty(inflow), second));
    return turn;
}

void Transit::route(Draft& draft, const Pairing& pairing) {
    constexpr std::size_t matches_between_checks = 1024;
    Rows& rows = draft.rows();
    std::vector<RowIndex> lines;
    for (const RowIndex line : draft.lines()) {
        if (pairing.is_paired(line) && draft.is_outflow(line)) {
            const RowIndex inflow = pairing.partner(line);
            draft.counterparty(line) = draft.counterparty(inflow) = take_empty(rows.names);
            if (draft.accounts().matches.size() % matches_between_checks == 0)
                draft.expect_room(2 * sizeof(Match) * draft.accounts().matches.size());
            draft.accounts().matches.push_back({draft.account(line), draft.account(inflow), draft.asset(line),
                                                draft.units(line), draft.time(line), draft.time(inflow),
                                                rows.places[line], rows.places[inflow]});
        } else if (pairing.is_paired(line)) {
            if (draft.options().may_stack)
                lines.push_back(add_turn(draft, line));
            else if (!draft.options().ignores_amounts)
                empty_.push_back(draft.counterparty(line));
        }
        lines.push_back(line);
    }
    draft.lines() = std::move(lines);
}

} // namespace cli
