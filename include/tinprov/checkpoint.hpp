// Saves a `Tracker`, `History`, `Named`, `Names`, `Alerts` or `Flows`, a tuple of a tracker and its observers, or any
// value with a `Codec`, and loads it again.
#pragma once

#include <tinprov/common/checkpoint.hpp>
#include <tinprov/detail/checkpoint/archives.hpp>
#include <tinprov/kernels.hpp>
