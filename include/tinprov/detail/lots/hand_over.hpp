// A fast path. Where most lots leave, the source *hands over* its storage to the destination, and the few other lots
// are copied instead. So a large balance that is forwarded again and again (a peel chain) does not take quadratic time.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/lots/cut.hpp>
#include <tinprov/detail/memory/runs.hpp>

#include <cstddef>
#include <span>

namespace tinprov::detail {

/// `others` counts the lots that stay at the source and those that the destination has.
[[nodiscard]] constexpr bool is_worth_handing_over(std::size_t leaving, std::size_t others) {
    return others == 0 || leaving > (2 * others) + 16;
}

/// Moves the lots that stay to a new run, which it returns, and so leaves in `run` those that leave.
template <class Lot, Number Quantity>
[[nodiscard]] Run<Lot> set_aside(Runs<Lot>& runs, Run<Lot>& run, End exit, const Cut<Quantity>& cut) {
    const std::span<Lot> lots = run.all();
    const std::size_t staying = lots.size() - cut.whole;
    const Run<Lot> kept = runs.copy_of(exit == End::front ? lots.last(staying) : lots.first(staying));
    if (cut.splits) {
        kept.from(exit)[0].set(cut.rest);
        Walk(lots, exit)[cut.whole].set(cut.part);
    }
    if (kept.size > 0) runs.drop(run, opposite(exit), lots.size() - cut.leaving());
    return kept;
}

} // namespace tinprov::detail
