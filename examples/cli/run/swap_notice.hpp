#pragma once

#include "base/notes.hpp"
#include "base/text.hpp"
#include "input/dataset.hpp"
#include "output/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

namespace cli {

/// Names --swaps where the answer is about an asset that some transaction swaps, since a trail may end there.
inline void note_unfollowed_swaps(const Dataset& data, const Answer& answer, Notes& notes) {
    const Accounts& accounts = data.accounts();
    bool matters = accounts.unfollowed_swaps > 0 && answer.records() == 0;
    for (std::uint32_t i = 0; i < accounts.swapped_holdings.size() && !matters; ++i)
        matters = answer.has_asset(static_cast<NameId>(accounts.swapped_holdings.name(i)));
    const auto& files = data.reading().files;
    const auto file = std::ranges::find_if(files, [](const auto& each) { return !each.hash_column.empty(); });
    if (matters && file != files.end())
        notes.note(
            fmt::format("{} one asset for another, and this answer does not follow them from the one to the other; "
                        "for that, {} --swaps {}",
                        counted(accounts.unfollowed_swaps, "transaction swaps", "transactions swap"),
                        data.is_from_index() ? "make the index again with" : "give", shell_word(file->hash_column)));
}

} // namespace cli
