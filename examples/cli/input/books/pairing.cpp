#include "input/books/pairing.hpp"

#include "input/table/sorting.hpp"

#include <algorithm>
#include <utility>

namespace cli {
namespace {

/// `later` is not before `earlier`.
bool is_within_span(Instant earlier, Instant later, Instant span) {
    const std::uint64_t borrowed = later.fraction < earlier.fraction ? 1 : 0;
    const std::uint64_t whole =
        static_cast<std::uint64_t>(later.whole) - static_cast<std::uint64_t>(earlier.whole) - borrowed;
    const std::uint64_t fraction = later.fraction + (borrowed * ticks_in_one) - earlier.fraction;
    return std::pair(whole, fraction) <= std::pair(static_cast<std::uint64_t>(span.whole), span.fraction);
}

} // namespace

std::size_t Pairing::pair(const Rule& rule) {
    const Draft& draft = *draft_;
    std::vector<RowIndex> lines;
    for (const RowIndex line : draft.lines())
        if (draft.is_on_statement(line) && !is_paired(line) && !draft.is_zero(line) && rule.key(line))
            lines.push_back(line);

    std::vector<std::function<std::uint64_t(RowIndex)>> keys{[&](RowIndex line) { return rule.key(line).value_or(0); },
                                                             [&](RowIndex line) { return draft.asset(line); }};
    for (const auto& word : draft.rows().amounts.words())
        keys.emplace_back([&word](RowIndex line) { return word[line]; });
    for (const auto& key : keys) sort_by_key(lines, draft.spare_bytes(), key);
    const auto are_alike = [&](RowIndex a, RowIndex b) {
        return std::ranges::all_of(keys, [&](const auto& key) { return key(a) == key(b); });
    };

    std::size_t pairs = 0;
    std::vector<RowIndex> leaders;
    std::vector<RowIndex> followers;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        (draft.is_outflow(lines[i]) == rule.outflows_lead ? leaders : followers).push_back(lines[i]);
        if (i + 1 < lines.size() && are_alike(lines[i], lines[i + 1])) continue;
        pairs += pair_alike(leaders, followers, rule.span);
        leaders.clear();
        followers.clear();
    }
    return pairs;
}

/// `first` is the earliest follower that is still free, and `other` the earliest on another account than that one's. A
/// leader takes one of the two, and neither ever moves back.
std::size_t Pairing::pair_alike(std::span<const RowIndex> leaders, std::span<const RowIndex> followers, Instant span) {
    const Draft& draft = *draft_;
    std::size_t pairs = 0;
    std::size_t first = 0;
    std::size_t other = 0;
    for (const RowIndex leader : leaders) {
        const Instant time = draft.time(leader);
        while (first < followers.size() && (is_paired(followers[first]) || draft.time(followers[first]) < time))
            ++first;
        if (first == followers.size()) break;
        const NameId account = draft.account(followers[first]);
        other = std::max(other, first);
        while (other < followers.size() && (is_paired(followers[other]) || draft.account(followers[other]) == account))
            ++other;
        const std::size_t taken = account == draft.account(leader) ? other : first;
        if (taken == followers.size() || !is_within_span(time, draft.time(followers[taken]), span)) continue;
        partners_[leader] = followers[taken];
        partners_[followers[taken]] = leader;
        ++pairs;
    }
    return pairs;
}

} // namespace cli
