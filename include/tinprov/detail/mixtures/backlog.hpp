#pragma once

#include <tinprov/common/kernels.hpp>
#include <tinprov/detail/access.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <thread>
#include <vector>

namespace tinprov::detail {

/// One change to the columns from `first` to `end` of a row of weights.
struct RowStep {
    enum class Kind : std::uint8_t { add_row, add_weight, copy, scale };

    Kind kind;
    std::size_t first;
    std::size_t end;
    double* into;
    const double* from = nullptr;
    double factor = 1;
    double weight = 0;

    /// Does the part that lies between two columns.
    void apply(const Kernels& kernels, std::size_t low, std::size_t high) const {
        switch (kind) {
        case Kind::add_row: return Access::add_scaled(kernels, into + low, from + low, factor, high - low);
        case Kind::add_weight: into[low] += factor * weight; return;
        case Kind::copy: std::copy(from + low, from + high, into + low); return;
        case Kind::scale:
            for (std::size_t i = low; i < high; ++i) into[i] *= factor;
            return;
        }
    }
};

/// Steps that have been put off, so that several threads can do them.
///
/// No step mixes two columns. So the columns are cut into stripes, and one thread takes a stripe through all steps in
/// order. Each weight then sees the operations that it would see on one thread, and comes out the same to the last bit.
class Backlog {
public:
    static constexpr std::size_t longest_head = 2;

    /// The first `head` numbers of a row are no weights, and `run` leaves them as they are.
    Backlog(Kernels kernels, std::size_t head, std::size_t threads)
        : kernels_(kernels), head_(head), threads_(threads), run_on_(&Backlog::run_on) {}

    /// A narrow step is not worth putting off, but may not overtake others.
    [[nodiscard]] bool wants(const RowStep& step) const { return !is_empty() || step.end - step.first >= wide_step; }

    [[nodiscard]] bool is_empty() const { return steps_.empty(); }

    /// Whether it is full, or has become mostly narrow steps.
    [[nodiscard]] bool is_due() const { return steps_.size() >= capacity || work_ < steps_.size() * (wide_step / 3); }

    void add(const RowStep& step) {
        steps_.push_back(step);
        width_ = std::max(width_, step.end);
        work_ += step.end - step.first;
    }

    void run() noexcept {
        if (is_empty()) return;
        const std::size_t most = std::min({threads_, width_ / narrowest_stripe, work_ / least_work});
        (this->*run_on_)(std::max<std::size_t>(most, 1));
        steps_.clear();
        width_ = work_ = 0;
    }

private:
    static constexpr std::size_t capacity = 32'768;
    static constexpr std::size_t wide_step = 768; // Narrower rows lose more by moving between cores than they gain.
    static constexpr std::size_t narrowest_stripe = 64; // Whole cache lines, and whole vectors on any processor.
    static constexpr std::size_t least_work = 200'000;  // Weights. They take a few times as long as starting a thread.

    /// A narrow stripe stays in the cache, but each stripe reads the whole list. So they follow the mean step's width.
    void run_on(std::size_t threads) noexcept {
        const std::size_t stripes = std::max(threads, work_ / steps_.size() / (2 * narrowest_stripe));
        const std::size_t units = (width_ + narrowest_stripe - 1) / narrowest_stripe;
        const auto start = [&](std::size_t stripe) { return stripe * units / stripes * narrowest_stripe; };
        std::atomic<std::size_t> next = 0;
        const auto take_stripes = [&] {
            for (std::size_t stripe = next++; stripe < stripes; stripe = next++)
                run_between(start(stripe), start(stripe + 1));
        };
        std::vector<std::thread> helpers;
        try {
            while (helpers.size() + 1 < threads) helpers.emplace_back(take_stripes);
        } catch (const std::exception&) { // NOLINT(bugprone-empty-catch): the threads that there are do it all.
        }
        take_stripes();
        for (std::thread& helper : helpers) helper.join();
    }

    void run_between(std::size_t left, std::size_t right) const {
        for (const RowStep& step : steps_) {
            const std::size_t low = std::max(left, step.first);
            const std::size_t high = std::min(right, step.end);
            if (low >= high) continue;
            if (low >= head_) {
                step.apply(kernels_, low, high);
                continue;
            }
            std::array<double, longest_head> head{};
            std::copy_n(step.into, head.size(), head.data());
            step.apply(kernels_, low, high);
            std::ranges::copy(head, step.into);
        }
    }

    Kernels kernels_;
    std::size_t head_;
    std::size_t threads_;
    // Indirect, so that only a program that makes a backlog links threads.
    void (Backlog::*run_on_)(std::size_t) noexcept;
    std::vector<RowStep> steps_;
    std::size_t width_ = 0;
    std::size_t work_ = 0;
};

} // namespace tinprov::detail
