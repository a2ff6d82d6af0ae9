#include "base/errors.hpp"
#include "verbs/remarks.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace cli {
namespace {

/// By row: how much of what the vertices of --to hold came by it, under one policy.
std::map<std::size_t, Amount> routes_under(Policy policy, const Analysis& analysis) {
    std::map<std::size_t, Amount> by_row;
    const std::vector<VertexId> goals = analysis.context().roles->goals(analysis.network());
    if (goals.empty() || (!analysis.question().origins.empty() && analysis.subjects().origins().empty())) return by_row;

    Task task = static_cast<const Task&>(analysis.plan());
    task.question.wants_remarks = false;
    task.rules.policy = is_proportional(policy) ? Policy::history : policy;
    task.rules.keeps = is_proportional(policy) ? Keeps::origins : Keeps::paths;
    Plan plan = make_plan(std::move(task));
    plan.timing = Timing::index;
    Pass pass(analysis.context(), analysis.network(), std::move(plan));
    pass.analysis().advance_to(pass.analysis().position().end);

    for (const auto& [index, quantity, leg] :
         pass.analysis().engines()[0].as<RouteQueries>().carried(goals, analysis.subjects().origins()))
        by_row[static_cast<std::size_t>(index.whole) + leg] += quantity;
    return by_row;
}

std::string why_no_trace(const Plan& plan) {
    const Question& question = plan.question;
    if (question.goals.empty()) return "no row that is asked about carried any of that origin";
    const std::string start = "no row that is asked about carried any of what is held there. ";
    if (question.origins.empty())
        return start + "To see what that is, use " +
               command_for(plan.same_input, "origins", "--vertex", question.goals.front());
    return start + "To see who holds the origin's quantity, use " +
           command_for(plan.same_input, "destinations", "--origin", question.origins.front());
}

class TraceWatcher final : public Watcher {
public:
    TraceWatcher(Analysis& analysis, Answer& answer) : analysis_(&analysis), answer_(&answer) {
        answer.begin(why_no_trace(analysis.plan()));
        for (const EngineKind& kind : analysis.engines().kinds())
            if (kind.policy == Policy::history)
                throw InputError(
                    "the saved state has only a history, which cannot trace; start again without --resume");
    }

    void turn_to_chunk() override {
        const Subjects& subjects = analysis_->subjects();
        const Engines& engines = analysis_->engines();
        start_ = start_time(*analysis_);
        const std::tuple setting(analysis_->network().dataset().scale(), engines.kinds().front().width,
                                 subjects.origins().size(), subjects.vertices().size());
        if (std::exchange(setting_, setting) == setting) return;
        listed_.insert(subjects.vertices().begin(), subjects.vertices().end());
        for (std::size_t i = 0; i < engines.policies(); ++i) {
            if (has_goals()) routes_.push_back(routes_under(engines.kinds()[i].policy, *analysis_));
            engines[i].as<RowQueries>().trace(
                origins(), subjects.vertices(), [this, i](std::size_t row, const Traced& traced) {
                    if (!is_wanted(row)) return;
                    found_.try_emplace(row, analysis_->engines().policies()).first->second[i] = traced;
                });
        }
    }

    [[nodiscard]] std::size_t catch_up() override {
        write_records();
        if (const Position& position = analysis_->position(); position.done < position.end) return position.end;
        if (analysis_->network().dataset().is_last_chunk())
            for (const Origin origin : analysis_->subjects().origins())
                if (const auto why = why_nothing_from(*analysis_, origin)) answer_->explain_emptiness(*why);
        return analysis_->position().end;
    }

    [[nodiscard]] std::optional<Bookmark> prepare_to_save() override {
        write_records();
        return std::nullopt;
    }

    [[nodiscard]] std::size_t bytes() const override {
        std::size_t rows = 0;
        for (const auto& route : routes_) rows += route.size();
        return rows * (sizeof(Amount) + 48);
    }

private:
    [[nodiscard]] bool has_goals() const { return !analysis_->question().goals.empty(); }

    /// The origins to trace. Without --origin that is `other`, under which the plan then tracks every birth.
    [[nodiscard]] std::vector<Origin> origins() const {
        return analysis_->question().origins.empty() ? std::vector{Origin::other()} : analysis_->subjects().origins();
    }

    [[nodiscard]] bool is_wanted(std::size_t row) const {
        const Question& question = analysis_->question();
        const auto [source, destination, time] = analysis_->network()[row];
        const bool ends_at_terminal =
            destination != tinprov::no_vertex && analysis_->subjects().role(destination).terminal;
        return time >= start_ && !analysis_->network().are_twins(source, destination) &&
               (question.vertices.empty() || listed_.contains(source) || listed_.contains(destination)) &&
               (!question.terminals_only || ends_at_terminal);
    }

    /// Cuts what a row carried down to what ends at --to. Returns whether any is left.
    bool follow_routes(TraceRecord& record) const {
        for (std::size_t i = 0; i < routes_.size(); ++i) {
            const auto carried = routes_[i].find(record.row);
            record.traced[i].quantity = carried == routes_[i].end() ? Amount() : carried->second;
        }
        return std::ranges::any_of(record.traced, [](const Traced& traced) { return traced.quantity > Amount(); });
    }

    void write_records() {
        for (auto& [row, traced] : std::exchange(found_, {})) {
            TraceRecord record{row, std::move(traced), listed_.contains(analysis_->network()[row].source)};
            answer_->turn_to_asset(analysis_->network().asset_of(analysis_->network()[row].account()));
            if (!has_goals() || follow_routes(record)) answer_->add(record);
        }
    }

    Analysis* analysis_;
    Answer* answer_;
    // The scale, the width, and the numbers of origins and vertices. When one changes, the tracing starts anew.
    std::optional<std::tuple<int, Width, std::size_t, std::size_t>> setting_;
    std::optional<Instant> start_;
    std::set<VertexId> listed_;
    std::vector<std::map<std::size_t, Amount>> routes_; // By policy.
    std::map<std::size_t, std::vector<Traced>> found_;  // By row and policy, in the last step.
};

} // namespace

std::unique_ptr<Watcher> trace(Analysis& analysis, Answer& answer) {
    return std::make_unique<TraceWatcher>(analysis, answer);
}

} // namespace cli
