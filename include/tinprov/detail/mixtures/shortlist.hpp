#pragma once

#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Integers compare faster than doubles. The least and the greatest are kept for candidates that are out and in.
using Score = std::uint64_t;

/// It keeps the order of all numbers but NaN.
[[nodiscard]] inline Score score_of(double number) {
    constexpr Score sign = Score{1} << 63U;
    const auto bits = std::bit_cast<Score>(number + 0.0); // Makes -0 equal to 0.
    return bits < sign ? bits + sign : ~bits;
}

/// A score, and how many are greater and equal.
struct Bar {
    Score score;
    std::size_t above;
    std::size_t level;
};

/// The value that has `rank` others before it in falling order. Both spans, of one size, are overwritten.
///
/// It is a quickselect whose partition has no branch: on short lists, `std::nth_element` spends most of its time on
/// mispredictions. That takes over if the pivots keep being poor.
[[nodiscard]] inline Bar bar_at_rank(std::span<Score> values, std::span<Score> scratch, std::size_t rank) {
    std::size_t passed = 0; // Greater than all that are left.
    for (int round = 0;; ++round) {
        if (round == 16) [[unlikely]]
            std::ranges::nth_element(values, values.begin() + static_cast<std::ptrdiff_t>(rank), std::greater{});
        const Score a = values.front();
        const Score b = values.back();
        const Score median = std::max(std::min(a, b), std::min(std::max(a, b), values[values.size() / 2]));
        const Score pivot = round == 16 ? values[rank] : median;
        std::size_t above = 0;
        std::size_t below = 0;
        for (const Score value : values) {
            scratch[above] = value;
            values[below] = value;
            above += static_cast<std::size_t>(value > pivot);
            below += static_cast<std::size_t>(pivot > value);
        }
        if (rank < above) {
            scratch = std::exchange(values, scratch.first(above));
        } else if (const std::size_t through = values.size() - below; rank >= through) {
            rank -= through;
            passed += through;
            values = values.first(below);
        } else {
            return {pivot, passed + above, through - above};
        }
    }
}

/// Chooses the best of some candidates by one score after another: each decides among those that the last left tied.
class Shortlist {
public:
    static constexpr Score out = 0;
    static constexpr Score in = std::numeric_limits<Score>::max();

    [[nodiscard]] std::size_t bytes() const { return bytes_of(room_); }
    [[nodiscard]] static std::size_t growth(std::size_t count) { return 6 * count * sizeof(Score); }

    /// `places` is positive, and no more than the candidates whose score is not `out`.
    void begin(std::size_t count, std::size_t places, std::invocable<std::size_t> auto score) {
        if (room_.size() < 3 * count) room_.resize(3 * count);
        count_ = count;
        places_ = places;
        Score* const scores = room_.data();
        for (std::size_t i = 0; i < count; ++i) scores[i] = scores[count + i] = score(i);
        set_bar(count);
    }

    void break_ties_by(std::invocable<std::size_t> auto score) {
        if (bar_.above + bar_.level == places_) return;
        Score* const scores = room_.data();
        std::size_t tied = 0;
        for (std::size_t i = 0; i < count_; ++i) {
            if (scores[i] == bar_.score)
                scores[i] = scores[count_ + tied++] = score(i);
            else
                scores[i] = scores[i] > bar_.score ? in : out;
        }
        places_ -= bar_.above;
        set_bar(tied);
    }

    /// Whether a candidate has a place, once there is no tie.
    [[nodiscard]] auto chosen() const {
        return [scores = room_.data(), least = bar_.score](std::size_t i) { return scores[i] >= least; };
    }

private:
    void set_bar(std::size_t tied) {
        bar_ = bar_at_rank({room_.data() + count_, tied}, {room_.data() + (2 * count_), tied}, places_ - 1);
    }

    std::vector<Score> room_; // The scores, and twice as much for selecting.
    std::size_t count_ = 0;
    std::size_t places_ = 0; // For those that are tied.
    Bar bar_{};
};

} // namespace tinprov::detail
