#include "base/decimal.hpp"
#include "verbs/verbs.hpp"

#include <unordered_map>
#include <unordered_set>

namespace cli {
namespace {

/// Which alarms the user wants to see: by --vertex, --start and --every.
class AlarmFilter {
public:
    explicit AlarmFilter(const Inquiry& inquiry)
        : asked_(inquiry.asked().begin(), inquiry.asked().end()), start_(inquiry.question().start) {
        if (const auto& every = inquiry.request().every)
            spans_.emplace(start_.value_or(round_time(inquiry.network().dataset().time_form())), *every);
    }

    bool admits(const Alarm& alarm) {
        if ((!asked_.empty() && !asked_.contains(alarm.vertex)) || alarm.time < start_) return false;
        if (!spans_) return true;
        Instant& silent_until = silent_until_.try_emplace(alarm.vertex, alarm.time).first->second;
        if (alarm.time < silent_until) return false;
        silent_until = spans_->first_after(alarm.time);
        return true;
    }

private:
    std::unordered_set<VertexId> asked_;
    std::optional<Instant> start_;
    std::optional<Grid> spans_;
    std::unordered_map<VertexId, Instant> silent_until_;
};

} // namespace

void alerts(Inquiry& inquiry, Answer& answer) {
    const Request& request = inquiry.request();
    const Spelling& spell = inquiry.spell();
    const bool forgets = request.scope.window || request.scope.budget;
    std::vector<std::string_view> fields{"time", "vertex", "balance", "origins", "top"};
    if (forgets) fields.emplace_back("unknown");
    answer.begin(fields, "no balance asked about rose above the threshold without holding some of a direct sender's");

    AlarmFilter filter(inquiry);
    const auto write = [&](const Alarm& alarm) {
        if (!filter.admits(alarm)) return;
        std::vector record{spell.time(alarm.time), spell.vertex(alarm.vertex), spell.amount(alarm.balance),
                           Cell::number(std::to_string(alarm.origins)),
                           Cell::list(alarm.top, ", ", [&](const Portion& portion) { return spell.portion(portion); })};
        if (forgets) record.push_back(spell.amount(alarm.unknown));
        answer.add(record);
    };
    // A whole number of units exceeds the threshold just when it exceeds the threshold rounded down.
    const auto threshold = parse_amount(request.threshold).units<Wide>(inquiry.network().dataset().scale());
    inquiry.begin(AlarmSetup{threshold, request.top.value_or(5), write});
    inquiry.use_up_rows();
}

} // namespace cli
