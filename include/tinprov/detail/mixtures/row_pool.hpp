#pragma once

#include <tinprov/common/kernels.hpp>
#include <tinprov/detail/memory/pool.hpp>
#include <tinprov/detail/mixtures/backlog.hpp>

#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// A pool whose blocks may hold rows of weights, and the arithmetic on those rows.
///
/// Within `on_threads`, arithmetic is put off. Until `settle`, only a row that no step has named may be read or written
/// directly, and no row's block is used again.
template <class T, std::size_t Steps>
class RowPool : public Pool<T, Steps> {
    using Kind = RowStep::Kind;

public:
    explicit RowPool(Kernels kernels) : kernels_(kernels) {}

    [[nodiscard]] Kernels kernels() const { return kernels_; }

    void add(double* into, std::span<const double> from, double factor) {
        perform({Kind::add_row, 0, from.size(), into, from.data(), factor});
    }
    void add(double* into, std::size_t column, double weight, double factor = 1) {
        perform({Kind::add_weight, column, column + 1, into, nullptr, factor, weight});
    }
    void copy(double* into, std::span<const double> from) { perform({Kind::copy, 0, from.size(), into, from.data()}); }
    void scale(std::span<double> row, double factor) {
        perform({Kind::scale, 0, row.size(), row.data(), nullptr, factor});
    }

    void release_row(std::span<T> block) {
        if (pending_ == nullptr || pending_->backlog.is_empty()) [[likely]]
            return this->release(block);
        retire(block);
    }

    /// Does all that has been put off.
    [[gnu::noinline]] void settle() {
        if (pending_ != nullptr) settle(*pending_);
    }

    /// Calls `work`, and has so many threads do its arithmetic. `head` is as for a `Backlog`.
    void on_threads(std::size_t threads, std::size_t head, std::invocable auto work) {
        Pending pending{Backlog(kernels_, head, threads)};
        pending_ = &pending;
        try {
            work();
        } catch (...) {
            settle(*std::exchange(pending_, nullptr));
            throw;
        }
        settle(*std::exchange(pending_, nullptr));
    }

private:
    struct Pending {
        Backlog backlog;
        std::vector<std::span<T>> retired = {};
        std::size_t retired_bytes = 0;
    };

    void perform(const RowStep& step) {
        if (pending_ != nullptr && pending_->backlog.wants(step)) [[unlikely]]
            return put_off(step.kind, step.first, step.end, step.into, step.from, step.factor, step.weight);
        step.apply(kernels_, step.first, step.end);
    }

    /// It takes a step's members, or `perform` would write each step to memory.
    [[gnu::noinline]] void put_off(auto... members) {
        pending_->backlog.add({members...});
        if (pending_->backlog.is_due()) settle();
    }

    /// Rows that wait to be released take at most an eighth of the pool.
    [[gnu::noinline]] void retire(std::span<T> block) {
        pending_->retired.push_back(block);
        pending_->retired_bytes += block.size_bytes();
        if (pending_->retired_bytes > this->bytes() / 8) settle();
    }

    void settle(Pending& pending) {
        pending.backlog.run();
        for (pending.retired_bytes = 0; !pending.retired.empty(); pending.retired.pop_back())
            this->release(pending.retired.back());
    }

    Kernels kernels_;
    Pending* pending_ = nullptr;
};

} // namespace tinprov::detail
