// Synthetic streams with the sizes of the paper's five data sets, and traffic of their kinds.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace bench {

struct Row {
    std::uint32_t source;
    std::uint32_t destination;
    std::int64_t time;
    double quantity;
};

struct Network {
    std::string_view name;
    std::uint32_t vertices;
    std::size_t interactions;
    bool is_large; ///< In vertices. Only those keep their proportions when scaled, and take part in the scope
                   ///< experiments.
    std::vector<Row> (*generate)(const Network&);

    [[nodiscard]] Network scaled(double scale) const;
};

/// Bitcoin, CTU, Prosper, Flights and Taxis. Each gives the same stream every time.
[[nodiscard]] std::array<Network, 5> paper_networks();

} // namespace bench
