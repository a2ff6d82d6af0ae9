#include "input/books/statement_doubts.hpp"

#include "base/hashing.hpp"
#include "base/text.hpp"
#include "input/books/account_walk.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {
namespace {

/// A line's time, and a hash of all else that it says but its account.
using LineKey = std::pair<Instant, std::uint64_t>;

LineKey key_of(const Draft& draft, RowIndex line) {
    std::uint64_t hash =
        mixed(draft.is_outflow(line) ? 1 : 2, holding_key(draft.counterparty(line), draft.asset(line)));
    for (const auto& word : draft.rows().amounts.words())
        hash = mixed(mixed(hash, word[line]), word[balance_row(draft, line).value_or(line)]);
    return {draft.time(line), hash};
}

/// What one file's lines come to.
struct Overview {
    const Reading::OfFile* file = nullptr;
    NameId account = 0;              ///< Of the first.
    NameId asset = 0;                ///< Likewise.
    std::vector<LineKey> lines = {}; ///< In order of time.
    bool has_other_accounts = false;
    Wide in = {};
    Wide out = {};

    [[nodiscard]] Instant first() const { return lines.front().first; }
    [[nodiscard]] Instant last() const { return lines.back().first; }

    /// The files of one account would agree in this.
    [[nodiscard]] auto kind() const { return std::tie(file->headings, file->unit, asset); }

    [[nodiscard]] std::size_t lines_during(const Overview& other) const {
        return static_cast<std::size_t>(std::ranges::upper_bound(lines, other.last(), {}, &LineKey::first) -
                                        std::ranges::lower_bound(lines, other.first(), {}, &LineKey::first));
    }
};

/// By the indexes of two files, the lower first: how many lines they share, if any.
using SharedLines = std::map<std::pair<std::size_t, std::size_t>, std::size_t>;

/// A line that many files have counts only for neighbours among those.
SharedLines shared_lines(const std::vector<Overview>& files) {
    std::vector<std::pair<LineKey, std::size_t>> all;
    for (std::size_t index = 0; index < files.size(); ++index)
        for (const LineKey& key : files[index].lines) all.emplace_back(key, index);
    std::ranges::sort(all);
    SharedLines shared;
    for (std::size_t i = 1; i < all.size(); ++i)
        if (all[i - 1].first == all[i].first && all[i - 1].second != all[i].second)
            ++shared[{all[i - 1].second, all[i].second}];
    return shared;
}

std::vector<Overview> overviews_of(const Draft& draft) {
    std::vector<Overview> files(draft.reading().files.size());
    if (files.size() > 1) draft.expect_room(3 * sizeof(LineKey) * draft.lines().size());
    for (const RowIndex line : draft.lines()) {
        if (!draft.is_on_statement(line)) continue;
        const std::size_t index = draft.rows().places[line].file;
        Overview& its = files[index];
        if (its.file == nullptr) its = {&draft.reading().files[index], draft.account(line), draft.asset(line)};
        if (its.lines.empty() || files.size() > 1) its.lines.push_back(key_of(draft, line));
        its.has_other_accounts = its.has_other_accounts || draft.account(line) != its.account;
        (draft.is_outflow(line) ? its.out : its.in) += draft.units(line);
    }
    std::erase_if(files, [](const Overview& its) { return its.file == nullptr; });
    return files;
}

void warn_of_journal(const std::vector<Overview>& files, Notes& notes) {
    const auto journal = std::ranges::find_if(files, [](const Overview& its) {
        return its.file->may_be_journal && its.has_other_accounts && its.in == its.out;
    });
    if (journal != files.end())
        notes.warn(fmt::format("in {} the debits of all accounts equal their credits, as in a journal; if it is one, "
                               "the money goes the other way, so give --transaction with the column of its entries",
                               journal->file->name));
}

void warn_of_one_name(const Draft& draft, const std::vector<Overview>& files, Notes& notes) {
    std::map<NameId, const Reading::OfFile*> first_of_account;
    for (const Overview& its : files)
        if (const auto* first = first_of_account.emplace(its.account, its.file).first->second;
            first->headings != its.file->headings)
            return notes.warn(fmt::format("{} and {} have different columns, but by their names are both the account "
                                          "{}; if they are two, rename one",
                                          first->name, its.file->name, quote(draft.rows().names.name(its.account))));
}

/// Two statements of one account have the same lines wherever they overlap.
void warn_of_unlike_overlap(const Draft& draft, const std::vector<Overview>& files, const SharedLines& shared,
                            Notes& notes) {
    std::map<std::pair<NameId, NameId>, std::size_t> last_files;
    for (std::size_t index = 0; index < files.size(); ++index) {
        const Overview& its = files[index];
        const std::size_t before =
            std::exchange(last_files.try_emplace({its.account, its.asset}, index).first->second, index);
        if (before != index && files[before].kind() == its.kind() && its.first() < files[before].last() &&
            !shared.contains({before, index}))
            return notes.warn(fmt::format("{} and {} overlap in time and share no row, but by their names are both the "
                                          "account {}; if they are two, rename one",
                                          files[before].file->name, its.file->name,
                                          quote(draft.rows().names.name(its.account))));
    }
}

/// Two accounts may pay the same fee on the same day.
bool is_no_coincidence(std::size_t shared, std::size_t lines) {
    return shared >= lines || (shared > 2 && 2 * shared >= lines);
}

void warn_of_two_names(const std::vector<Overview>& files, const SharedLines& shared, Notes& notes) {
    const auto may_be_one = [](const Overview& a, const Overview& b) {
        return a.kind() == b.kind() && a.account != b.account;
    };
    for (const auto& [pair, count] : shared)
        if (const Overview &a = files[pair.first], &b = files[pair.second];
            may_be_one(a, b) && is_no_coincidence(count, std::max(a.lines_during(b), b.lines_during(a))))
            return notes.warn(fmt::format("{} shares {} with {}, but by their names they are two accounts; if they are "
                                          "one, give --account name=NAME --distinct",
                                          b.file->name, counted(count, "row", "rows"), a.file->name));
    const auto earlier = std::ranges::adjacent_find(
        files, [&](const Overview& a, const Overview& b) { return may_be_one(a, b) && a.last() < b.first(); });
    if (earlier != files.end())
        notes.warn(fmt::format("{} has the columns of {} and starts after it, but by their names they are two "
                               "accounts; if they are one, give --account name=NAME",
                               std::next(earlier)->file->name, earlier->file->name));
}

} // namespace

void warn_of_statements(const Draft& draft, Notes& notes) {
    std::vector<Overview> files = overviews_of(draft);
    warn_of_journal(files, notes);
    std::erase_if(files, [](const Overview& its) { return !its.file->names_account; });
    warn_of_one_name(draft, files, notes);
    std::ranges::stable_sort(files, {}, [](const Overview& its) { return std::pair(its.kind(), its.first()); });
    const SharedLines shared = shared_lines(files);
    warn_of_unlike_overlap(draft, files, shared, notes);
    warn_of_two_names(files, shared, notes);
}

} // namespace cli
