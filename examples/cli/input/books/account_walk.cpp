#include "input/books/account_walk.hpp"

#include <algorithm>
#include <utility>

namespace cli {
namespace {

/// Of the day's own order and its reverse, the one that fits for longer is likelier to be the bank's.
AccountWalk::Misfit misfit_in(std::vector<DayLine>& day, Wide balance) {
    const std::size_t forwards = first_misfit(day, balance);
    std::ranges::reverse(day);
    if (first_misfit(day, balance) <= forwards || forwards > 0) std::ranges::reverse(day);
    const std::size_t at = first_misfit(day, balance);
    for (std::size_t i = 0; i <= at; ++i) balance += day[i].change;
    return {day[at].line, day[at].balance.value_or(balance), balance};
}

} // namespace

std::optional<RowIndex> balance_row(const Draft& draft, RowIndex line) {
    const RowIndex last = draft.end_of(line) - 1;
    const bool is_balance = draft.kind(last) == RowKind::balance || draft.kind(last) == RowKind::debt;
    return is_balance ? std::optional(last) : std::nullopt;
}

DayLine AccountLines::read_line(RowIndex line) const {
    const bool falls = draft_->is_outflow(line) == (signs_ == Signs::as_read);
    DayLine read{.line = line,
                 .change = falls ? Wide() - draft_->units(line) : draft_->units(line),
                 .balance = {},
                 .file = draft_->rows().places[line].file,
                 .is_repeat = (*repeats_)[line] != Repeat::none};
    for (RowIndex row = line + 1, end = draft_->end_of(line); row < end; ++row)
        if (draft_->rows().is_fee(row))
            read.change += draft_->is_refund(line, row) ? draft_->units(row) : Wide() - draft_->units(row);
    if (const std::optional<RowIndex> row = balance_row(*draft_, line))
        read.balance = draft_->kind(*row) == RowKind::debt ? Wide() - draft_->units(*row) : draft_->units(*row);
    return read;
}

void AccountLines::read_day(std::size_t first, std::vector<DayLine>& day) const {
    constexpr std::size_t lines_between_checks = 1024;
    constexpr std::size_t bytes_a_line = 6 * sizeof(DayLine); // With the other orders that are tried.
    day.clear();
    for (std::size_t i = first; i < lines_.size() && draft_->time(lines_[i]) == draft_->time(lines_[first]); ++i) {
        day.push_back(read_line(lines_[i]));
        if (day.size() % lines_between_checks == 0) draft_->expect_room(bytes_a_line * day.size());
    }
}

AccountWalk AccountLines::walk_from(const Wide& opening) const {
    AccountWalk walk{
        .opening = opening, .closing = opening, .is_overdrawn = is_below_zero(opening), .order = {}, .misfit = {}};
    for (std::vector<DayLine> day; walk.order.size() < lines_.size();) {
        read_day(walk.order.size(), day);
        if (!order_day(day, walk.closing)) {
            walk.misfit = misfit_in(day, walk.closing);
            break;
        }
        for (const DayLine& line : day) {
            walk.order.push_back(line.line);
            walk.closing += line.change;
            walk.is_overdrawn = walk.is_overdrawn || is_below_zero(walk.closing);
        }
    }
    return walk;
}

/// A day that ends with the balance that it began with fits from any of its balances, so later days suggest openings
/// too.
std::vector<Wide> AccountLines::likely_openings() const {
    constexpr std::size_t most_openings = 16;
    constexpr std::size_t most_days = 64;
    std::vector<Wide> openings;
    std::vector<DayLine> day;
    Wide change;
    std::size_t days = 0;
    for (std::size_t first = 0; first < lines_.size() && openings.size() < most_openings && days < most_days;
         first += day.size()) {
        read_day(first, day);
        for (const Wide& start : likely_starts(day))
            if (std::ranges::count(openings, start - change) == 0) openings.push_back(start - change);
        for (const DayLine& line : day) change += line.change;
        days += openings.empty() ? 0U : 1U;
    }
    return openings;
}

bool AccountLines::may_run_either_way() const {
    std::vector<DayLine> day;
    read_day(0, day);
    return day.size() == lines_.size() && fits_either_way(day);
}

AccountWalk AccountLines::walk(const std::optional<Wide>& opening) const {
    if (opening) return walk_from(*opening);
    AccountWalk best;
    for (const Wide& likely : likely_openings()) {
        AccountWalk tried = walk_from(likely);
        if (!tried.misfit) return tried;
        if (!best.misfit || tried.order.size() > best.order.size()) best = std::move(tried);
    }
    return best;
}

} // namespace cli
