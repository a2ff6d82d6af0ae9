#pragma once

#include "input/books/draft.hpp"
#include "input/table/rows.hpp"

#include <cstddef>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// A row with a quantity and one account at both ends, and the side of a transaction that it is on.
struct Leg {
    RowIndex row;
    bool is_input;
};

/// Whether the inputs are all of one asset, and the outputs all of one other.
[[nodiscard]] bool is_exchange(const Rows& rows, std::span<const Leg> legs);

/// Lists the rows of a draft as a network takes them: transfers, and transactions with their inputs first.
class FinalRows {
public:
    /// Whether a transaction's inputs were above its outputs (an excess) or below them (a shortfall), in any asset.
    struct Imbalance {
        bool has_excess = false;
        bool has_shortfall = false;
    };

    explicit FinalRows(Draft& draft);

    void add_transfer(RowIndex row) { add(row, {}); }

    /// The legs added from now on take the time of this line.
    void begin_transaction(RowIndex line);

    /// `legs` has at least one input and one output.
    void add_conversion(std::span<const Leg> legs);

    /// A transaction for each asset, in order of first sight. What the inputs leave over goes to the terminal `sink`.
    Imbalance add_by_asset(std::span<const Leg> legs, std::string_view sink);

    /// Leaves only these rows in the table, in a unit that is fine enough for the conversions.
    [[nodiscard]] std::vector<Stretch> finish();

private:
    void add(RowIndex row, Booking booking);
    void add_leg(RowIndex row, RowKind kind, bool continues);
    Wide add_side(std::span<const Leg> legs, RowKind kind, bool continues);
    void add_of_one_asset(std::span<const Leg> legs, std::string_view sink, Imbalance& imbalance);

    Draft* draft_;
    std::vector<RowIndex> order_;
    std::vector<std::pair<RowKind, bool>> kinds_; // And whether each continues. The table's stay as read until the end.
    Instant time_{};
    std::size_t legs_ = 0; // Since `begin_transaction`.
    int more_decimals_ = 0;
};

} // namespace cli
