#pragma once

#include <tinprov/detail/alerts/lot_watch.hpp>
#include <tinprov/detail/alerts/mixture_watch.hpp>
#include <tinprov/detail/recipes.hpp>

#include <type_traits>

namespace tinprov::detail {

/// Follows long buffers as they change, so that a question about one need not read it. It only caches, and must be the
/// one to apply each move.
template <class Store, Number Quantity>
using Watch = std::conditional_t<KeepsLots<Store>, LotWatch<Quantity>, MixtureWatch<Quantity>>;

} // namespace tinprov::detail
