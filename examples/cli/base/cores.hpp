#pragma once

#include <sched.h>

#include <cstddef>
#include <thread>

namespace cli {

/// The number of cores on which this process may run, or 0 if the system does not tell.
[[nodiscard]] inline std::size_t usable_cores() {
#ifdef __linux__
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return static_cast<std::size_t>(CPU_COUNT(&allowed));
#endif
    return std::thread::hardware_concurrency();
}

} // namespace cli
