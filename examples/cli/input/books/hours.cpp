#include "input/books/hours.hpp"

#include <algorithm>
#include <cstdint>

namespace cli {

bool is_midnight(const Draft& draft, RowIndex line) {
    const std::int64_t offset =
        draft.reading().time_form == TimeForm::zoned ? draft.options().utc_offset.value_or(0) : 0;
    return draft.time(line).fraction == 0 && (draft.time(line).whole + offset) % day_seconds == 0;
}

void delay(Draft& draft, const std::unordered_map<RowIndex, Instant>& times) {
    std::unordered_map<NameId, Instant> reached; // By account.
    for (const RowIndex line : draft.lines()) {
        if (!draft.is_on_statement(line)) continue;
        Instant& time = reached.try_emplace(draft.account(line), draft.time(line)).first->second;
        const auto given = times.find(line);
        time = std::max(time, given == times.end() ? draft.time(line) : given->second);
        for (RowIndex row = line, end = draft.end_of(line); row < end; ++row) draft.rows().times.set(row, time);
    }
    std::ranges::stable_sort(draft.lines(), {}, [&](RowIndex line) { return draft.time(line); });
}

} // namespace cli
