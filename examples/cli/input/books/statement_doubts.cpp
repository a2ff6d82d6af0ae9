#include "input/books/statement_doubts.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <tuple>
#include <vector>

namespace cli {
namespace {

/// What one file's lines come to.
struct Overview {
    const Reading::OfFile* file = nullptr;
    NameId account = 0; ///< Of the first.
    Instant first{};
    Instant last{};
    bool has_other_accounts = false;
    Wide in = {};
    Wide out = {};
};

std::vector<Overview> overviews_of(const Draft& draft) {
    std::vector<Overview> files(draft.reading().files.size());
    for (const RowIndex line : draft.lines()) {
        if (!draft.is_on_statement(line)) continue;
        const std::size_t index = draft.rows().places[line].file;
        Overview& its = files[index];
        if (its.file == nullptr) its = {&draft.reading().files[index], draft.account(line), draft.time(line)};
        its.last = draft.time(line);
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

void warn_of_two_names(std::vector<Overview> files, Notes& notes) {
    std::ranges::sort(files, {}, [](const Overview& its) { return std::tie(its.file->headings, its.first); });
    const auto earlier = std::ranges::adjacent_find(files, [](const Overview& a, const Overview& b) {
        return a.file->headings == b.file->headings && a.account != b.account && a.last < b.first;
    });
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
    warn_of_two_names(std::move(files), notes);
}

} // namespace cli
