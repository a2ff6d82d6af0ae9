#pragma once

#include "base/allowance.hpp"
#include "base/notes.hpp"
#include "input/bytes/file.hpp"

#include <string>
#include <vector>

namespace cli {

/// What the readers of the files that options name have in common.
struct SideReading {
    Notes* notes;
    Allowance* memory;

    [[nodiscard]] Handling handling() const {
        return {.spare_bytes = [allowance = memory] { return allowance->left(); }};
    }
};

/// The values of a repeatable option, where @FILE stands for that file's lines and @@ for an @. Throws `InputError` or
/// `OutOfRoom`.
[[nodiscard]] std::vector<std::string> expand_lists(const std::vector<std::string>& values, const SideReading& side);

} // namespace cli
