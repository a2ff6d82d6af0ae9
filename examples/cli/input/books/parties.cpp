#include "input/books/parties.hpp"

#include "base/text.hpp"
#include "input/books/hours.hpp"
#include "input/books/interleaving.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>

namespace cli {
namespace {

using PairKey = std::optional<std::uint64_t>;

/// How long a transfer may take, without --match-within.
constexpr Instant usual_delay{7 * day_seconds, 0};

/// The span for two lines that name each other's account.
Instant span_of_named(const InputOptions& options) {
    return std::max(usual_delay, options.match_within.value_or(usual_delay));
}

std::uint64_t route_of(const Draft& draft, RowIndex line) {
    return holding_key(draft.rows().ends[line].source, draft.rows().ends[line].destination);
}

[[noreturn]] void refuse_in_chunks(const Draft& draft, RowIndex line, NameId account) {
    draft.fail(line, fmt::format("{} is both an account and a counterparty, and a transfer that two statements show "
                                 "must count once; that takes all the rows, so leave out --sorted",
                                 quote(draft.rows().names.name(account))));
}

} // namespace

void Parties::settle(Draft& draft, const RunningBalances& balances, bool has_all_rows) {
    find_accounts(draft);
    if (accounts_ > 1) find_transfers(draft, balances, has_all_rows);
    for (const RowIndex line : draft.lines()) {
        if (!draft.is_on_statement(line)) continue;
        const NameId party = draft.counterparty(line);
        if (party == draft.account(line) && !draft.is_zero(line))
            set_apart(draft, line);
        else if (!is_account(party) && !transit_.has(party))
            set_flag(draft.accounts().terminals, party);
    }
    find_onward_payments(draft);
}

/// Those that a file of transfers or legs shows of a counterparty that an account has paid.
void Parties::find_onward_payments(const Draft& draft) {
    const auto pays_elsewhere = [&](RowIndex line) {
        return !draft.is_on_statement(line) && !is_output(draft.kind(line)) && !draft.is_zero(line) &&
               draft.accounts().is_terminal(draft.rows().ends[line].source);
    };
    if (std::ranges::none_of(draft.lines(), pays_elsewhere)) return;
    std::unordered_map<NameId, Instant> first_paid;
    for (const RowIndex line : draft.lines())
        if (draft.is_outflow(line)) first_paid.try_emplace(draft.counterparty(line), draft.time(line));
    for (const RowIndex line : draft.lines()) {
        const auto paid = first_paid.find(draft.rows().ends[line].source);
        if (!pays_elsewhere(line) || paid == first_paid.end() || draft.time(line) < paid->second) continue;
        if (paid_on_.count == 0) first_to_pay_on_ = draft.rows().names.name(paid->first);
        paid_on_.add(draft, line);
    }
}

void Parties::find_accounts(const Draft& draft) {
    for (const RowIndex line : draft.lines()) {
        if (!draft.is_on_statement(line) || is_account(draft.account(line))) continue;
        if (draft.accounts().is_terminal(draft.account(line))) refuse_in_chunks(draft, line, draft.account(line));
        set_flag(is_account_, draft.account(line));
        ++accounts_;
    }
}

void Parties::find_transfers(Draft& draft, const RunningBalances& balances, bool has_all_rows) {
    if (has_all_rows) time_inflows_by_outflows(draft);
    Pairing pairing = find_pairs(draft);
    count_other_matches(draft, pairing);

    for (const auto& [outflow, inflow] : interleave(draft, pairing)) {
        in_cycles_.add(draft, outflow);
        for (const RowIndex line : {outflow, inflow})
            if (names_account(draft, line)) set_apart(draft, line);
    }
    const Pairing backward = settle_backward_pairs(draft, balances, pairing);
    std::vector<RowIndex> single;
    std::ranges::copy_if(draft.lines(), std::back_inserter(single), [&](RowIndex line) {
        return names_account(draft, line) && !pairing.is_paired(line) && !backward.is_paired(line) &&
               draft.counterparty(line) != draft.account(line);
    });
    if (!has_all_rows && !single.empty()) refuse_in_chunks(draft, single.front(), draft.counterparty(single.front()));
    settle_single_lines(draft, balances, single);
    transit_.route(draft, pairing);
}

/// A line that names another account and has no pair is a transfer, unless that account's own lines may have it too.
void Parties::settle_single_lines(Draft& draft, const RunningBalances& balances, std::span<const RowIndex> lines) {
    std::set<std::pair<std::uint64_t, bool>> sides;
    for (const RowIndex line : lines) sides.emplace(route_of(draft, line), draft.is_outflow(line));
    for (const RowIndex line : lines) {
        if (sides.contains({route_of(draft, line), !draft.is_outflow(line)}) ||
            balances.covers(draft.counterparty(line), draft.asset(line), draft.time(line)))
            set_apart(draft, line);
        else
            one_sided_.add(draft, line);
    }
}

Pairing Parties::find_pairs(const Draft& draft) const {
    Pairing pairing(draft);
    pair_named(draft, pairing);
    if (const std::optional<Instant> span = draft.options().match_within)
        pairing.pair({[&](RowIndex line) { return names_account(draft, line) ? PairKey() : PairKey(0); }, *span});
    return pairing;
}

/// An inflow with only a date may belong to an outflow later on that day. It gets the outflow's time, so that they
/// pair.
void Parties::time_inflows_by_outflows(Draft& draft) const {
    const auto has_hour = [&](RowIndex line) { return !is_midnight(draft, line); };
    if (draft.reading().time_form.value_or(TimeForm::number) == TimeForm::number ||
        std::ranges::none_of(draft.lines(), has_hour))
        return;
    const Pairing paired = find_pairs(draft);
    const auto key = [&](RowIndex line) {
        if (paired.is_paired(line) || has_hour(line) != draft.is_outflow(line)) return PairKey();
        if (draft.options().match_within) return PairKey(0);
        return names_account(draft, line) ? PairKey(route_of(draft, line)) : PairKey();
    };
    Pairing same_day(draft);
    if (same_day.pair({key, {day_seconds - 1, 0}, false}) == 0) return;
    std::unordered_map<RowIndex, Instant> times;
    for (const RowIndex line : draft.lines())
        if (same_day.is_paired(line) && !draft.is_outflow(line)) times[line] = draft.time(same_day.partner(line));
    delay(draft, times);
}

/// Counts the pairs that --match-within would make or, if it is given, the unpaired lines that would fit in place of
/// paired ones.
void Parties::count_other_matches(const Draft& draft, const Pairing& pairing) {
    const std::optional<Instant> span = draft.options().match_within;
    const auto count = [&](bool of_paired_outflows, bool of_paired_inflows) {
        const auto key = [&](RowIndex line) {
            const bool is_wanted =
                pairing.is_paired(line) == (draft.is_outflow(line) ? of_paired_outflows : of_paired_inflows);
            return is_wanted && !names_account(draft, line) ? PairKey(0) : PairKey();
        };
        return Pairing(draft).pair({key, span.value_or(usual_delay)});
    };
    other_matches_ += span ? count(true, false) + count(false, true) : count(false, false);
}

/// First the lines that name each other's account. Then those of which only the outflow does, or only the inflow.
void Parties::pair_named(const Draft& draft, Pairing& pairing) const {
    if (std::ranges::none_of(draft.lines(), [&](RowIndex line) { return names_account(draft, line); })) return;
    pairing.pair({[&](RowIndex line) { return names_account(draft, line) ? route_of(draft, line) : PairKey(); },
                  span_of_named(draft.options())});
    const std::optional<Instant> given = draft.options().match_within;
    for (const Instant span : given ? std::vector{*given} : std::vector{Instant{}, usual_delay}) {
        for (const bool outflow_names : {true, false}) {
            const auto named_account = [&](RowIndex line) -> PairKey {
                const bool is_naming = draft.is_outflow(line) == outflow_names;
                if (names_account(draft, line) != is_naming) return std::nullopt;
                return is_naming ? draft.counterparty(line) : draft.account(line);
            };
            pairing.pair({named_account, span});
        }
    }
}

/// Two lines that name each other's account, where the inflow has the earlier date. Lots can't arrive before they
/// leave, so the outflow stands for both, unless that would contradict a running balance.
Pairing Parties::settle_backward_pairs(Draft& draft, const RunningBalances& balances, const Pairing& pairing) {
    Pairing backward(draft);
    const auto route = [&](RowIndex line) {
        return names_account(draft, line) && !pairing.is_paired(line) ? route_of(draft, line) : PairKey();
    };
    backward.pair({route, span_of_named(draft.options()), false});
    for (const RowIndex inflow : draft.lines()) {
        if (!backward.is_paired(inflow) || draft.is_outflow(inflow)) continue;
        if (balances.covers(draft.account(inflow), draft.asset(inflow), draft.time(inflow))) {
            set_apart(draft, inflow);
            set_apart(draft, backward.partner(inflow));
        } else {
            draft.rows().amounts.set_units(inflow, 0); // Any fee of its line stays.
        }
    }
    return backward;
}

/// Gives the line a terminal in place of the account that it names.
void Parties::set_apart(Draft& draft, RowIndex line) {
    const std::string name = fmt::format("{} (unmatched)", draft.rows().names.name(draft.counterparty(line)));
    draft.counterparty(line) = draft.terminal(name);
    set_apart_.add(draft, line);
}

void Parties::report(const Draft& draft, Notes& notes) const {
    if (const std::size_t matches = draft.accounts().matches.size(); matches > 0 || draft.options().match_within)
        notes.note(fmt::format("matched {} between statements, by amount and time; tinprov inspect lists them",
                               counted(matches, "transfer", "transfers")));
    if (other_matches_ > 0 && draft.options().match_within)
        notes.warn(fmt::format("{} as well as the earlier one that was matched; check the matches with tinprov inspect",
                               counted(other_matches_, "row would fit a transfer", "rows would each fit a transfer")));
    else if (other_matches_ > 0)
        notes.note(fmt::format("{} an inflow of the same amount on another account soon after; to follow such "
                               "transfers, give --match-within with a span such as 3d{}",
                               counted(other_matches_, "outflow has", "outflows have"),
                               draft.options().is_sorted ? ", without --sorted" : ""));
    if (in_cycles_.count > 0)
        notes.warn(fmt::format("{} left unmatched, first on {}, since money would otherwise go round in a circle and "
                               "arrive before it left; at equal times, the outflow of the earlier FILE is matched",
                               counted(in_cycles_.count, "pair is", "pairs are"), in_cycles_.first));
    if (paid_on_.count > 0)
        notes.warn(fmt::format("{} from a counterparty that a statement has paid, first from {} on {}; a counterparty "
                               "is terminal, so a trail ends there. To go on from it, give it as --origin",
                               counted(paid_on_.count, "payment comes", "payments come"), quote(first_to_pay_on_),
                               paid_on_.first));
    if (one_sided_.count > 0)
        notes.note(
            fmt::format("{} an account whose statement has no row to match, first on {}; each counts as a "
                        "transfer at its own time, so if the other row comes later, give a longer --match-within",
                        counted(one_sided_.count, "row names", "rows name"), one_sided_.first));
    if (set_apart_.count > 0)
        notes.note(fmt::format("{} an account whose statement has no row to match, first on {}; the counterparty gets "
                               "\"(unmatched)\" after its name, so that each account keeps its balance",
                               counted(set_apart_.count, "row names", "rows name"), set_apart_.first));
}

} // namespace cli
