// Each verb asks an inquiry its question, and writes the records.
#pragma once

#include "base/interface.hpp"
#include "inquiry/inquiry.hpp"
#include "output/answer.hpp"

#include <memory>

namespace cli {

// These describe one moment, once the rows have been tracked.
void origins(Inquiry& inquiry, Answer& answer);
void destinations(Inquiry& inquiry, Answer& answer);
void balances(Inquiry& inquiry, Answer& answer);
void paths(Inquiry& inquiry, Answer& answer);
void flows(Inquiry& inquiry, Answer& answer);

/// It needs all the rows at once, and goes through them itself.
void inspect(Inquiry& inquiry, Answer& answer);

/// A verb whose records come during the tracking.
class Observer : public Interface {
public:
    /// Gets the inquiry through its chunk.
    virtual void track() = 0;

    /// Adds the records that it has held back, and leaves a bookmark with the inquiry.
    virtual void prepare_to_save() = 0;
};

[[nodiscard]] std::unique_ptr<Observer> alerts(Inquiry& inquiry, Answer& answer);
[[nodiscard]] std::unique_ptr<Observer> timeline(Inquiry& inquiry, Answer& answer);

/// Largest first. Among equals, named origins come first, in order of first sight.
[[nodiscard]] inline bool comes_before(const Portion& a, const Portion& b) {
    return a.quantity != b.quantity ? a.quantity > b.quantity : a.origin < b.origin;
}

} // namespace cli
