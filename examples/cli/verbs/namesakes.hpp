// Helpers for namesakes, which are vertices that share a name. Where assets are linked, an account has a vertex for
// each asset, and their quantities are never added. Transfers between statements wait at "twins", which are all called
// (in transit).
#pragma once

#include "analysis/analysis.hpp"
#include "engine/answers.hpp"
#include "input/network.hpp"

#include <concepts>
#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace cli {

/// The items by the asset of their vertices, in their order.
template <class Item>
[[nodiscard]] std::map<NameId, std::vector<Item>> by_asset(const Network& network, std::vector<Item> items,
                                                           std::invocable<const Item&> auto vertex_of) {
    std::map<NameId, std::vector<Item>> groups;
    if (!network.links_assets())
        groups[network.asset_id()] = std::move(items);
    else
        for (Item& item : items) groups[network.asset_of(std::invoke(vertex_of, item))].push_back(std::move(item));
    return groups;
}

/// An origin keeps its name through any asset, so its first vertex stands for all that have the name.
[[nodiscard]] inline Origin by_name(const Network& network, Origin origin) {
    return origin.kind == Origin::Kind::vertex ? Origin::vertex(network.first_namesake(origin.id)) : origin;
}

/// With one share for each name, in the order in which they first come.
[[nodiscard]] inline Shares by_name(const Network& network, Shares shares) {
    if (!network.links_assets()) return shares;
    Shares merged;
    std::map<Origin, std::size_t> places;
    for (const auto& [origin, quantity] : shares) {
        const auto [place, is_new] = places.try_emplace(by_name(network, origin), merged.size());
        if (is_new) merged.push_back({place->first, {}});
        merged[place->second].quantity += quantity;
    }
    return merged;
}

/// As `Engines::spreads`, but what has gone from one twin to the next is received once.
[[nodiscard]] inline std::vector<Spread> spreads_of(const Analysis& analysis, std::size_t engine,
                                                    std::span<const Origin> origins, Aspect aspect) {
    const Network& network = analysis.network();
    std::vector<Spread> spreads = analysis.engines().spreads(engine, origins, aspect);
    if (aspect == Aspect::received)
        for (Spread& spread : spreads)
            std::erase_if(spread.places, [&](const Placed& place) { return network.is_turning(place.vertex); });
    return spreads;
}

/// With one stop for a transfer in transit, which may have waited at two twins.
[[nodiscard]] inline Path without_twins(const Network& network, const Path& path) {
    Path plain{{network.first_twin(path.vertices.front())}, {}};
    for (std::size_t i = 1; i < path.vertices.size(); ++i) {
        if (network.are_twins(path.vertices[i - 1], path.vertices[i])) continue;
        plain.vertices.push_back(network.first_twin(path.vertices[i]));
        plain.times.push_back(path.times[i - 1]);
    }
    return plain;
}

} // namespace cli
