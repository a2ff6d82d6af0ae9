#pragma once

#include <tinprov/origin.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace tinprov::detail {

/// The set of vertices that keep all that they receive.
class Terminals {
public:
    explicit Terminals(const std::vector<VertexId>& ids) {
        for (const VertexId v : ids) set(v, true);
    }

    void set(VertexId v, bool is_terminal) {
        if (contains(v) == is_terminal) return;
        if (v / word_bits >= words_.size()) words_.resize((v / word_bits) + 1);
        words_[v / word_bits] ^= 1U << (v % word_bits);
    }

    /// The most bytes that `set` can add.
    [[nodiscard]] std::size_t growth(VertexId v, bool is_terminal) const {
        return is_terminal && v / word_bits >= words_.capacity() ? (std::size_t{v} / 4) + 8 : 0;
    }

    [[nodiscard]] bool contains(VertexId v) const {
        return v / word_bits < words_.size() && ((words_[v / word_bits] >> (v % word_bits)) & 1U) != 0;
    }
    [[nodiscard]] std::size_t bytes() const { return words_.capacity() * sizeof(std::uint32_t); }

    [[nodiscard]] std::vector<VertexId> ids() const {
        std::vector<VertexId> ids;
        for (VertexId v = 0; v < words_.size() * word_bits; ++v)
            if (contains(v)) ids.push_back(v);
        return ids;
    }

private:
    static constexpr std::uint32_t word_bits = 32;

    std::vector<std::uint32_t> words_; // A bit for each vertex.
};

} // namespace tinprov::detail
