#include "input/books/running_balances.hpp"

#include "base/decimal.hpp"
#include "base/text.hpp"
#include "input/books/account_walk.hpp"
#include "input/table/sorting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

namespace cli {
namespace {

using Signs = AccountLines::Signs;

Wide magnitude_of(const Wide& balance) { return is_below_zero(balance) ? Wide() - balance : balance; }

std::string balance_text(const Draft& draft, const Wide& balance) {
    const int scale = draft.rows().amounts.scale() + draft.options().decimals.value_or(0);
    return (is_below_zero(balance) ? "-" : "") + decimal_text(magnitude_of(balance).str(), -scale);
}

/// One account's lines in one asset, and what it had before them if an earlier chunk shows that.
class BalanceCheck {
public:
    BalanceCheck(const Draft& draft, std::span<const RowIndex> lines, std::vector<Repeat>& repeats,
                 const std::optional<Wide>& opening)
        : draft_(&draft), lines_(lines), repeats_(&repeats), opening_(opening) {}

    /// The walk's `order` lacks the lines that --distinct drops. Throws `InputError`.
    AccountWalk run() {
        const bool is_distinct = draft_->options().is_distinct;
        AccountWalk found = walk(is_distinct ? Repeat::in_file : Repeat::across_files, Signs::as_read);
        if (!found.misfit) {
            for (const RowIndex line : lines_)
                if ((*repeats_)[line] == Repeat::in_file) (*repeats_)[line] = Repeat::none;
        } else if (is_distinct) {
            AccountWalk fewer = walk(Repeat::none, Signs::as_read);
            if (!fewer.misfit || draft_->time(fewer.misfit->line) > draft_->time(found.misfit->line))
                found = std::move(fewer);
        }
        if (found.misfit) refuse(*found.misfit);
        return found;
    }

private:
    /// Leaves out the lines whose kind of `Repeat` comes after `kept`: with `in_file`, the repeats across files.
    [[nodiscard]] AccountWalk walk(Repeat kept, Signs signs) const {
        std::vector<RowIndex> some(lines_.begin(), lines_.end());
        std::erase_if(some, [&](RowIndex line) { return (*repeats_)[line] > kept; });
        return AccountLines(*draft_, some, *repeats_, signs).walk(opening_);
    }

    [[nodiscard]] std::string_view cure() const {
        const auto fits = [this](Signs signs) {
            return !walk(Repeat::in_file, signs).misfit || !walk(Repeat::none, signs).misfit;
        };
        if (fits(Signs::as_read))
            return "It fits without the rows that repeat, as in statements that overlap: give --distinct";
        if (fits(Signs::turned) && !draft_->options().out_if.empty())
            return "It fits with the signs the other way round: see that --out-if is right, and if the balance is what "
                   "is owed, as on a credit card, give --balance none";
        if (fits(Signs::turned))
            return "It fits with the signs the other way round: say which rows leave the account, as in --out-if "
                   "'Amount>0', or with --out and --in. If the balance is what is owed, as on a credit card, give "
                   "--balance none";
        return "Rows may be missing, or dropped by --where; rows that moved nothing, such as pending ones, need "
               "dropping with --where; and --balance none turns the check off";
    }

    [[noreturn]] void refuse(const AccountWalk::Misfit& misfit) const {
        const auto& [line, stated, expected] = misfit;
        draft_->fail(line, fmt::format("the running balance of {} is {}, but this row and those before it make {}, a "
                                       "difference of {}. {}",
                                       quote(draft_->rows().names.name(draft_->account(line))),
                                       balance_text(*draft_, stated), balance_text(*draft_, expected),
                                       balance_text(*draft_, magnitude_of(stated - expected)), cure()));
    }

