// One pass over a log, for as many questions as there are lanes. The sweeps take the plain stretches, and these classes
// the few steps that concern a question.
#pragma once

#include <tinprov/detail/history/log.hpp>
#include <tinprov/detail/history/sweeps.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/labels.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// A history, as a pass needs it.
struct Past {
    std::span<const Step> steps;
    std::span<const MarkedStep> marks;
    std::span<const LoggedTransaction> transactions;
    const Labels* labels;
    std::size_t vertices;    ///< One more than the history has, since the next id may have been a hub.
    std::size_t early_steps; ///< Those before the scope's `BornSince`.

    [[nodiscard]] const MarkedStep& mark_at(std::size_t index) const {
        return *std::ranges::lower_bound(marks, index, {}, &MarkedStep::index);
    }

    /// Whether the step leads to a transaction's hub, whose id may be a vertex's later.
    [[nodiscard]] bool enters_hub(std::size_t index) const {
        const auto found = std::ranges::upper_bound(transactions, index, {}, &LoggedTransaction::end);
        return found != transactions.end() && found->first <= index && found->hub == steps[index].destination;
    }
};

/// A vertex after a number of steps.
struct Moment {
    VertexId vertex;
    std::size_t steps;
};

/// So many steps are searched at once, and are still in the cache when they are swept.
inline constexpr std::size_t search_block = 2048;

[[nodiscard]] inline VertexId source_of(const Step& step) { return step.flagged_source & Step::id; }
[[nodiscard]] inline bool is_marked(const Step& step) { return (step.flagged_source & Step::marked) != 0; }

/// Where did it come from? A weight of 1 at a vertex spreads back along the log, and each birth counts by the weight
/// of its destination.
class BackwardPass {
public:
    /// With `receipts`, it asks about all that arrived up to each moment, and not about what is held then.
    BackwardPass(const Past& past, Sweeps sweeps, std::span<const Moment> moments, bool receipts)
        : past_(past), sweeps_(sweeps), moments_(moments), receipts_(receipts), answers_(moments.size()) {
        grow(cells_, 2 * sweeps.lanes * past.vertices);
    }

    [[nodiscard]] std::vector<std::vector<Labelled<double>>> run() && {
        for (std::size_t end = std::ranges::max(moments_, {}, &Moment::steps).steps; end > 0;) {
            std::size_t first = past_.early_steps < end ? past_.early_steps : 0;
            for (std::size_t lane = 0; const auto& [vertex, steps] : moments_) {
                if (steps == end && !receipts_ && vertex < past_.vertices) weights(vertex)[lane] = 1;
                if (steps < end) first = std::max(first, steps);
                ++lane;
            }
            walk(first, end);
            if (first == 0 || first == past_.early_steps) collect_births(end <= past_.early_steps);
            end = first;
        }
        if (!past_.labels->names_all() || !past_.marks.empty())
            for (auto& answer : answers_) answer = sum_by_label(std::move(answer));
        return std::move(answers_);
    }

private:
    [[nodiscard]] double* weights(VertexId v) { return cells_.data() + (2 * sweeps_.lanes * v); }

    [[nodiscard]] bool is_receipt(std::size_t index, const Moment& moment) const {
        const Step& step = past_.steps[index];
        return receipts_ && step.destination == moment.vertex && source_of(step) != moment.vertex &&
               index < moment.steps && !past_.enters_hub(index);
    }

    [[nodiscard]] bool is_special(std::size_t index) const {
        return is_marked(past_.steps[index]) ||
               std::ranges::any_of(moments_, [&](const Moment& moment) { return is_receipt(index, moment); });
    }

    void sweep(std::size_t first, std::size_t end) {
        sweeps_.backwards({past_.steps.data(), past_.steps.size(), first, end, cells_.data()});
    }

    void walk(std::size_t first, std::size_t end) {
        if (!receipts_ && past_.marks.empty()) return sweep(first, end);
        while (end > first) {
            std::size_t plain = end;
            while (plain > first && end - plain < search_block && !is_special(plain - 1)) --plain;
            sweep(plain, end);
            end = plain;
            if (end > first && is_special(end - 1)) take(--end);
        }
    }

