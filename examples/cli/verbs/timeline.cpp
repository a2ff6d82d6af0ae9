#include "base/errors.hpp"
#include "verbs/verbs.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

/// Largest first, with the named origins past `top` added to other. What is unknown stays apart.
std::vector<Portion> folded(std::vector<Portion> portions, std::optional<std::size_t> top) {
    std::ranges::sort(portions, comes_before);
    if (!top) return portions;
    std::vector<Portion> kept;
    std::optional<Amount> other;
    std::size_t named = 0;
    for (const Portion& portion : portions) {
        if (portion.origin == tinprov::Origin::unknown() || (portion.origin.named() && named++ < *top))
            kept.push_back(portion);
        else
            other = other ? sum(*other, portion.quantity) : portion.quantity;
    }
    if (other) kept.push_back({tinprov::Origin::other(), *other});
    std::ranges::sort(kept, comes_before);
    return kept;
}

class Timeline {
public:
    Timeline(Inquiry& inquiry, Answer& answer)
        : inquiry_(&inquiry), rows_(&inquiry.network()), vertex_(inquiry.asked().front()), answer_(&answer) {
        for (std::size_t i = 0; i < inquiry.end(); ++i)
            if (const Contact row = (*rows_)[i]; row.source == vertex_ || row.destination == vertex_)
                touches_.push_back(i);
    }

    void write_each_change() {
        const std::optional<Instant> start = inquiry_->question().start;
        for (const std::size_t i : touches_)
            if (const Instant time = (*rows_)[i].time; time >= start) write(time, i + 1);
    }

    /// From --start, or the first round step that finds the vertex touched, to --at or the step that covers its last.
    /// If --at comes before any round step, it is the one point.
    void write_every(Instant step) {
        if (touches_.empty()) return;
        const std::optional<Instant> start = inquiry_->question().start;
        const Grid grid(start.value_or(round_time(rows_->dataset().time_form())), step);
        Instant first = start.value_or(grid.first_from((*rows_)[touches_.front()].time));
        if (!start) first = std::min(first, inquiry_->question().at.value_or(first));
        const Instant last =
            inquiry_->question().at.value_or(std::max(first, grid.first_from((*rows_)[touches_.back()].time)));
        if (const double steps = grid.steps(first, last); steps > 1e6)
            throw InputError(
                fmt::format("--every makes {:.0f} steps from {} to {}, and the most is a million; choose a "
                            "longer span, or --start and --at",
                            steps, inquiry_->spell().time(first).plain, inquiry_->spell().time(last).plain));
        for (Instant time = first; time <= last; time = grid.first_after(time)) write(time, rows_->count_through(time));
    }

private:
    /// The state after `rows` rows. An empty vertex has one record with no origin, so that a chart returns to zero.
    void write(Instant time, std::size_t rows) {
        inquiry_->advance_to(rows);
        const Spelling& spell = inquiry_->spell();
        const Cell when = spell.time(time);
        const Cell balance = spell.amount(inquiry_->engine().balance(vertex_));
        const std::vector<Portion> portions = folded(inquiry_->engine().provenance(vertex_), inquiry_->request().top);
        if (portions.empty()) answer_->add({when, balance, Cell::null(), Cell::null(), balance});
        for (const auto& [origin, quantity] : portions)
            answer_->add({when, balance, spell.origin(origin), Spelling::kind(origin), spell.amount(quantity)});
    }

    Inquiry* inquiry_;
    const Network* rows_;
    VertexId vertex_;
    Answer* answer_;
    std::vector<std::size_t> touches_; // The rows that name the vertex.
};

} // namespace

void timeline(Inquiry& inquiry, Answer& answer) {
    if (inquiry.question().vertices.size() != 1) throw UsageError("timeline follows one vertex: give --vertex once");
    answer.begin({"time", "balance", "origin", "kind", "quantity"}, "no interaction touches the vertex in that time");
    inquiry.begin();
    if (inquiry.asked().empty()) return;
    Timeline line(inquiry, answer);
    if (const auto& every = inquiry.request().every)
        line.write_every(*every);
    else
        line.write_each_change();
}

} // namespace cli
