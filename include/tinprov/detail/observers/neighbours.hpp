#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/names.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace tinprov::detail {

/// Who has sent to whom: a set of edges, each linked to the one before it into the same vertex.
class Neighbours {
public:
    void add(VertexId source, VertexId destination) {
        const std::uint32_t id = edges_.intern(edge(source, destination));
        if (id < earlier_.size()) return;
        if (destination >= lists_.size()) lists_.resize(std::size_t{destination} + 1);
        earlier_.push_back(lists_[destination].last);
        lists_[destination] = {id, lists_[destination].size + 1};
    }

    /// Whether the origin with this label has sent to `v`.
    [[nodiscard]] bool contains(VertexId v, Label label) const {
        return label != unknown_label && edges_.find(edge(id_of(label), v)).has_value();
    }

    [[nodiscard]] std::size_t count(VertexId v) const { return v < lists_.size() ? lists_[v].size : 0; }

    /// Visits the `count` newest neighbours of a vertex that has at least so many.
    void for_each_newest(VertexId v, std::size_t count, std::invocable<Label> auto visit) const {
        for (std::uint32_t id = count == 0 ? 0 : lists_[v].last; count > 0; id = earlier_[id], --count)
            visit(named_label(static_cast<VertexId>(edges_.name(id) >> 32U)));
    }

    /// An estimate.
    [[nodiscard]] std::size_t bytes() const { return (edges_.size() * 40) + (lists_.capacity() * sizeof(List)); }

    void save(auto& out) const {
        out.write(edges_.size());
        for (std::uint32_t id = 0; id < edges_.size(); ++id)
            out.write(static_cast<VertexId>(edges_.name(id) >> 32U), static_cast<VertexId>(edges_.name(id)));
    }

    void load(auto& in, std::size_t vertices) {
        for (std::size_t count = in.count(); count > 0; --count) {
            const VertexId source = in.below(vertices);
            add(source, in.below(vertices));
        }
    }

private:
    struct List {
        std::uint32_t last = 0;
        std::uint32_t size = 0;
    };

    static std::uint64_t edge(VertexId source, VertexId destination) {
        return (std::uint64_t{source} << 32U) | destination;
    }

    Names<std::uint64_t> edges_;
    std::vector<std::uint32_t> earlier_; // By edge.
    std::vector<List> lists_;            // By destination.
};

} // namespace tinprov::detail
