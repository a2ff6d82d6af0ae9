// Each verb asks an inquiry its question, and writes the records.
#pragma once

#include "verbs/inquiry.hpp"

namespace cli {

void origins(Inquiry& inquiry);
void balances(Inquiry& inquiry);
void paths(Inquiry& inquiry);
void alerts(Inquiry& inquiry);
void timeline(Inquiry& inquiry);

/// Largest first. Among equals, named origins come first, in order of first sight.
[[nodiscard]] inline bool comes_before(const Portion& a, const Portion& b) {
    return a.quantity != b.quantity ? a.quantity > b.quantity : a.origin < b.origin;
}

} // namespace cli
