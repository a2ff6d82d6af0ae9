#include "base/decimal.hpp"
#include "verbs/namesakes.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <unordered_set>

namespace cli {
namespace {

class AlertWatcher final : public Watcher {
public:
    AlertWatcher(Analysis& analysis, Answer& answer, const Bookmark* bookmark)
        : analysis_(&analysis), answer_(&answer) {
        answer.begin("no alert: no balance that is asked about rose above the threshold through intermediaries alone");
        if (bookmark != nullptr) silent_until_.insert(bookmark->silent_until.begin(), bookmark->silent_until.end());
    }

    void turn_to_chunk() override {
        const Question& question = analysis_->question();
        const Dataset& data = analysis_->network().dataset();
        start_ = start_time(*analysis_);
        if (question.every) spans_.emplace(*question.every, start_, data.time_form());
        const std::vector<VertexId>& asked = analysis_->subjects().vertices();
        if (asked_.size() < asked.size()) asked_.insert(asked.begin(), asked.end());

        const std::pair unit(data.scale(), analysis_->engines().kinds().front().width);
        if (std::exchange(unit_, unit) == unit) return;
        const auto add = [this](const Alert& alert) {
            if (admits(alert)) write(alert);
        };
        analysis_->engines()[0].as<AlertQueries>().watch(threshold_of(question, data), question.top.value_or(5), add);
    }

    [[nodiscard]] std::size_t catch_up() override { return analysis_->position().end; }

    [[nodiscard]] std::optional<Bookmark> prepare_to_save() override {
        if (!spans_) return std::nullopt;
        Bookmark bookmark;
        for (const auto& [v, time] : silent_until_)
            if (time > analysis_->engines()[0].last_time()) bookmark.silent_until.emplace_back(v, time);
        std::ranges::sort(bookmark.silent_until);
        return bookmark;
    }

    [[nodiscard]] std::size_t bytes() const override { return 64 * silent_until_.size(); }

private:
    void write(Alert alert) {
        const Network& network = analysis_->network();
        const std::size_t listed = alert.top.size();
        alert.top = by_name(network, std::move(alert.top));
        alert.origins -= listed - alert.top.size();
        std::ranges::stable_sort(alert.top, std::greater{}, &Share::quantity);
        answer_->turn_to_asset(network.asset_of(alert.vertex));
        answer_->add(alert);
    }

    /// Whether the alert passes --vertex, --start and --every. What is in transit or repaid is no one's balance.
    bool admits(const Alert& alert) {
        if (const auto name = analysis_->network().name(alert.vertex); name == transit_vertex || name == repaid_vertex)
            return false;
        if ((!analysis_->question().vertices.empty() && !asked_.contains(alert.vertex)) || alert.time < start_)
            return false;
        if (!spans_) return true;
        Instant& silent_until = silent_until_.try_emplace(alert.vertex, alert.time).first->second;
        if (alert.time < silent_until) return false;
        silent_until = spans_->first_after(alert.time);
        return true;
    }

    Analysis* analysis_;
    Answer* answer_;
    std::optional<std::pair<int, Width>> unit_; // When it changes, the engine is a new one.
    std::unordered_set<VertexId> asked_;
    std::optional<Instant> start_;
    std::optional<Grid> spans_;
    std::unordered_map<VertexId, Instant> silent_until_;
};

} // namespace

/// A whole number of units exceeds the threshold just when it exceeds the threshold rounded down.
Wide threshold_of(const Question& question, const Dataset& data) {
    const Decimal threshold = parse_amount(question.threshold);
    const bool fits = threshold.whole_digits() + data.scale() <= std::numeric_limits<Wide>::digits10;
    return fits ? threshold.units<Wide>(data.scale()) : Wide::max();
}

std::unique_ptr<Watcher> alerts(Analysis& analysis, Answer& answer, const Bookmark* bookmark) {
    return std::make_unique<AlertWatcher>(analysis, answer, bookmark);
}

} // namespace cli
