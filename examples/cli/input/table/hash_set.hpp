#pragma once

#include <tinprov/names.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace cli {

/// A set of hashes that is mostly tiny and often cleared, as that of the rows at one time is.
class HashSet {
public:
    /// False if it was there.
    bool insert(std::uint64_t hash) {
        if (std::ranges::find(few_, hash) != few_.end()) return false;
        if (few_.size() < most_listed) {
            few_.push_back(hash);
            return true;
        }
        const std::size_t before = many_.size();
        return many_.intern(hash) == before;
    }

    void clear() {
        few_.clear();
        if (many_.size() > 0) many_ = {};
    }

    [[nodiscard]] std::size_t size() const { return few_.size() + many_.size(); }
    [[nodiscard]] std::size_t bytes() const { return 48 * size(); } // At most.

private:
    static constexpr std::size_t most_listed = 16;

    std::vector<std::uint64_t> few_;
    tinprov::Names<std::uint64_t> many_;
};

} // namespace cli
