#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/names.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

[[nodiscard]] inline std::vector<VertexId> distinct(std::vector<VertexId> vertices) {
    std::ranges::sort(vertices);
    vertices.erase(std::ranges::unique(vertices).begin(), vertices.end());
    return vertices;
}

/// Who has sent to another vertex: a set of edges, each linked to the one before it into the same vertex.
///
/// A transaction with many legs on both sides would have too many edges. Its inputs are kept once, as a *crowd*.
class Neighbours {
public:
    void add(VertexId source, VertexId destination) {
        if (source == destination) return;
        const std::uint32_t id = edges_.intern(edge(source, destination));
        if (id < earlier_.size()) return;
        if (destination >= lists_.size()) lists_.resize(std::size_t{destination} + 1);
        earlier_.push_back(lists_[destination].last);
        lists_[destination] = {id, lists_[destination].size + 1};
    }

    /// Each source is a neighbour of each destination. Both are in order, with no repeats.
    void add_all(std::vector<VertexId> sources, std::span<const VertexId> destinations) {
        constexpr std::size_t few = 4;
        if (std::min(sources.size(), destinations.size()) > few) {
            crowds_.push_back(std::move(sources));
            crowd_bytes_ += bytes_of(crowds_.back());
            for (const VertexId v : destinations) join(v, crowds_.size() - 1);
            return;
        }
        for (const VertexId destination : destinations)
            for (const VertexId source : sources) add(source, destination);
    }

    /// Whether the origin with this label has sent to `v`.
    [[nodiscard]] bool contains(VertexId v, Label label) const {
        if (label == unknown_label || id_of(label) == v) return false;
        const auto is_in = [&](std::size_t crowd) { return std::ranges::binary_search(crowds_[crowd], id_of(label)); };
        return edges_.find(edge(id_of(label), v)) || std::ranges::any_of(crowds_of(v).crowds, is_in);
    }

    /// The number of neighbours of `v`. One that is in several crowds counts once for each.
    [[nodiscard]] std::size_t count(VertexId v) const { return edges_into(v) + crowds_of(v).members; }

    /// Visits at least the `count` newest neighbours, and at most twice as many.
    void for_each_newest(VertexId v, std::size_t count, std::invocable<Label> auto visit) const {
        std::size_t left = std::min(count, edges_into(v));
        for (std::uint32_t id = left == 0 ? 0 : lists_[v].last; left > 0; id = earlier_[id], --left)
            visit(named_label(static_cast<VertexId>(edges_.name(id) >> 32U)));
        const std::vector<std::size_t>& crowds = crowds_of(v).crowds;
        for (auto crowd = crowds.rbegin(); crowd != crowds.rend() && crowds_[*crowd].size() <= count; ++crowd) {
            for (const VertexId source : crowds_[*crowd]) visit(named_label(source));
            count -= crowds_[*crowd].size();
        }
    }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const {
        return (edges_.size() * 40) + (lists_.capacity() * sizeof(List)) + crowd_bytes_;
    }

    void save(auto& out) const {
        out.write(edges_.size());
        for (std::uint32_t id = 0; id < edges_.size(); ++id)
            out.write(static_cast<VertexId>(edges_.name(id) >> 32U), static_cast<VertexId>(edges_.name(id)));
        out.write(crowds_, joined_.size());
        for (const auto& [v, joined] : joined_) out.write(v, joined.crowds);
    }

    void load(auto& in, std::size_t vertices) {
        for (std::size_t count = in.count(); count > 0; --count) {
            const VertexId source = in.below(vertices);
            add(source, in.below(vertices));
        }
        if (in.version() < 2) return;
        in.read_into(crowds_);
        for (const std::vector<VertexId>& crowd : crowds_) {
            in.verify(!crowd.empty() && std::ranges::is_sorted(crowd) && crowd.back() < vertices);
            crowd_bytes_ += bytes_of(crowd);
        }
        for (std::size_t count = in.count(); count > 0; --count) {
            const VertexId v = in.below(vertices);
            for (std::size_t crowds = in.count(); crowds > 0; --crowds) join(v, in.below(crowds_.size()));
        }
    }

private:
    struct List {
        std::uint32_t last = 0;
        std::uint32_t size = 0;
    };

    /// The crowds that have paid one vertex.
    struct Joined {
        std::vector<std::size_t> crowds;
        std::size_t members = 0;
    };

    [[nodiscard]] std::size_t edges_into(VertexId v) const { return v < lists_.size() ? lists_[v].size : 0; }

    [[nodiscard]] const Joined& crowds_of(VertexId v) const {
        const auto found = joined_.find(v);
        return found == joined_.end() ? none_ : found->second;
    }

    void join(VertexId v, std::size_t crowd) {
        Joined& joined = joined_[v];
        crowd_bytes_ += joined.crowds.empty() ? 96U : 16U;
        joined.crowds.push_back(crowd);
        joined.members += crowds_[crowd].size();
    }

    static std::uint64_t edge(VertexId source, VertexId destination) {
        return (std::uint64_t{source} << 32U) | destination;
    }

    Names<std::uint64_t> edges_;
    std::vector<std::uint32_t> earlier_; // By edge.
    std::vector<List> lists_;            // By destination.
    std::vector<std::vector<VertexId>> crowds_;
    std::map<VertexId, Joined> joined_;
    Joined none_;
    std::size_t crowd_bytes_ = 0;
};

} // namespace tinprov::detail
