// The library's answers, in the program's one type of amount.
#pragma once

#include "base/amount.hpp"
#include "base/instant.hpp"

#include <tinprov/algorithm/rank.hpp>
#include <tinprov/algorithm/trace.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>

#include <cstddef>
#include <functional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace cli {

using tinprov::Origin;
using tinprov::VertexId;
using Share = tinprov::Share<Amount>;
using Shares = std::vector<Share>;
using Account = tinprov::Account<Wide>;
using Traced = tinprov::Traced<Amount>;
using Rank = tinprov::Rank<Wide, Amount>;
using Carried = tinprov::Carried<Amount, Instant>;
using Path = tinprov::Path<Instant>;

/// The limit that every tracker, index and arrival graph of the program is given.
inline constexpr std::size_t vertex_limit = std::size_t{1} << 30U;

/// An amount at a vertex, or on the edge from `source` to it.
struct Placed {
    VertexId vertex = 0;
    Amount quantity;
    VertexId source = 0;

    static auto members(auto& self) { return std::tie(self.vertex, self.quantity, self.source); }
};

/// Where one origin's quantity is or has been.
struct Spread {
    std::vector<Placed> places;
    double whole = 0; ///< Of the origin.

    static auto members(auto& self) { return std::tie(self.places, self.whole); }
};

/// A vertex's lots. Together their paths can be far larger than the tracker, so each is built when it is asked for.
struct Lots {
    Shares shares;
    std::function<Path(std::size_t index)> path;
};

/// How much of an origin came to a vertex in so many hops.
struct Exposure {
    VertexId vertex = 0;
    std::size_t hops = 0;
    Share share;
};

struct Alert {
    Instant time{};
    VertexId vertex = 0;
    Wide balance;
    std::size_t origins = 0;
    Shares top;
    Amount unknown;
};

/// Lines for --stats, as names and values.
using Statistics = std::vector<std::pair<std::string, std::string>>;

} // namespace cli