    /// Handles a marked step or a receipt. A receipt counts in full, on top of the destination's weight.
    void take(std::size_t index) {
        const Step& step = past_.steps[index];
        double* const destination = weights(step.destination);
        before_.assign(destination, destination + moments_.size());
        for (std::size_t lane = 0; lane < moments_.size(); ++lane)
            if (is_receipt(index, moments_[lane])) destination[lane] += 1;
        sweep(index, index + 1);
        const MarkedStep* const mark = is_marked(step) ? &past_.mark_at(index) : nullptr;
        for (std::size_t lane = 0; lane < moments_.size(); ++lane) {
            const double weight = std::exchange(destination[lane], before_[lane]);
            if (mark == nullptr) continue;
            if (weight * mark->quantity > 0) answers_[lane].push_back({mark->label, weight * mark->quantity});
            weights(source_of(step))[lane] *= mark->stays;
        }
    }

    void collect_births(bool are_early) {
        for (VertexId v = 0; v < past_.vertices; ++v) {
            double* const born = weights(v) + sweeps_.lanes;
            for (std::size_t lane = 0; lane < moments_.size(); ++lane)
                if (born[lane] > 0)
                    answers_[lane].push_back(
                        {past_.labels->of_birth(Origin::vertex(v), are_early), std::exchange(born[lane], 0)});
        }
    }

    Past past_;
    Sweeps sweeps_;
    std::span<const Moment> moments_;
    bool receipts_;
    Table<double> cells_;
    std::vector<double> before_; // Scratch.
    std::vector<std::vector<Labelled<double>>> answers_;
};

/// Where did it go? Each vertex carries what it holds of one origin.
class ForwardPass {
public:
    ForwardPass(const Past& past, Sweeps sweeps, std::span<const Origin> origins) : past_(past), sweeps_(sweeps) {
        for (const Origin origin : origins) labels_.push_back(past.labels->naming().find(origin));
        grow(cells_, sweeps.lanes * past.vertices);
    }

    /// After this many steps.
    [[nodiscard]] std::vector<std::vector<Holding<double>>> run(std::size_t end) && {
        for (std::size_t first = 0; first < end;) {
            std::size_t plain = first;
            while (plain < end && plain - first < search_block && !is_special(plain)) ++plain;
            const bool stops = plain < end && is_special(plain);
            const std::size_t next = plain + (stops ? 1 : 0);
            if (has_begun_) sweeps_.forwards({past_.steps.data(), past_.steps.size(), first, next, cells_.data()});
            if (stops) take(plain);
            first = next;
        }
        std::vector<std::vector<Holding<double>>> answers(labels_.size());
        for (VertexId v = 0; v < past_.vertices && has_begun_; ++v)
            for (std::size_t lane = 0; lane < labels_.size(); ++lane)
                if (held(v)[lane] > 0) answers[lane].push_back({v, held(v)[lane]});
        return answers;
    }

private:
    [[nodiscard]] double* held(VertexId v) { return cells_.data() + (sweeps_.lanes * v); }

    [[nodiscard]] Label label_at(std::size_t index) const {
        return past_.labels->of_birth(Origin::vertex(source_of(past_.steps[index])), index < past_.early_steps);
    }

    [[nodiscard]] bool is_special(std::size_t index) const {
        const Step& step = past_.steps[index];
        return is_marked(step) || (std::ranges::count(labels_, label_at(index)) > 0 && step.value > 0);
    }

    void take(std::size_t index) {
        const Step& step = past_.steps[index];
        const MarkedStep birth =
            is_marked(step) ? past_.mark_at(index) : MarkedStep{index, label_at(index), 1, step.value};
        for (std::size_t lane = 0; lane < labels_.size(); ++lane) {
            held(source_of(step))[lane] *= birth.stays;
            if (labels_[lane] != birth.label) continue;
            held(step.destination)[lane] += birth.quantity;
            has_begun_ = true;
        }
    }

    Past past_;
    Sweeps sweeps_;
    std::vector<std::optional<Label>> labels_; // By lane.
    Table<double> cells_;
    bool has_begun_ = false; // Until then all cells are zero.
};

} // namespace tinprov::detail
