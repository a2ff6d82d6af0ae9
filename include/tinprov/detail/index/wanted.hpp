#pragma once

#include <tinprov/detail/index/places.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <vector>

namespace tinprov::detail::indexing {

/// The parts of one vertex's queue that some holders will have in the end, as time runs backwards.
///
/// A *depth* is measured from the newest end. An arrival, when undone, takes the least depths, and a payment, when
/// undone, puts back depths beyond all others. So the pieces are a queue too, and never longer than the balance.
template <ExactNumber Q>
class Wanted {
public:
    [[nodiscard]] bool empty() const { return first_ == pieces_.size(); }

    /// `depths` lie beyond those that it has.
    void add(const Stretch<Q>& depths, VertexId holder) {
        append(excess(depths.low, depth_), nobody);
        append(depths.size(), holder);
        depth_ = depths.high;
    }

    /// Removes the depths below `quantity`, and tells `use` which of them each holder wants. The others move up.
    void take(const Q& quantity, std::invocable<Stretch<Q>, VertexId> auto use) {
        for (Q done{}; done < quantity && !empty();) {
            Piece& piece = pieces_[first_];
            const Stretch<Q> depths{done, plus(done, std::min(piece.size, excess(quantity, done)))};
            if (piece.holder != nobody) use(depths, piece.holder);
            piece.size = excess(piece.size, depths.size());
            if (piece.size == Q{}) ++first_;
            done = depths.high;
        }
        depth_ = excess(depth_, quantity);
        if (2 * first_ < pieces_.size()) return;
        pieces_.erase(pieces_.begin(), pieces_.begin() + static_cast<std::ptrdiff_t>(first_));
        first_ = 0;
    }

private:
    static constexpr VertexId nobody = std::numeric_limits<VertexId>::max(); // No vertex that holds anything has it.

    struct Piece {
        Q size;
        VertexId holder;
    };

    void append(const Q& size, VertexId holder) {
        if (size == Q{}) return;
        if (!empty() && pieces_.back().holder == holder)
            pieces_.back().size = plus(pieces_.back().size, size);
        else
            pieces_.push_back({size, holder});
    }

    std::vector<Piece> pieces_; // From `first_` on, the shallowest first.
    std::size_t first_ = 0;
    Q depth_{}; // Where the last piece ends.
};

} // namespace tinprov::detail::indexing
