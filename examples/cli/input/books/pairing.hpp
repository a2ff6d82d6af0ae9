#pragma once

#include "input/books/draft.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace cli {

/// Pairs outflows on one statement with inflows on another.
class Pairing {
public:
    /// Which lines may pair. One side leads. Each of its lines in turn takes the earliest unpaired line of the other
    /// side that has the same key, asset and amount, is on another account, and is at most `span` later, but not
    /// earlier.
    struct Rule {
        std::function<std::optional<std::uint64_t>(RowIndex line)> key; ///< None for a line that takes no part.
        Instant span{};
        bool outflows_lead = true;
    };

    explicit Pairing(const Draft& draft) : draft_(&draft), partners_(draft.rows().size(), no_partner) {}

    /// Returns the number of new pairs.
    std::size_t pair(const Rule& rule);

    void unpair(RowIndex line) {
        partners_[partners_[line]] = no_partner;
        partners_[line] = no_partner;
    }

    [[nodiscard]] bool is_paired(RowIndex line) const { return partners_[line] != no_partner; }
    [[nodiscard]] RowIndex partner(RowIndex line) const { return partners_[line]; }

private:
    static constexpr RowIndex no_partner = ~RowIndex{0};

    std::size_t pair_alike(std::span<const RowIndex> leaders, std::span<const RowIndex> followers, Instant span);

    const Draft* draft_;
    std::vector<RowIndex> partners_; // By row.
};

} // namespace cli
