// Synthetic streams with the traffic of the paper's five data sets, and a peel chain. Quantities are whole numbers, so
// every lot policy has one exact answer in doubles. No row is a self-transfer.
#pragma once

#include "../networks.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace yardstick {

using bench::Row;

struct Stream {
    std::uint32_t vertices = 0;
    std::vector<Row> rows;

    void add(std::uint32_t source, std::uint32_t destination, double quantity) {
        if (source == destination || quantity <= 0) return;
        rows.push_back({source, destination, static_cast<std::int64_t>(rows.size()), quantity});
        vertices = std::max({vertices, source + 1, destination + 1});
    }
};

/// `name` is bitcoin, ctu, prosper, flights, taxis or peel. Scale 1 gives the paper's number of interactions.
[[nodiscard]] Stream generate(const std::string& name, double scale, std::uint64_t seed);

/// The traffic of flights among any number of zones. Scale 1 gives a million interactions.
[[nodiscard]] Stream generate_transport(std::uint32_t zones, double scale, std::uint64_t seed);

/// From lines of "source destination quantity", in order of time and with ids from 0.
[[nodiscard]] Stream read_stream(const std::string& path);

} // namespace yardstick
