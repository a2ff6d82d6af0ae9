#pragma once

#include <tinprov/detail/history/digests.hpp>
#include <tinprov/detail/history/step.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/detail/memory/search.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/store.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tinprov::detail {

/// What a marked step stands for.
struct MarkedStep {
    std::size_t index;
    Label label;
    double stays; ///< The fraction of the source's balance.
    double quantity;
};

/// The store behind `History`: it keeps no buffers, but a step for each move that changes any.
template <Number Quantity, class Time>
class Log : public StoreDefaults {
public:
    static constexpr std::size_t vertex_bytes = Ledger<Quantity>::vertex_bytes;

    [[nodiscard]] auto& ledger() { return ledger_; }
    [[nodiscard]] const auto& ledger() const { return ledger_; }

    void resize(std::size_t vertices) { ledger_.resize(vertices); }
    [[nodiscard]] std::size_t bytes() const {
        return ledger_.bytes() + bytes_of(steps_) + bytes_of(times_) + bytes_of(marks_) + digests_.bytes() +
               (has_births_.capacity() / 8);
    }

    [[nodiscard]] std::size_t growth(const Move<Quantity>& /*move*/, Label /*newborn*/) const {
        return (is_full() ? more_steps() * sizeof(Step) : 0) + growth_of(times_, 1) + growth_of(marks_, 1) +
               digests_.growth();
    }

    void apply(const Move<Quantity>& move, Label /*newborn*/, const Time& time) {
        if (move.relays && !move.drains) {
            const auto relayed = static_cast<double>(move.relayed);
            const auto stays = static_cast<double>(move.stays);
            const std::uint32_t flag = stays < relayed ? Step::most_left : 0;
            add({move.source | flag, move.destination, -std::min(relayed, stays) / (relayed + stays)}, time);
        } else if (move.drains || move.bears) {
            const std::uint32_t flag = move.drains ? Step::most_left : 0;
            add({move.source | flag, move.destination, static_cast<double>(move.born)}, time);
            if (move.opens) ++openings_;
        }
    }

    void apply(const Event<Quantity, Time>& marked) {
        const Move<Quantity>& drawn = marked.drawn;
        const auto stays = static_cast<double>(drawn.stays);
        const double fraction = drawn.relays ? stays / (stays + static_cast<double>(drawn.relayed)) : 1;
        marks_.push_back({steps_.size(), marked.newborn, fraction, static_cast<double>(marked.quantity)});
        add({marked.move.source | Step::marked, marked.move.destination, 0}, marked.time);
    }

    [[nodiscard]] std::span<const Step> steps() const { return {steps_.data(), steps_.size()}; }
    [[nodiscard]] std::span<const MarkedStep> marks() const { return marks_; }

    [[nodiscard]] Time time(std::size_t step) const { return times_[step]; }

    /// Of the first `count` steps.
    [[nodiscard]] std::uint64_t digest(std::size_t count) const { return digests_.of(steps().first(count)); }

    /// It reads the steps since its last call, so that `apply` has no such work.
    [[nodiscard]] bool has_birth_at(VertexId v) {
        has_births_.resize(ledger_.size());
        for (; searched_ < steps_.size(); ++searched_)
            if (steps_[searched_].value > 0) has_births_[steps_[searched_].flagged_source & Step::id] = true;
        return v < has_births_.size() && has_births_[v];
    }

    /// The number of steps up to `time`, and before it. Opening balances come before every time.
    [[nodiscard]] std::size_t count_through(const Time& time) const {
        return count_early(steps_.size(), [&](std::size_t i) { return i < openings_ || !(time < times_[i]); });
    }
    [[nodiscard]] std::size_t count_before(const Time& time) const {
        return count_early(steps_.size(), [&](std::size_t i) { return i < openings_ || times_[i] < time; });
    }

    void save(auto& out, std::size_t /*vertices*/) const {
        out.write(openings_, steps_.size());
        for (std::size_t i = 0, next_mark = 0; i < steps_.size(); ++i) {
            const auto [flagged_source, destination, value] = steps_[i];
            const auto flags = static_cast<std::uint8_t>(flagged_source / Step::marked);
            out.write(flags, flagged_source & Step::id, destination, value);
            if (i >= openings_) out.write(times_[i]);
            if ((flagged_source & Step::marked) == 0) continue;
            const MarkedStep& mark = marks_[next_mark++];
            out.write(mark.label, mark.stays, mark.quantity);
        }
    }

    void load(auto& in, std::size_t vertices) {
        openings_ = in.count();
        const std::size_t count = in.count();
        in.verify(openings_ <= count);
        for (std::size_t i = 0; i < count; ++i) {
            const std::uint32_t flags = in.below(4) * Step::marked;
            Step step{flags | in.below(vertices), in.below(vertices), in.template read<double>()};
            in.verify(step.value >= -0.5);
            if (step.value > 0) step.value = in.rescaled(step.value);
            add(step, i < openings_ ? Time{} : in.template read<Time>());
            in.verify(i <= openings_ || times_[i] >= times_[i - 1]);
            if ((flags & Step::marked) == 0) continue;
            marks_.push_back({i, in.label(), in.template read<double>(), in.template positive_quantity<double>()});
            in.verify(marks_.back().stays >= 0 && marks_.back().stays <= 1);
        }
    }

private:
    [[nodiscard]] bool is_full() const { return steps_.size() == steps_.capacity(); }

    /// Doubles a short log, and adds a sixteenth to a long one.
    [[nodiscard]] std::size_t more_steps() const {
        return std::max(std::clamp<std::size_t>(steps_.size(), 16, huge_page / sizeof(Step)), steps_.size() / 16);
    }

    void add(Step step, const Time& time) {
        if (is_full()) [[unlikely]]
            steps_.reserve(steps_.size() + more_steps());
        steps_.push_back(step);
        times_.push_back(time);
        digests_.extend(steps());
    }

    Ledger<Quantity> ledger_;
    Table<Step> steps_;
    Journal<Time> times_; // By step, and apart, since no sweep reads them.
    std::vector<MarkedStep> marks_;
    std::size_t openings_ = 0;
    Digests digests_;
    std::vector<bool> has_births_; // By vertex, in the steps that have been searched.
    std::size_t searched_ = 0;
};

} // namespace tinprov::detail
