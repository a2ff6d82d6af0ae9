#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/observation.hpp>
#include <tinprov/detail/posting.hpp>

#include <vector>

namespace tinprov::detail {

/// What a `Transactor` knows of the transaction that is under way. Each vector has an element for each leg.
template <Number Quantity, class Time, Number Amount, class Newborn>
struct LegScratch {
    Posting<Quantity> posting;
    std::vector<Quantity> balances; ///< Before a rehearsal.
    std::vector<Quantity> births;   ///< As a rehearsal has found them.
    std::vector<Newborn> newborns;  ///< Only where births have keys.
    LegObservations<Quantity, Time, Amount> observations;
};

} // namespace tinprov::detail
