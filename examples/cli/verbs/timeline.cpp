#include "base/errors.hpp"
#include "verbs/verbs.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

/// Largest first. The named origins that are past --top or not among --origin are added to other.
Portions folded(Portions portions, const Inquiry& inquiry) {
    std::ranges::sort(portions, comes_before);
    const Request& request = inquiry.request();
    const auto is_wanted = [&](Origin origin) {
        return origin.named() && (request.origins.empty() || std::ranges::count(inquiry.origins(), origin) > 0);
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
    Timeline(Inquiry& inquiry, Answer& answer) : inquiry_(&inquiry), rows_(&inquiry.network()), answer_(&answer) {
        answer.begin({"time", "balance", "origin", "kind", "quantity"},
                     "no interaction touches the vertex in that time");
    }

    void track() override {
        const Request& request = inquiry_->request();
        touches_.clear();
        next_touch_ = 0;
        is_fresh_ = true;
        for (const VertexId v : inquiry_->asked())
            for (std::size_t i = 0; i < inquiry_->end(); ++i)
                if (const Contact row = (*rows_)[i]; row.source == v || row.destination == v) touches_.push_back(i);
        request.every ? add_every(*request.every) : add_each_change();
        catch_up();
        if (request.has_state() || request.input.is_sorted || request.rules.strict) inquiry_->use_up_rows();
    }

    /// An empty vertex has one record with no origin, so that a chart returns to zero.
    void catch_up() override {
        const Spelling& spell = inquiry_->spell();
        const auto answers = inquiry_->engines().answers();
        for (std::size_t next = 0; const Point& point : std::exchange(points_, {})) {
            if (point.is_asked) portions_ = folded(answers.front()[next++], *inquiry_);
            const Cell when = spell.time(point.time);
            const Cell balance = spell.amount(point.balance);
            if (point.balance == 0 && inquiry_->request().rules.shard.index == 0)
                answer_->add({when, balance, Cell::null(), Cell::null(), balance});
            for (const auto& [origin, quantity] : portions_)
                answer_->add({when, balance, spell.origin(origin), Spelling::kind(origin), spell.amount(quantity)});
        }
    }

private:
    struct Point {
        Instant time;
        Wide balance;
        bool is_asked; // Or else it is like the one before.
    };

    void add_each_change() {
        for (const std::size_t i : touches_)
            if (const Instant time = (*rows_)[i].time; time >= inquiry_->start()) add(time, i + 1);
    }

    /// From --start, or the first round step that finds the vertex touched, to --at or the step that covers its last.
    /// If --at comes before any round step, it is the one point. Until the last chunk, only steps before a touch are
    /// sure.
    void add_every(Instant step) {
        const std::optional<Instant> start = inquiry_->start();
        const std::optional<Instant> at = inquiry_->at();
        const Grid grid(start.value_or(round_time(rows_->dataset().time_form())), step);
        if (!touches_.empty()) {
            const Instant first = grid.first_from((*rows_)[touches_.front()].time);
            if (!span_) span_.emplace(start.value_or(std::min(first, at.value_or(first))), Instant{});
            span_->second = (*rows_)[touches_.back()].time;
        }
        if (!span_) return;
        auto& [next, last_touch] = *span_;
        const Instant last = at.value_or(std::max(start.value_or(last_touch), grid.first_from(last_touch)));
        if (const double steps = grid.steps(next, last); steps > 1e6)
            throw InputError(
                fmt::format("--every makes {:.0f} steps from {} to {}, and the most is a million; choose a "
                            "longer span, or --start and --at",
                            steps, inquiry_->spell().time(next).plain, inquiry_->spell().time(last).plain));
        for (; rows_->dataset().is_last_chunk() ? next <= last : next < last_touch; next = grid.first_after(next))
            add(next, rows_->count_through(next));
    }

    /// The state after `rows` rows. Only a touch or a window can have changed it.
    void add(Instant time, std::size_t rows) {
        constexpr std::size_t at_once = 64;
        inquiry_->advance_to(rows);
        bool is_asked = std::exchange(is_fresh_, false) || inquiry_->request().rules.window;
        for (; next_touch_ < touches_.size() && touches_[next_touch_] < rows; ++next_touch_) is_asked = true;
        const VertexId v = inquiry_->asked().front();
        if (is_asked) inquiry_->engines().ask(v, false);
        points_.push_back({time, inquiry_->balance(v), is_asked});
        if (is_asked && ++asked_ % at_once == 0) catch_up();
    }

    Inquiry* inquiry_;
    const Network* rows_;
    Answer* answer_;
    std::vector<std::size_t> touches_; // The chunk's rows that name the vertex.
    std::size_t next_touch_ = 0;
    bool is_fresh_ = true;
    std::optional<std::pair<Instant, Instant>> span_; // The next step, and the last touch.
    std::vector<Point> points_;                       // Those that wait for their answers.
    std::size_t asked_ = 0;
    Portions portions_; // Of the last point written.
};

} // namespace

std::unique_ptr<Observer> timeline(Inquiry& inquiry, Answer& answer) {
    return std::make_unique<Timeline>(inquiry, answer);
}

} // namespace cli
