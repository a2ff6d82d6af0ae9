#pragma once

#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/mixtures/weights.hpp>
#include <tinprov/detail/sorted_runs.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The value that has `rank` others before it in falling order. Both spans, of one size, are overwritten.
///
/// It is a quickselect whose partition has no branch: on short lists, `std::nth_element` spends most of its time on
/// mispredictions. That takes over if the pivots keep being poor.
[[nodiscard]] inline double value_at_rank(std::span<double> values, std::span<double> scratch, std::size_t rank) {
    for (int round = 0; round < 16; ++round) {
        const double a = values.front();
        const double b = values.back();
        const double pivot = std::max(std::min(a, b), std::min(std::max(a, b), values[values.size() / 2]));
        std::size_t above = 0;
        std::size_t below = 0;
        for (const double value : values) {
            scratch[above] = value;
            values[below] = value;
            above += static_cast<std::size_t>(value > pivot);
            below += static_cast<std::size_t>(pivot > value);
        }
        if (rank < above) {
            scratch = std::exchange(values, scratch.first(above));
        } else if (rank >= values.size() - below) {
            rank -= values.size() - below;
            values = values.first(below);
        } else {
            return pivot;
        }
    }
    std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(rank), std::greater{});
    return values[rank];
}

/// Chooses the best cells of a list, by one score after another: each decides among those that the last left tied.
class Shortlist {
public:
    [[nodiscard]] std::size_t bytes() const { return bytes_of(chosen_) + bytes_of(tied_) + bytes_of(scores_); }
    [[nodiscard]] static std::size_t growth(std::size_t cells) { return 2 * cells * (5 + (3 * sizeof(double))); }

    /// `places` is positive, and no more than the cells that are not excluded.
    void begin(std::span<const Cell> cells, std::size_t places) {
        cells_ = cells;
        places_ = places;
        chosen_.assign(cells.size(), 0);
        tied_.resize(cells.size());
        std::iota(tied_.begin(), tied_.end(), 0U);
        if (scores_.size() < 3 * cells.size()) scores_.resize(3 * cells.size());
    }

    /// At most once, before any judging.
    void exclude(Column column) {
        const std::size_t index = count_below(cells_, column);
        if (index == cells_.size() || cells_[index].tag != column) return;
        tied_[index] = tied_.back();
        tied_.pop_back();
    }

    void judge_by(std::invocable<const Cell&> auto score) {
        const std::size_t count = tied_.size();
        if (count == places_) return;
        const std::span<double> scores(scores_);
        for (std::size_t i = 0; i < count; ++i) scores[i] = scores[count + i] = score(cells_[tied_[i]]);
        const double least = value_at_rank(scores.subspan(count, count), scores.subspan(2 * count, count), places_ - 1);

        const std::span<std::uint32_t> tied(tied_);
        const std::span<std::uint8_t> chosen(chosen_);
        std::size_t placed = 0;
        std::size_t still_tied = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const bool is_above = scores[i] > least;
            chosen[tied[i]] = static_cast<std::uint8_t>(is_above);
            placed += static_cast<std::size_t>(is_above);
            tied[still_tied] = tied[i];
            still_tied += static_cast<std::size_t>(scores[i] >= least) - static_cast<std::size_t>(is_above);
        }
        places_ -= placed;
        tied_.resize(still_tied);
    }

    /// For each cell, 1 if it has a place and else 0. The scores must have left no more tied than there are places.
    [[nodiscard]] std::span<const std::uint8_t> chosen() {
        for (const std::uint32_t index : tied_) chosen_[index] = 1;
        return chosen_;
    }

private:
    std::span<const Cell> cells_;
    std::size_t places_ = 0; // Still open.
    std::vector<std::uint8_t> chosen_;
    std::vector<std::uint32_t> tied_; // Indexes of the cells that are neither chosen nor out.
    std::vector<double> scores_;
};

} // namespace tinprov::detail
