// What the verbs do to the engines' answers before those are records: add them up, sort them and cut them short.
#pragma once

#include "analysis/analysis.hpp"
#include "output/answer.hpp"

#include <tinprov/algorithm/comparison.hpp>

#include <cstddef>
#include <functional>
#include <set>
#include <utility>
#include <vector>

namespace cli {

/// Amounts under each policy. A key is an origin, or holds a vertex's id.
using Comparison = tinprov::Comparison<Origin, Amount>;

/// Under --by label, gives the vertices that have one label one id. Those that are asked about keep their own.
class LabelMerger {
public:
    explicit LabelMerger(const Analysis& analysis);

    [[nodiscard]] bool is_asked(VertexId v) const { return holders_.contains(v); }
    [[nodiscard]] VertexId vertex(VertexId v) const { return is_asked(v) ? v : merged(v); }
    [[nodiscard]] Origin origin(Origin origin) const;

private:
    [[nodiscard]] VertexId merged(VertexId v) const;

    const Network* network_;
    bool merges_;
    std::set<VertexId> holders_;
    std::set<Origin> origins_;
};

/// A vertex that an answer is about.
struct Holder {
    VertexId id;     ///< Its own, or its label's.
    VertexId member; ///< The vertex itself. Those of one label are adjacent.
};

/// Those asked about, or else all that have been seen, largest first.
[[nodiscard]] std::vector<Holder> holders_of(const Analysis& analysis);

/// What a vertex's shares add up to: its balance, or with --received all that has arrived.
[[nodiscard]] Wide whole_of(const Analysis& analysis, VertexId v);

/// Lets through the first --top records of one series, such as the origins of one vertex.
class TopFilter {
public:
    TopFilter(const Question& question, Answer& answer)
        : left_(question.top.value_or(~std::size_t{0})), answer_(&answer) {}

    bool admits() {
        if (left_ == 0) answer_->leave_out();
        return std::exchange(left_, left_ == 0 ? 0 : left_ - 1) > 0;
    }

private:
    std::size_t left_;
    Answer* answer_;
};

/// Gives an answer one series of holdings after another, and at the end says how far the policies agree on all.
class HoldingSeries {
public:
    HoldingSeries(const Analysis& analysis, Answer& answer) : analysis_(&analysis), answer_(&answer) {}

    /// `whole` is what the shares are of. `blank` gives a key's record, but for its amounts and its share.
    void add(const Comparison& comparison, double whole, const std::function<HoldingRecord(Origin key)>& blank);
    void remark() const;

private:
    const Analysis* analysis_;
    Answer* answer_;
    Comparison::Agreement agreement_;
};

} // namespace cli
