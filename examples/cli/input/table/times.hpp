#pragma once

#include "base/instant.hpp"
#include "input/table/column.hpp"

#include <tuple>

namespace cli {

/// A column of instants. Fractions take room only once there is one.
class Times {
public:
    [[nodiscard]] std::size_t size() const { return wholes_.size(); }
    [[nodiscard]] bool has_fractions() const { return fractions_.size() > 0; }
    [[nodiscard, gnu::always_inline]] Instant operator[](std::size_t row) const {
        return {wholes_[row], has_fractions() ? fractions_[row] : 0};
    }

    void push_back(Instant time) {
        if (time.fraction != 0 || has_fractions()) {
            fractions_.resize(size());
            fractions_.push_back(time.fraction);
        }
        wholes_.push_back(time.whole);
    }

    /// To the time of another row.
    void set(std::size_t row, Instant time) {
        wholes_[row] = time.whole;
        if (has_fractions()) fractions_[row] = time.fraction;
    }

    void shift(std::size_t row, std::int64_t seconds) { wholes_[row] += seconds; }

    void copy_row(std::size_t from, std::size_t to) {
        wholes_.copy_row(from, to);
        fractions_.copy_row(from, to);
    }

    void append_copy(std::size_t row) {
        wholes_.append_copy(row);
        fractions_.append_copy(row);
    }

    void reorder(std::span<const RowIndex> order) {
        wholes_.reorder(order);
        fractions_.reorder(order);
    }

    void discard(RowRange range) {
        wholes_.discard(range);
        fractions_.discard(range);
    }

    static auto parts(auto& self) { return std::tie(self.wholes_, self.fractions_); }

private:
    Column<std::int64_t> wholes_;
    Column<std::uint64_t> fractions_;
};

} // namespace cli