    const Draft* draft_;
    std::span<const RowIndex> lines_;
    std::vector<Repeat>* repeats_;
    std::optional<Wide> opening_;
};

/// With several files, --distinct is meant for their overlap, so equal lines within one file are two payments.
void keep_own_repeats(const Draft& draft, std::span<const RowIndex> lines, std::vector<Repeat>& repeats) {
    if (draft.reading().files.size() == 1) return;
    for (const RowIndex line : lines)
        if (repeats[line] == Repeat::in_file) repeats[line] = Repeat::none;
}

bool starts_late(const Draft& draft, RowIndex line) {
    return draft.reading().time_form.value_or(TimeForm::number) != TimeForm::number &&
           draft.time(line).whole - draft.time(draft.lines().front()).whole > 7 * day_seconds;
}

} // namespace

void RunningBalances::check(Draft& draft, std::vector<Repeat>& repeats) {
    std::vector<RowIndex>& all = draft.lines();
    std::vector<RowIndex> positions;
    for (RowIndex i = 0; i < all.size(); ++i)
        if (draft.is_on_statement(all[i])) positions.push_back(i);
    const auto holding_at = [&](RowIndex i) { return holding_key(draft.account(all[i]), draft.asset(all[i])); };
    sort_by_key(positions, draft.spare_bytes(), holding_at);

    std::vector<RowIndex> lines;
    for (std::size_t first = 0, end = 0; first < positions.size(); first = end) {
        lines.clear();
        for (; end < positions.size() && holding_at(positions[end]) == holding_at(positions[first]); ++end)
            lines.push_back(all[positions[end]]);
        check_holding(draft, lines, repeats);
        for (std::size_t i = 0; i < lines.size(); ++i) all[positions[first + i]] = lines[i];
    }
}

void RunningBalances::check_holding(Draft& draft, std::vector<RowIndex>& lines, std::vector<Repeat>& repeats) {
    const NameId account = draft.account(lines.front());
    const NameId asset = draft.asset(lines.front());
    const auto [place, is_new] = holdings_.try_emplace(holding_key(account, asset));
    Holding& holding = place->second;
    const int scale = draft.rows().amounts.scale();
    if (holding.balance) {
        holding.balance = times_power_of_ten(*holding.balance, scale - holding.scale);
    } else {
        const auto stating =
            std::ranges::find_if(lines, [&](RowIndex line) { return balance_row(draft, line).has_value(); });
        if (stating == lines.end()) return keep_own_repeats(draft, lines, repeats);
        if (!is_new)
            draft.fail(*stating, "the account's first running balance gives its opening, but its earlier rows have "
                                 "been traced already; leave out --sorted, or give --balance none");
    }

    const AccountWalk walk = BalanceCheck(draft, lines, repeats, holding.balance).run();
    auto next = walk.order.begin();
    for (RowIndex& line : lines)
        if (!draft.options().is_distinct || repeats[line] == Repeat::none) line = *next++;

    if (walk.is_overdrawn) set_flag(draft.accounts().debtors, account);
    if (is_new) {
        draft.accounts().openings.push_back({account, asset, magnitude_of(walk.opening), scale,
                                             is_below_zero(walk.opening), draft.rows().places[walk.order.front()]});
        if (AccountLines(draft, walk.order, repeats, Signs::as_read).may_run_either_way())
            either_way_.add(draft, walk.order.front());
        if (walk.opening != 0 && starts_late(draft, walk.order.front())) late_openings_.add(draft, walk.order.front());
    }
    holding = {walk.closing, scale, draft.time(lines.back())};
}

void RunningBalances::report(Notes& notes) const {
    if (either_way_.count > 0)
        notes.warn(
            fmt::format("{} one day, with balances that fit both oldest first and newest first, first on {}; that "
                        "row is taken for the day's earliest, so if it is the latest, reverse the rows",
                        counted(either_way_.count, "statement covers", "statements cover"), either_way_.first));
    if (late_openings_.count > 0)
        notes.note(fmt::format("{} over a week after the input does, first on {}; an opening balance counts from the "
                               "input's start, though nothing shows what the account held then",
                               counted(late_openings_.count, "statement starts", "statements start"),
                               late_openings_.first));
}

bool RunningBalances::covers(NameId account, NameId asset, Instant time) const {
    const auto place = holdings_.find(holding_key(account, asset));
    return place != holdings_.end() && place->second.balance && time <= place->second.last_time;
}

} // namespace cli
