// Each verb asks an inquiry its question, and writes the records.
#pragma once

#include "verbs/answer.hpp"
#include "verbs/inquiry.hpp"

namespace cli {

void origins(Inquiry& inquiry, Answer& answer);
void balances(Inquiry& inquiry, Answer& answer);
void paths(Inquiry& inquiry, Answer& answer);
void alerts(Inquiry& inquiry, Answer& answer);
void timeline(Inquiry& inquiry, Answer& answer);
void inspect(Inquiry& inquiry, Answer& answer);

/// Largest first. Among equals, named origins come first, in order of first sight.
[[nodiscard]] inline bool comes_before(const Portion& a, const Portion& b) {
    return a.quantity != b.quantity ? a.quantity > b.quantity : a.origin < b.origin;
}

} // namespace cli
