#pragma once

#include <tinprov/detail/memory/search.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace tinprov::detail {

/// Finds the positions of an origin in a list, which may have it more than once.
template <class Position = std::size_t>
class OriginIndex {
public:
    struct Entry {
        Origin origin;
        Position position = 0;
    };

    explicit OriginIndex(std::span<const Origin> origins) {
        for (const Origin origin : origins) entries_.push_back({origin, static_cast<Position>(entries_.size())});
        std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) { return a.origin < b.origin; });
    }

    [[nodiscard]] std::span<const Entry> find(Origin origin) const {
        const std::size_t first =
            count_early(entries_.size(), [&](std::size_t i) { return entries_[i].origin < origin; });
        std::size_t end = first;
        while (end < entries_.size() && entries_[end].origin == origin) ++end;
        return {entries_.data() + first, end - first};
    }

private:
    std::vector<Entry> entries_;
};

} // namespace tinprov::detail
