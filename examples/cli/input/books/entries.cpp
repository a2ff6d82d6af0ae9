#include "input/books/entries.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace cli {

void Entries::add(Draft& draft, std::span<const RowIndex> lines, FinalRows& out) {
    legs_.clear();
    for (const RowIndex line : lines)
        if (draft.is_zero(line))
            out.add_transfer(line);
        else
            legs_.push_back({line, is_input(draft.kind(line))});
    std::ranges::sort(legs_, {}, &Leg::row);

    ++count_;
    out.begin_transaction(lines.front());
    if (draft.reading().shape.links_assets && is_exchange(draft.rows(), legs_)) return out.add_conversion(legs_);
    const auto [has_excess, has_shortfall] = out.add_by_asset(legs_, fees_vertex);
    if (has_excess || has_shortfall) unbalanced_.add(draft, legs_.front().row);
    if (has_excess && has_shortfall) unlinked_.add(draft, legs_.front().row);
    with_excess_ += has_excess ? 1 : 0;
    with_shortfall_ += has_shortfall ? 1 : 0;
}

void Entries::report(const Shape& shape, Notes& notes) const {
    if (unbalanced_.count == 0) return;
    if (shape.has_coins) {
        if (with_excess_ > 0)
            notes.note(fmt::format("{} a fee, which goes to {}",
                                   counted(with_excess_, "transaction pays", "transactions pay"), fees_vertex));
        if (with_shortfall_ > 0)
            notes.note(fmt::format("{} more in outputs than in inputs, as a block's reward has; the rest is born",
                                   counted(with_shortfall_, "transaction has", "transactions have")));
        return;
    }
    notes.note(fmt::format("{} balance, of {}, first on {}; a wrong sign looks like that. What the inputs leave over "
                           "goes to {}, and what they don't cover is born",
                           counted(unbalanced_.count, "entry doesn't", "entries don't"), count_, unbalanced_.first,
                           fees_vertex));
    if (unlinked_.count > 0)
        notes.note(fmt::format("{} not linked across assets, first on {}: only an entry that pays one asset and gets "
                               "one other is a conversion",
                               counted(unlinked_.count, "entry is", "entries are"), unlinked_.first));
}

void add_conversion_line(Draft& draft, RowIndex line, FinalRows& out) {
    const RowIndex got = line + 1;
    Ends& ends = draft.rows().ends[line];
    const NameId destination = draft.rows().ends[got].destination;
    if (draft.is_zero(line) && !draft.is_zero(got))
        draft.fail(
            line,
            "a conversion pays zero for an amount above zero, which would have no origin; drop such rows with --where");
    if (draft.is_zero(got)) {
        if (!draft.is_zero(line)) ends.destination = draft.terminal(fees_vertex);
        out.add_transfer(line);
    } else if (ends.source != destination && draft.asset(line) == draft.asset(got) &&
               draft.units(line) == draft.units(got)) {
        ends.destination = destination;
        out.add_transfer(line);
    } else {
        out.begin_transaction(line);
        out.add_conversion(std::array{Leg{line, true}, Leg{got, false}});
    }
}

} // namespace cli
