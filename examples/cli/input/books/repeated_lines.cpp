#include "input/books/repeated_lines.hpp"

#include "base/hashing.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

namespace cli {
namespace {

using HashedLine = std::pair<std::uint64_t, RowIndex>;

/// Hashes all of a line but its time.
std::uint64_t hash_of_line(const Draft& draft, RowIndex line) {
    const Rows& rows = draft.rows();
    std::uint64_t hash = rows.bookings[line].transaction;
    for (RowIndex row = line, end = draft.end_of(line); row < end; ++row) {
        hash = mixed(hash, holding_key(rows.ends[row].source, rows.ends[row].destination));
        hash = mixed(hash, holding_key(static_cast<NameId>(draft.kind(row)), rows.asset(row)));
        hash = mixed(hash, rows.digests[row]);
        for (const auto& word : rows.amounts.words()) hash = mixed(hash, word[row]);
    }
    return hash;
}

/// Equal lines are next to each other, in the order of the input.
void flag_repeats(const Draft& draft, std::span<const HashedLine> lines, std::vector<Repeat>& repeats) {
    const Column<Place>& places = draft.rows().places;
    const bool names_coins = draft.reading().counts_satoshis.has_value(); // Other transactions may have equal legs.
    std::size_t in_earlier_file = 0;                                      // The most copies that any earlier file has.
    std::size_t in_this_file = 1;
    for (std::size_t i = 1; i < lines.size(); ++i) {
        const auto [hash, line] = lines[i];
        if (hash != lines[i - 1].first) {
            in_earlier_file = 0;
            in_this_file = 1;
            continue;
        }
        if (places[line].file != places[lines[i - 1].second].file)
            in_earlier_file = std::max(in_earlier_file, std::exchange(in_this_file, 0));
        if (++in_this_file <= in_earlier_file)
            repeats[line] = Repeat::across_files;
        else if (!draft.is_listed_leg(line) || names_coins)
            repeats[line] = Repeat::in_file;
    }
}

} // namespace

std::vector<Repeat> RepeatedLines::find(const Draft& draft) {
    std::vector<Repeat> repeats(draft.rows().size());
    if (!draft.options().finds_repeats()) return repeats;
    const std::vector<RowIndex>& lines = draft.lines();
    const bool has_times = draft.options().has_times();
    std::vector<HashedLine> hashed;
    for (std::size_t first = 0, end = 0; first < lines.size(); first = end) {
        while (end < lines.size() && (!has_times || draft.time(lines[end]) == draft.time(lines[first]))) ++end;
        if (end - first == 1) continue;
        if (end - first > hashed.capacity()) draft.expect_room(sizeof(HashedLine) * (end - first));
        hashed.clear();
        hashed.reserve(end - first);
        for (const RowIndex line : std::span(lines).subspan(first, end - first))
            if (!draft.is_zero(line) || draft.end_of(line) > line + 1)
                hashed.emplace_back(hash_of_line(draft, line), line);
        std::ranges::sort(hashed);
        flag_repeats(draft, hashed, repeats);
    }
    return repeats;
}

void RepeatedLines::settle(Draft& draft, const std::vector<Repeat>& repeats) {
    const auto is_repeat = [&](RowIndex line) { return repeats[line] != Repeat::none; };
    for (const RowIndex line : draft.lines()) {
        if (!is_repeat(line)) continue;
        repeats_.add(draft, line);
        ++draft.accounts().repeated_lines[draft.asset(line)];
    }
    if (draft.options().is_distinct) std::erase_if(draft.lines(), is_repeat);
}

void RepeatedLines::report(bool is_distinct, Notes& notes) const {
    if (repeats_.count == 0) return;
    const std::string finding = fmt::format("{} an earlier one in every column, first on {}",
                                            counted(repeats_.count, "row repeats", "rows repeat"), repeats_.first);
    if (is_distinct)
        notes.note(finding + "; --distinct leaves the repeats out");
    else
        notes.warn(finding + "; repeats count too, unless you give --distinct, as exports that overlap need");
}

} // namespace cli
