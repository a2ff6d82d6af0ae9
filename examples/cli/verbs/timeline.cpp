#include "verbs/namesakes.hpp"
#include "verbs/timeline_schedule.hpp"
#include "verbs/verbs.hpp"

#include <tinprov/algorithm/largest_shares.hpp>

#include <map>
#include <set>

namespace cli {
namespace {

/// The timeline of one vertex.
class VertexTimeline {
public:
    VertexTimeline(Analysis& analysis, Answer& answer, VertexId v, const Bookmark& bookmark)
        : analysis_(&analysis), answer_(&answer), vertex_(v), schedule_(analysis, v, bookmark) {}

    /// A chunk may have a finer unit than the last.
    void turn_to_chunk() {
        const std::vector<Origin>& origins = analysis_->subjects().origins();
        wanted_.insert(origins.begin(), origins.end());
        rows_at_last_point_.reset();
        const int scale = analysis_->network().dataset().scale();
        for (auto& [origin, quantity] : arrived_) quantity = quantity.refined(scale - scale_);
        scale_ = scale;
        schedule_.turn_to_chunk();
        next_ = schedule_.next();
    }

    void add_arrival(Instant time, const Shares& shares) {
        last_arrival_ = time;
        for (const auto& [origin, quantity] : shares) arrived_[origin] += quantity;
    }

    /// Takes the points that are due. Returns the number of rows before the next, if the chunk has one.
    [[nodiscard]] std::optional<std::size_t> catch_up() {
        for (; next_ && next_->rows <= analysis_->position().done; next_ = schedule_.next()) take_point(*next_);
        return next_ ? std::optional(next_->rows) : std::nullopt;
    }

    /// Writes the points that wait for their answers. An empty vertex has one record with no origin, so that a chart
    /// returns to zero.
    void write_points() {
        if (points_.empty()) return;
        std::vector<Shares> answers = analysis_->engines().answers(0);
        for (std::size_t next = 0; const auto& [record, is_asked] : std::exchange(points_, {})) {
            if (is_asked) shares_ = folded(std::move(answers[next++]));
            write(record, shares_, record.balance == 0);
        }
    }

    void add_to(Bookmark& bookmark) const { schedule_.add_to(bookmark); }

private:
    struct Point {
        TimelineRecord record;
        bool is_asked; // If not, its shares are those of the point before.
    };

    void write(TimelineRecord record, const Shares& shares, bool is_empty) {
        answer_->turn_to_asset(analysis_->network().asset_of(vertex_));
        if (is_empty && analysis_->plan().rules.shard.index == 0) answer_->add(record);
        for (const Share& share : shares) {
            record.share = share;
            answer_->add(record);
        }
    }

    /// What has arrived since the last point.
    void write_arrivals(const TimelineRecord& record) {
        if (const std::optional<Step> step = analysis_->question().every;
            step && step->months > 0 && last_arrival_ == record.time && !std::exchange(has_noted_boundary_, true))
            answer_->remark(
                "a step has what arrived up to and at its time, so a row at the first moment of a month counts with "
                "the month before; for whole months, give a --start such as 2023-12-31T23:59:59");
        Shares shares;
        for (const auto& [origin, quantity] : std::exchange(arrived_, {})) shares.push_back({origin, quantity});
        write(record, folded(shares), shares.empty());
    }

    /// Adds up as `other` the shares that --origin or --top leaves out.
    [[nodiscard]] Shares folded(Shares shares) const {
        const Question& question = analysis_->question();
        const auto is_wanted = [&](Origin origin) { return question.origins.empty() || wanted_.contains(origin); };
        return tinprov::largest_shares(by_name(analysis_->network(), std::move(shares)),
                                       question.top.value_or(~std::size_t{0}), is_wanted);
    }

    void take_point(const Stop& stop) {
        constexpr std::size_t at_once = 64;
        const Question& question = analysis_->question();
        const TimelineRecord record{stop.time, analysis_->engines()[0].balance(vertex_), {}, analysis_->owed(vertex_)};
        schedule_.pass(stop);
        if (question.received) return write_arrivals(record);
        bool is_asked = !rows_at_last_point_ || analysis_->plan().rules.window; // Else only its own rows change it.
        for (std::size_t i = rows_at_last_point_.value_or(stop.rows); i < stop.rows && !is_asked; ++i)
            is_asked = schedule_.touches(i);
        rows_at_last_point_ = stop.rows;
        const bool may_fold_early = question.origins.empty() && !analysis_->network().links_assets();
        if (is_asked)
            analysis_->engines().ask(0, {.vertex = vertex_, .largest = may_fold_early ? question.top : std::nullopt});
        points_.push_back({record, is_asked});
        if (is_asked && ++asked_ % at_once == 0) write_points();
    }

    Analysis* analysis_;
    Answer* answer_;
    VertexId vertex_;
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

/// The timelines of the vertices that have the name: one, or where assets are linked, one for each that it holds.
class Timeline final : public Watcher {
public:
    Timeline(Analysis& analysis, Answer& answer, const Bookmark* bookmark)
        : analysis_(&analysis), answer_(&answer), bookmark_(bookmark == nullptr ? Bookmark{} : *bookmark) {
        if (analysis.question().vertices.front() == transit_vertex)
            throw UsageError("transfers in transit never mix, so they have no timeline; the verb trace with this "
                             "--vertex and an --origin lists them");
        answer.begin(analysis.question().received ? "nothing arrives at the vertex in that time"
                                                  : "no interaction touches the vertex in that time");
        if (bookmark == nullptr) expect_not_past(analysis, "--start", start_time(analysis));
    }

    /// The engine may be a new one, so the arrivals are watched anew.
    void turn_to_chunk() override {
        const std::vector<VertexId>& vertices = analysis_->subjects().vertices();
        for (const VertexId v : vertices)
            lines_.try_emplace(v, *analysis_, *answer_, v, bookmark_).first->second.turn_to_chunk();
        if (vertices.empty() || !analysis_->question().received) return;
        const auto add = [this, start = start_time(*analysis_)](VertexId v, Instant time, const Shares& shares) {
            if (time >= start) lines_.at(v).add_arrival(time, shares);
        };
        analysis_->engines()[0].as<RowQueries>().watch_arrivals(vertices, add);
    }

    /// An engine has one queue of answers, so only a single line can let its points wait.
    [[nodiscard]] std::size_t catch_up() override {
        std::optional<std::size_t> stop;
        for (auto& [v, line] : lines_) {
            const std::optional<std::size_t> next = line.catch_up();
            if (next) stop = std::min(*next, stop.value_or(*next));
            if (!next || lines_.size() > 1) line.write_points();
        }
        const Position& position = analysis_->position();
        return stop.value_or(analysis_->plan().needs_every_row() ? position.end : position.done);
    }

    [[nodiscard]] std::optional<Bookmark> prepare_to_save() override {
        Bookmark bookmark;
        for (auto& [v, line] : lines_) {
            line.write_points();
            line.add_to(bookmark);
        }
        return analysis_->question().every ? std::optional(bookmark) : std::nullopt;
    }

    [[nodiscard]] std::size_t bytes() const override { return 0; }

private:
    Analysis* analysis_;
    Answer* answer_;
    Bookmark bookmark_;
    std::map<VertexId, VertexTimeline> lines_;
};

} // namespace

std::unique_ptr<Watcher> timeline(Analysis& analysis, Answer& answer, const Bookmark* bookmark) {
    return std::make_unique<Timeline>(analysis, answer, bookmark);
}

} // namespace cli
