#pragma once

#include <tinprov/detail/observers/lot_watch.hpp>
#include <tinprov/detail/observers/mixture_watch.hpp>
#include <tinprov/detail/store.hpp>

#include <type_traits>

namespace tinprov::detail {

/// Follows long buffers as they change, so that a question about one need not read it. It only caches, and must be
/// told of every interaction.
template <class Store, Number Quantity>
using Watch = std::conditional_t<KeepsLots<Store>, LotWatch<Quantity>, MixtureWatch<Quantity>>;

} // namespace tinprov::detail
