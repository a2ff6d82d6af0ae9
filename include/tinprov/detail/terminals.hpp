#pragma once

#include <tinprov/origin.hpp>

#include <cstddef>
#include <vector>

namespace tinprov::detail {

/// The set of vertices that keep all that they receive.
class Terminals {
public:
    explicit Terminals(const std::vector<VertexId>& ids) {
        for (const VertexId v : ids) set(v, true);
    }

    void set(VertexId v, bool is_terminal) {
        if (is_terminal && v >= flags_.size()) flags_.resize(std::size_t{v} + 1);
        if (v < flags_.size()) flags_[v] = is_terminal;
    }

    /// The most bytes that `set` can add.
    [[nodiscard]] std::size_t growth(VertexId v, bool is_terminal) const {
        return is_terminal && v >= flags_.capacity() ? (std::size_t{v} / 4) + 8 : 0;
    }

    [[nodiscard]] bool contains(VertexId v) const { return v < flags_.size() && flags_[v]; }
    [[nodiscard]] std::size_t bytes() const { return flags_.capacity() / 8; }

    [[nodiscard]] std::vector<VertexId> ids() const {
        std::vector<VertexId> ids;
        for (VertexId v = 0; v < flags_.size(); ++v)
            if (flags_[v]) ids.push_back(v);
        return ids;
    }

private:
    std::vector<bool> flags_;
};

} // namespace tinprov::detail
