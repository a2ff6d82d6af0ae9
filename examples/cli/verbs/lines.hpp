// What the verbs do to the engines' answers before those are records: add them up, sort them and cut them short.
#pragma once

#include "inquiry/inquiry.hpp"
#include "output/answer.hpp"

#include <cstddef>
#include <set>
#include <string_view>
#include <vector>

namespace cli {

/// Under --by label, gives the vertices that have one label one id. Those that are asked about keep their own.
class Merger {
public:
    explicit Merger(const Inquiry& inquiry);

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

/// A vertex, or those of a label, with what it holds or has received.
struct Subject {
    VertexId id;
    VertexId member; ///< A label has one subject for each of its vertices, and they are adjacent.
};

/// Those asked about, or else all that have been seen, largest first.
[[nodiscard]] std::vector<Subject> subjects_of(const Inquiry& inquiry);

/// What a vertex's shares add up to.
[[nodiscard]] Wide whole_of(const Inquiry& inquiry, VertexId v);

/// An amount under one policy. `key` is an origin, or holds a vertex.
struct Term {
    Origin key;
    std::size_t policy;
    Amount quantity;
};

/// An amount for each policy.
struct Line {
    Origin key;
    std::vector<Amount> quantities;

    [[nodiscard]] double most() const;
    [[nodiscard]] double least() const;
};

/// One for each key, largest first, and among equals in order of key.
[[nodiscard]] std::vector<Line> lines_of(std::vector<Term> terms, std::size_t policies);

/// The fields and cells for a line's amounts: `quantity` and `share`, or under --policy all one for each and `spread`.
class Quantities {
public:
    explicit Quantities(const Inquiry& inquiry);

    void add_fields(std::vector<std::string_view>& fields) const;

    /// Only what was received can be more than the whole.
    void add_cells(const Line& line, double whole, std::vector<Cell>& record) const;

    /// Every line counts towards the remark, be it left out by --top.
    void count(const Line& line);
    void remark(Answer& answer) const;

private:
    const Inquiry* inquiry_;
    std::vector<Policy> policies_;
    std::vector<double> sums_; // By policy.
    double agreed_ = 0;
};

/// Lets through the first --top records of each series.
class TopFilter {
public:
    TopFilter(const Request& request, Answer& answer) : top_(request.top.value_or(~std::size_t{0})), answer_(&answer) {}

    void start_series() { rank_ = 0; }

    /// What a window or a budget has forgotten always shows.
    bool admits(Origin origin = Origin::other()) {
        if (origin == Origin::unknown() || rank_++ < top_) return true;
        answer_->leave_out();
        return false;
    }

private:
    std::size_t top_;
    Answer* answer_;
    std::size_t rank_ = 0;
};

} // namespace cli
