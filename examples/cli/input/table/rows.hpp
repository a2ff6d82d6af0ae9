#pragma once

#include "input/table/amounts.hpp"
#include "input/table/booking.hpp"
#include "input/table/column.hpp"
#include "input/table/lexicon.hpp"
#include "input/table/texts.hpp"
#include "input/table/times.hpp"

#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

namespace cli {

struct Ends {
    std::uint32_t source;
    std::uint32_t destination;

    friend bool operator==(Ends, Ends) = default;
};

/// One asset's rows: those from `first` with a quantity, and from `zeros` to `end` those of none.
struct Stretch {
    std::size_t first = 0;
    std::size_t zeros = 0;
    std::size_t end = 0;

    static auto members(auto& self) { return std::tie(self.first, self.zeros, self.end); }
};

/// Where a row stands: the file's index, and the line.
struct Place {
    std::size_t file;
    std::size_t line;
};

/// The rows of all files, column by column: 24 bytes each, unless they need more digits or optional columns.
struct Rows {
    static constexpr std::uint32_t fee_tag = ~std::uint32_t{0};
    static constexpr std::size_t bytes_an_asset = 256; ///< For its stretch, and what `AssetGuard` remembers.

    Lexicon names;
    Column<Ends> ends; ///< Ids of names, until a `NetworkBuilder` turns its stretch into vertices.

    Lexicon assets; // It also keeps the two above, which another thread fills, a cache line from those below.
    Times times;
    Amounts amounts;
    Column<NameId> asset_of; ///< Empty without assets.
    std::vector<Times> tie_breaks;
    Column<std::uint64_t> digests; ///< Of the fields that tell rows apart, beyond those above, if there are any.
    Column<std::uint32_t> tags;    ///< With marks or fees: a mark's number from 1, `fee_tag`, or 0.
    Column<Place> places;          ///< If a record or a message may have to cite a row.
    Texts shown;
    Column<Booking> bookings; ///< Empty if all rows are plain transfers.
    Lexicon transactions;     ///< Their ids, each one below its number in a `Booking`.
    bool has_moved_rows = false;

    static auto parts(auto& self) {
        return std::tie(self.names, self.ends, self.assets, self.times, self.amounts, self.asset_of, self.tie_breaks,
                        self.digests, self.tags, self.places, self.shown, self.bookings, self.transactions);
    }

    [[nodiscard]] std::size_t size() const { return times.size(); }

    [[nodiscard]] NameId asset(std::size_t row) const { return asset_of.size() > 0 ? asset_of[row] : 0; }
    [[nodiscard]] bool is_fee(std::size_t row) const { return row < tags.size() && tags[row] == fee_tag; }

    /// Those in use, without the names of vertices.
    [[nodiscard]] std::size_t bytes() const {
        const std::size_t words = 2 + (times.has_fractions() ? 1 : 0) + amounts.words().size() + tie_breaks.size();
        return (8 * ((words * size()) + digests.size())) + (4 * (asset_of.size() + tags.size())) +
               (sizeof(Place) * places.size()) + shown.bytes() + assets.bytes() + (assets.size() * bytes_an_asset) +
               (sizeof(Booking) * bookings.size()) + transactions.bytes();
    }

    /// Keeps the names, the assets and the unit.
    void clear() {
        ends = {};
        times = {};
        amounts.clear();
        asset_of = {};
        digests = {};
        tags = {};
        places = {};
        shown = {};
        bookings = {};
    }

    /// Lets the system have the memory of these rows, which must not be read again.
    void discard(RowRange range) {
        ends.discard(range);
        digests.discard(range);
        times.discard(range);
        amounts.discard(range);
    }

    /// Adds a copy of a row, in every column that is in use.
    void append_copy(std::size_t row) {
        times.append_copy(row);
        amounts.append_copy(row);
        ends.append_copy(row);
        asset_of.append_copy(row);
        for (Times& tie_break : tie_breaks) tie_break.append_copy(row);
        digests.append_copy(row);
        tags.append_copy(row);
        places.append_copy(row);
        shown.append_copy(row);
        bookings.append_copy(row);
    }

    /// Row i becomes what row `order[i]` was. Each thread takes a column at a time, and has it twice meanwhile.
    void reorder(std::span<const RowIndex> order, std::size_t threads = 1);

    /// Once they are sorted.
    void copy_row(std::size_t from, std::size_t to) {
        has_moved_rows = true;
        times.copy_row(from, to);
        amounts.copy_row(from, to);
        ends.copy_row(from, to);
        asset_of.copy_row(from, to);
        digests.copy_row(from, to);
        tags.copy_row(from, to);
        places.copy_row(from, to);
        shown.copy_row(from, to);
        bookings.copy_row(from, to);
    }
};

} // namespace cli
