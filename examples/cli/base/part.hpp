#pragma once

#include <cstdint>
#include <tuple>

namespace cli {

/// One of `count`, from 0: a shard of the origins, or a process under mpirun.
struct Part {
    std::uint32_t index = 0;
    std::uint32_t count = 1;

    friend bool operator==(Part, Part) = default;
    static auto members(auto& self) { return std::tie(self.index, self.count); }
};

} // namespace cli
