// `Tracker`, under every policy.
#pragma once

#include <tinprov/balances.hpp>
#include <tinprov/lots.hpp>
#include <tinprov/options.hpp>
#include <tinprov/proportional.hpp>
