// One investigation for every test: a terminal vertex, opening balances and two marks, on any stream.
#pragma once

#include "support/models.hpp"

#include <tinprov/options.hpp>

#include <array>
#include <cstddef>

namespace test {

inline constexpr std::uint32_t terminal = 2;
inline constexpr std::array<Payment<>, 3> openings{{{1, 1, 0, 40}, {terminal, terminal, 0, 7}, {1, 1, 0, 2}}};

inline tinprov::Options with_terminal() { return {.terminals = {terminal}}; }

inline Twist twist_of(const Payment<>& r, std::size_t index) {
    Twist twist{.is_terminal = r.source == terminal};
    if (index % 23 == 5) twist.mark = tinprov::Mark{index % 2 == 0 ? 0U : 400'000'000U};
    return twist;
}

void open_tracker(auto& tracker) {
    for (const Payment<>& r : openings) tracker.open(r.source, static_cast<int>(r.quantity));
}

/// An opening balance is born as a terminal's payment to itself is.
void open_model(auto& model) {
    for (Payment<> r : openings) {
        r.time = std::numeric_limits<std::int64_t>::min();
        model.process(r, {.is_terminal = true});
    }
}

/// Gives the stream's interaction number `index` to a tracker, with its mark if it has one.
void feed(auto& tracker, const auto& r, std::size_t index, auto&&... rest) {
    if (const auto mark = twist_of(r.template as<std::int64_t>(), index).mark)
        tracker.process(r, tinprov::Mark{mark->id}, rest...);
    else
        tracker.process(r, rest...);
}

} // namespace test
