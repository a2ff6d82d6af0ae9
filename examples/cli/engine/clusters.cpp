#include "engine/clusters.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/table_reader.hpp"

#include <fmt/format.h>

std::string cli::cluster_name(std::uint32_t group) { return fmt::format("cluster {}", group + 1); }

std::optional<std::uint32_t> cli::cluster_named(std::string_view name) {
    const std::size_t number = take(name, "cluster ") ? as_position(name).value_or(0) : 0;
    return number == 0 ? std::nullopt : std::optional(static_cast<std::uint32_t>(number - 1));
}

#ifdef TINPROV_HAS_METIS
#include <tinprov/names.hpp>

#include <metis.h>

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

namespace cli {
namespace {

/// An undirected graph in METIS's compressed rows. An edge weighs the number of its interactions.
struct Graph {
    std::vector<idx_t> starts;
    std::vector<idx_t> neighbours;
    std::vector<idx_t> weights;
};

Graph graph_of(const Network& rows, std::size_t count, std::size_t vertices) {
    if (count > std::numeric_limits<idx_t>::max() / 2)
        throw InputError("--clusters: too many rows for METIS; use --groups");
    std::vector<std::pair<VertexId, VertexId>> arcs;
    arcs.reserve(2 * count);
    const auto link = [&](VertexId a, VertexId b) {
        if (a == b) return;
        arcs.emplace_back(a, b);
        arcs.emplace_back(b, a);
    };
    for (std::size_t first = 0, end = 0; first < count; first = end) {
        end = rows.legs_at(first).end;
        if (!is_leg(rows.kind(first))) link(rows[first].source, rows[first].destination);
        for (std::size_t i = first + 1; i < end; ++i) link(rows[first].account(), rows[i].account()); // Not all pairs.
    }
    std::ranges::sort(arcs);

    Graph graph{std::vector<idx_t>(vertices + 1), {}, {}};
    for (std::size_t i = 0; i < arcs.size(); ++i) {
        if (i == 0 || arcs[i] != arcs[i - 1]) {
            ++graph.starts[arcs[i].first + 1];
            graph.neighbours.push_back(static_cast<idx_t>(arcs[i].second));
            graph.weights.push_back(0);
        }
        ++graph.weights.back();
    }
    std::partial_sum(graph.starts.begin(), graph.starts.end(), graph.starts.begin());
    return graph;
}

std::vector<idx_t> partition(Graph graph, std::size_t count) {
    std::vector<idx_t> parts(graph.starts.size() - 1);
    auto vertices = static_cast<idx_t>(parts.size());
    auto wanted = static_cast<idx_t>(count);
    idx_t constraints = 1;
    idx_t cut = 0;
    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_SEED] = 1;
    // The k-way method cuts less, but leaves parts empty when each would have only a few vertices.
    const auto method = parts.size() < 100 * count ? METIS_PartGraphRecursive : METIS_PartGraphKway;
    if (method(&vertices, &constraints, graph.starts.data(), graph.neighbours.data(), nullptr, nullptr,
               graph.weights.data(), &wanted, nullptr, nullptr, options.data(), &cut, parts.data()) != METIS_OK)
        throw InputError("--clusters: METIS failed to partition the network; use --groups");
    return parts;
}

} // namespace

std::vector<std::uint32_t> find_clusters(const Network& network, std::size_t rows, std::size_t count) {
    const std::size_t vertices = network.vertices_in(0, rows);
    if (vertices > 0 && count > vertices && !network.asset())
        throw InputError(fmt::format("--clusters {} is more than the {} to be grouped", count,
                                     counted(vertices, "vertex", "vertices")));
    count = std::min(count, vertices);
    const std::vector<idx_t> parts =
        count <= 1 ? std::vector<idx_t>(vertices) : partition(graph_of(network, rows, vertices), count);
    std::vector<std::uint32_t> groups;
    groups.reserve(parts.size());
    tinprov::Names<idx_t> numbers;
    for (const idx_t part : parts) groups.push_back(numbers.intern(part));
    return groups;
}

} // namespace cli
#else
std::vector<std::uint32_t> cli::find_clusters(const Network& /*network*/, std::size_t /*rows*/, std::size_t /*count*/) {
    throw UsageError("--clusters needs METIS, and this build has none; install it (libmetis-dev) and build again");
}
#endif
