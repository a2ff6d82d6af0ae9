// `Options` and `Role`, with the kernels that an option can name.
#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/kernels.hpp>
