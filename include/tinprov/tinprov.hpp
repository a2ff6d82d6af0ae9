// The whole library.
#pragma once

#include <tinprov/alerts.hpp>
#include <tinprov/checkpoint.hpp>
#include <tinprov/flows.hpp>
#include <tinprov/history.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/kernels.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/names.hpp>
#include <tinprov/options.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>
#include <tinprov/tracker.hpp>
#include <tinprov/version.hpp>
