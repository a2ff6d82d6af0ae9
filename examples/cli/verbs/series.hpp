// What the verbs do to the engines' answers before those are records: add them up, sort them and cut them short.
#pragma once

#include "analysis/analysis.hpp"
#include "output/answer.hpp"
#include "verbs/cheap_bounds.hpp"

#include <tinprov/algorithm/comparison.hpp>

#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace cli {

/// Amounts under each policy. A key is an origin, or holds a vertex's id.
using Comparison = tinprov::Comparison<Origin, Amount>;

/// Under --by label or --by group, gives the vertices that have one label or group one id. Those that are asked about
/// by name keep their own. Namesakes always have one: as origins, and within an asset as holders.
class VertexMerger {
public:
    explicit VertexMerger(const Analysis& analysis);

    /// Whether it passes --vertex, and --terminals-only.
    [[nodiscard]] bool is_wanted(VertexId v) const;

    [[nodiscard]] VertexId vertex(VertexId v) const;
    [[nodiscard]] Origin origin(Origin origin) const;

private:
    [[nodiscard]] VertexId merged(VertexId v) const;

    const Analysis* analysis_;
    std::set<VertexId> holders_;
    std::set<VertexId> named_holders_;
    std::set<Origin> named_origins_;
};

/// A vertex that an answer is about.
struct Holder {
    VertexId id;     ///< Its own, or its label's or group's.
    VertexId member; ///< The vertex itself. Those of one id and asset are adjacent.
    NameId asset;
};

/// The vertices of --vertex in their order, or else all that the rows have named, largest first. They are grouped by
/// asset.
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
    HoldingSeries(const Analysis& analysis, Answer& answer)
        : analysis_(&analysis), answer_(&answer), bounds_(analysis) {}

    /// `whole` is what the shares are fractions of. `blank` makes the record for a key, without amounts and share.
    void add(Comparison comparison, double whole, const std::function<HoldingRecord(Origin key)>& blank);
    void remark(NameId asset) const;

private:
    std::map<Origin, Amount> take_libr(Comparison& comparison) const;

    const Analysis* analysis_;
    Answer* answer_;
    Comparison::Agreement agreement_;
    bool has_libr_apart_ = false; // In some record, `libr` is outside the range of the others.
    CheapBounds bounds_;
};

} // namespace cli
