#include "base/errors.hpp"
#include "verbs/verbs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace cli {
namespace {

/// Largest first. The named origins that are past --top or not among those `wanted` by --origin are added to other.
Portions folded(Portions portions, const Request& request, const std::set<Origin>& wanted) {
    std::ranges::sort(portions, comes_before);
    const auto is_wanted = [&](Origin origin) {
        return origin.named() && (request.origins.empty() || wanted.contains(origin));
    };
    Portions kept;
    std::optional<Amount> other;
    std::size_t named = 0;
    for (const Portion& portion : portions) {
        if (portion.origin == Origin::unknown() ||
            (is_wanted(portion.origin) && named++ < request.top.value_or(portions.size())))
            kept.push_back(portion);
        else
            other = other ? sum(*other, portion.quantity) : portion.quantity;
    }
    if (other) kept.push_back({Origin::other(), *other});
    std::ranges::sort(kept, comes_before);
    return kept;
}

class Timeline final : public Observer {
public:
    Timeline(Inquiry& inquiry, Answer& answer)
        : inquiry_(&inquiry), request_(&inquiry.request()), rows_(&inquiry.network()), answer_(&answer) {
        answer.begin({"time", "balance", "origin", "kind", "quantity"},
                     "no interaction touches the vertex in that time");
        if (const Bookmark* const bookmark = inquiry.bookmark()) steps_ = bookmark->steps;
    }

    void track() override {
        if (request_->top && request_->origins.empty()) inquiry_->engines()[0].ask_only_largest(*request_->top);
        wanted_.insert(inquiry_->origins().begin(), inquiry_->origins().end());
        rows_at_last_point_.reset();
        if (!inquiry_->asked().empty()) {
            vertex_ = inquiry_->asked().front();
            request_->every ? add_every(*request_->every) : add_each_change();
        }
        write_points();
        if (request_->has_state() || request_->input.is_sorted || request_->rules.strict) inquiry_->use_up_rows();
    }

    /// A save may come between a point's last row and the point.
    void prepare_to_save() override {
        take_awaited_point();
        write_points();
        if (request_->every) inquiry_->set_bookmark({.steps = steps_});
    }

private:
    struct Point {
        Instant time;
        Wide balance;
        bool is_asked; // Or else it is like the one before.
    };

    [[nodiscard]] bool touches(std::size_t row) const {
        const Contact contact = (*rows_)[row];
        return contact.source == vertex_ || contact.destination == vertex_;
    }

    void add_each_change() {
        const std::optional<Instant> start = inquiry_->start();
        for (std::size_t i = 0; i < inquiry_->end(); ++i)
            if (touches(i) && (*rows_)[i].time >= start) add((*rows_)[i].time, i + 1);
    }

    /// From --start, or the first round step that finds the vertex touched, to --at or the step that covers its last.
    /// If --at comes before any round step, it is the one point.
    void add_every(Instant step) {
        const std::optional<Instant> start = inquiry_->start();
        const std::optional<Instant> at = inquiry_->at();
        const Grid& grid = grid_.emplace(start.value_or(round_time(rows_->dataset().time_form())), step);
        for (std::size_t i = 0; i < inquiry_->end(); ++i) {
            if (!touches(i)) continue;
            if (!steps_) {
                const Instant first = grid.first_from((*rows_)[i].time);
                steps_.emplace(start.value_or(std::min(first, at.value_or(first))), Instant{});
            }
            steps_->second = (*rows_)[i].time;
        }
        if (!steps_) return;

        const auto& [next, last_touch] = *steps_;
        const Instant latest = rows_->size() > 0 ? (*rows_)[rows_->size() - 1].time
                                                 : inquiry_->progress().last_time().value_or(last_touch);
        // A window changes the answer between touches too, so a later run could not give the steps before its rows.
        const Instant last_change = request_->rules.window && !request_->save.empty() ? latest : last_touch;
        const Instant last = at.value_or(std::max(start.value_or(last_change), grid.first_from(last_change)));
        check_steps(grid.steps(next, last), next, last);

        // A step is written only once no row to come, in this run or in one that resumes it, can lie before it.
        const bool is_last_chunk = rows_->dataset().is_last_chunk();
        const auto is_sure = [&](Instant time) {
            return is_last_chunk ? request_->save.empty() || time < latest : time < last_touch;
        };
        while (next <= last && is_sure(next)) add(next, rows_->count_through(next));
        if (is_last_chunk && next <= last)
            inquiry_->notes().note(
                "the last steps may yet get more rows, so they are left to the run that resumes this "
                "one; with --resume and no --save, it gives them as they stand");
    }

    void check_steps(double steps, Instant first, Instant last) const {
        if (steps > 1e6)
            throw InputError(
                fmt::format("--every makes {:.0f} steps from {} to {}, and the most is a million; choose a "
                            "longer span, or --start and --at",
                            steps, inquiry_->spell().time(first).plain, inquiry_->spell().time(last).plain));
    }

    /// The state after `rows` rows.
    void add(Instant time, std::size_t rows) {
        awaited_.emplace(time, rows);
        inquiry_->advance_to(rows);
        take_awaited_point();
    }

    void take_awaited_point() {
        constexpr std::size_t at_once = 64;
        if (!awaited_ || inquiry_->done() < awaited_->second) return;
        const auto [time, rows] = *awaited_;
        awaited_.reset();
        if (steps_ && grid_) steps_->first = grid_->first_after(time);

        bool is_asked = !rows_at_last_point_ || request_->rules.window; // Or only a touch can have changed it.
        for (std::size_t i = rows_at_last_point_.value_or(rows); i < rows && !is_asked; ++i) is_asked = touches(i);
        rows_at_last_point_ = rows;
        if (is_asked) inquiry_->engines().ask(vertex_, false);
        points_.push_back({time, inquiry_->balance(vertex_), is_asked});
        if (is_asked && ++asked_ % at_once == 0) write_points();
    }

    /// An empty vertex has one record with no origin, so that a chart returns to zero.
    void write_points() {
        const Spelling& spell = inquiry_->spell();
        const auto answers = inquiry_->engines().answers();
        for (std::size_t next = 0; const Point& point : std::exchange(points_, {})) {
            if (point.is_asked) portions_ = folded(answers.front()[next++], *request_, wanted_);
            const Cell when = spell.time(point.time);
            const Cell balance = spell.amount(point.balance);
            if (point.balance == 0 && request_->rules.shard.index == 0)
                answer_->add({when, balance, Cell::null(), Cell::null(), balance});
            for (const auto& [origin, quantity] : portions_)
                answer_->add({when, balance, spell.origin(origin), Spelling::kind(origin), spell.amount(quantity)});
        }
    }

    Inquiry* inquiry_;
    const Request* request_;
    const Network* rows_;
    Answer* answer_;
    VertexId vertex_ = 0;
    std::set<Origin> wanted_;
    std::optional<Grid> grid_;
    std::optional<std::pair<Instant, Instant>> steps_;       // The next, and the last touch.
    std::optional<std::pair<Instant, std::size_t>> awaited_; // A point's time, and the rows that it waits for.
    std::optional<std::size_t> rows_at_last_point_;          // In this chunk.
    std::vector<Point> points_;                              // Those that wait for their answers.
    std::size_t asked_ = 0;
    Portions portions_; // Of the last point written.
};

} // namespace

std::unique_ptr<Observer> timeline(Inquiry& inquiry, Answer& answer) {
    return std::make_unique<Timeline>(inquiry, answer);
}

} // namespace cli
