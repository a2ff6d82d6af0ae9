#pragma once

#include <tinprov/detail/history/digests.hpp>
#include <tinprov/detail/history/step.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/detail/memory/search.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/posting.hpp>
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
    double stays;    ///< The fraction of the source's balance.
    double quantity; ///< Zero in a conversion, which scales its hub by `stays`.
};

/// The steps of a transaction: one for each input, one if it converts, and one or two for each output.
struct LoggedTransaction { // NOLINT(cppcoreguidelines-pro-type-member-init): trivial, as a step is.
    std::size_t first;
    std::size_t end;
    VertexId hub;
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
        return ledger_.bytes() + bytes_of(steps_) + bytes_of(times_) + bytes_of(marks_) + bytes_of(transactions_) +
               digests_.bytes() + (has_births_.capacity() / 8);
    }

    [[nodiscard]] std::size_t growth(const Move<Quantity>& /*move*/, Label /*newborn*/) const {
        return (is_full() ? more_steps() * sizeof(Step) : 0) + growth_of(times_, 1) + growth_of(marks_, 1) +
               growth_of(transactions_, 1) + digests_.growth();
    }

    void begin_transaction(const Posting<Quantity>& posting) {
        if (!posting.inputs().empty()) transactions_.push_back({steps_.size(), steps_.size(), posting.hub()});
    }

    void convert(const Posting<Quantity>& posting, const Time& time) {
        const double rate = static_cast<double>(posting.got()) / static_cast<double>(posting.paid());
        marks_.push_back({steps_.size(), unknown_label, rate, 0});
        add({transactions_.back().hub | Step::marked, transactions_.back().hub, 0}, time);
    }

    /// A step's birth is at its source, so an output that is partly covered takes two.
    void apply(const Move<Quantity>& move, Label /*newborn*/, const Time& time) {
        if (move.side == Side::output && move.relays) transactions_.back().end = steps_.size() + 1;
        if (move.side == Side::output && move.relays && move.bears) {
            add({move.source | Step::most_left, move.destination, 0}, time);
            add({move.destination, move.destination, static_cast<double>(move.born)}, time);
        } else if (move.relays && !move.drains) {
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
        const auto mark = [&](VertexId source, double fraction_staying, const Quantity& quantity) {
            marks_.push_back({steps_.size(), marked.newborn, fraction_staying, static_cast<double>(quantity)});
            add({source | Step::marked, marked.move.destination, 0}, marked.time);
        };
        if (drawn.side != Side::output || !drawn.relays) return mark(marked.move.source, fraction, marked.quantity);
        mark(drawn.source, fraction, drawn.relayed);
        transactions_.back().end = steps_.size();
        if (drawn.bears) mark(drawn.destination, 1, drawn.born);
    }

    [[nodiscard]] std::span<const Step> steps() const { return {steps_.data(), steps_.size()}; }
    [[nodiscard]] std::span<const MarkedStep> marks() const { return marks_; }
    [[nodiscard]] std::span<const LoggedTransaction> transactions() const {
        return {transactions_.data(), transactions_.size()};
    }

    [[nodiscard]] Time time(std::size_t step) const { return times_[step]; }

    /// Of the first `count` steps.
    [[nodiscard]] std::uint64_t digest(std::size_t count) const { return digests_.of(steps().first(count)); }

    /// Whether anything was born at `v`. It catches up on the steps since its last call, so that `apply` has no such
    /// work.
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
        out.write(transactions_.size());
        for (const auto& [first, end, hub] : transactions()) out.write(first, end - first, hub);
    }

    void load(auto& in, std::size_t vertices) {
        const std::size_t with_hub = std::min(vertices + 1, id_limit);
        openings_ = in.count();
        const std::size_t count = in.count();
        in.verify(openings_ <= count);
        for (std::size_t i = 0; i < count; ++i) {
            const std::uint32_t flags = in.below(4) * Step::marked;
            Step step{flags | in.below(with_hub), in.below(with_hub), in.template read<double>()};
            in.verify(step.value >= -0.5);
            if (step.value > 0) step.value = in.rescaled(step.value);
            add(step, i < openings_ ? Time{} : in.template read<Time>());
            in.verify(i <= openings_ || times_[i] >= times_[i - 1]);
            if ((flags & Step::marked) == 0) continue;
            marks_.push_back({i, in.label(), in.template read<double>(), in.template quantity<double>()});
            in.verify(is_amount(marks_.back().stays) && (marks_.back().stays <= 1 || marks_.back().quantity == 0));
        }
        for (std::size_t left = in.version() < 2 ? 0 : in.count(), end = 0; left > 0; --left) {
            const std::size_t first = in.count();
            const std::size_t length = in.count();
            in.verify(end <= first && first <= count && length <= count - first);
            transactions_.push_back({first, end = first + length, in.below(with_hub)});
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
    Table<LoggedTransaction> transactions_; // Without the births at their ends, in which no hub takes part.
    std::size_t openings_ = 0;
    Digests digests_;
    std::vector<bool> has_births_; // By vertex, in the steps that have been searched.
    std::size_t searched_ = 0;
};

} // namespace tinprov::detail
