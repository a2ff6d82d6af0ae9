#pragma once

#include <cstddef>

namespace test {

/// Makes this call of `operator new` from now throw, where 1 is the next. Zero calls that off.
void fail_allocation(std::size_t number);

} // namespace test
