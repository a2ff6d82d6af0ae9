#include "verbs/timeline_schedule.hpp"
#include "verbs/verbs.hpp"

#include <tinprov/algorithm/largest_shares.hpp>

#include <map>
#include <set>

namespace cli {
namespace {

class Timeline final : public Watcher {
public:
    Timeline(Analysis& analysis, Answer& answer, const Bookmark* bookmark)
        : analysis_(&analysis), answer_(&answer), schedule_(analysis, bookmark) {
        answer.begin(analysis.question().received ? "nothing arrives at the vertex in that time"
                                                  : "no interaction touches the vertex in that time");
        if (bookmark == nullptr) expect_not_past(analysis, "--start", start_time(analysis));
    }

    void turn_to_chunk() override {
        const Subjects& subjects = analysis_->subjects();
        wanted_.insert(subjects.origins().begin(), subjects.origins().end());
        rows_at_last_point_.reset();
        if (subjects.vertices().empty()) return;
        if (analysis_->question().received) watch_arrivals(subjects.vertices().front());
        schedule_.turn_to_chunk(subjects.vertices().front());
        next_ = schedule_.next();
    }

    [[nodiscard]] std::size_t catch_up() override {
        const Position& position = analysis_->position();
        for (; next_ && next_->rows <= position.done; next_ = schedule_.next()) take_point(*next_);
        if (next_) return next_->rows;
        write_points();
        return analysis_->plan().needs_every_row() ? position.end : position.done;
    }

    [[nodiscard]] std::optional<Bookmark> prepare_to_save() override {
        write_points();
        return analysis_->question().every ? std::optional(schedule_.bookmark()) : std::nullopt;
    }

    [[nodiscard]] std::size_t bytes() const override { return 0; }

private:
    struct Point {
        Instant time;
        Wide balance;
        bool is_asked; // Or else it is like the one before.
    };

    /// A chunk may have a finer unit than the last, and then a new engine.
    void watch_arrivals(VertexId v) {
        const int scale = analysis_->network().dataset().scale();
        for (auto& [origin, quantity] : arrived_) quantity = quantity.refined(scale - scale_);
        scale_ = scale;
        const auto add = [this, start = start_time(*analysis_)](Instant time, const Shares& shares) {
            if (time < start) return;
            last_arrival_ = time;
            for (const auto& [origin, quantity] : shares) arrived_[origin] += quantity;
        };
        analysis_->engines()[0].as<RowQueries>().watch_arrivals(v, add);
    }

    /// What has arrived since the last point.
    void write_arrivals(Instant time, const Wide& balance) {
        if (const std::optional<Step> step = analysis_->question().every;
            step && step->months > 0 && last_arrival_ == time && !std::exchange(has_noted_boundary_, true))
            answer_->remark(
                "a step has what arrived up to and at its time, so a row at the first moment of a month counts with "
                "the month before; for whole months, give a --start such as 2023-12-31T23:59:59");
        Shares shares;
        for (const auto& [origin, quantity] : std::exchange(arrived_, {})) shares.push_back({origin, quantity});
        if (shares.empty() && analysis_->plan().rules.shard.index == 0) answer_->add(TimelineRecord{time, balance, {}});
        for (const Share& share : folded(std::move(shares))) answer_->add(TimelineRecord{time, balance, share});
    }

    /// By --origin and --top.
    [[nodiscard]] Shares folded(Shares shares) const {
        const Question& question = analysis_->question();
        const auto is_wanted = [&](Origin origin) { return question.origins.empty() || wanted_.contains(origin); };
        return tinprov::largest_shares(std::move(shares), question.top.value_or(~std::size_t{0}), is_wanted);
    }

    void take_point(const Stop& stop) {
        constexpr std::size_t at_once = 64;
        const Question& question = analysis_->question();
        const VertexId v = analysis_->subjects().vertices().front();
        schedule_.pass(stop);
        if (question.received) return write_arrivals(stop.time, analysis_->engines()[0].balance(v));
        bool is_asked = !rows_at_last_point_ || analysis_->plan().rules.window; // Or only a touch can have changed it.
        for (std::size_t i = rows_at_last_point_.value_or(stop.rows); i < stop.rows && !is_asked; ++i)
            is_asked = schedule_.touches(i);
        rows_at_last_point_ = stop.rows;
        if (is_asked)
            analysis_->engines().ask(0,
                                     {.vertex = v, .largest = question.origins.empty() ? question.top : std::nullopt});
        points_.push_back({stop.time, analysis_->engines()[0].balance(v), is_asked});
        if (is_asked && ++asked_ % at_once == 0) write_points();
    }

    /// An empty vertex has one record with no origin, so that a chart returns to zero.
    void write_points() {
        if (points_.empty()) return;
        std::vector<Shares> answers = analysis_->engines().answers(0);
        for (std::size_t next = 0; const auto& [time, balance, is_asked] : std::exchange(points_, {})) {
            if (is_asked) shares_ = folded(std::move(answers[next++]));
            if (balance == 0 && analysis_->plan().rules.shard.index == 0)
                answer_->add(TimelineRecord{time, balance, {}});
            for (const Share& share : shares_) answer_->add(TimelineRecord{time, balance, share});
        }
    }

    Analysis* analysis_;
    Answer* answer_;
    TimelineSchedule schedule_;
    std::optional<Stop> next_;
    std::set<Origin> wanted_;
    std::optional<std::size_t> rows_at_last_point_; // In this chunk.
    std::vector<Point> points_;                     // Those that wait for their answers.
    std::size_t asked_ = 0;
    Shares shares_;                    // Of the last point written.
    std::map<Origin, Amount> arrived_; // With --received: since the last point, in units of this scale.
    int scale_ = 0;
    std::optional<Instant> last_arrival_;
    bool has_noted_boundary_ = false;
};

} // namespace

std::unique_ptr<Watcher> timeline(Analysis& analysis, Answer& answer, const Bookmark* bookmark) {
    return std::make_unique<Timeline>(analysis, answer, bookmark);
}

} // namespace cli
