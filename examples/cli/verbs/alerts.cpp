#include "base/decimal.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace cli {
namespace {

class AlertWriter final : public Observer {
public:
    AlertWriter(Inquiry& inquiry, Answer& answer) : inquiry_(&inquiry), answer_(&answer) {
        std::vector<std::string_view> fields{"time", "vertex", "balance", "origins", "top"};
        if (inquiry.request().rules.forgets()) fields.emplace_back("unknown");
        answer.begin(fields,
                     "no balance asked about rose above the threshold without holding some of a direct sender's");
        if (const Bookmark* const bookmark = inquiry.bookmark())
            silent_until_.insert(bookmark->silent_until.begin(), bookmark->silent_until.end());
    }

    void track() override {
        const Request& request = inquiry_->request();
        const Dataset& data = inquiry_->network().dataset();
        start_ = inquiry_->start();
        if (request.every) spans_.emplace(start_.value_or(round_time(data.time_form())), *request.every);
        if (asked_.size() < inquiry_->asked().size()) asked_.insert(inquiry_->asked().begin(), inquiry_->asked().end());

        // A whole number of units exceeds the threshold just when it exceeds the threshold rounded down.
        if (const std::pair unit(data.scale(), inquiry_->engines().kinds().front().width);
            std::exchange(unit_, unit) != unit)
            inquiry_->engines()[0].watch({parse_amount(request.threshold).units<Wide>(data.scale()),
                                          request.top.value_or(5), [this](const Alarm& alarm) { write(alarm); }});
        inquiry_->use_up_rows();
    }

    void prepare_to_save() override {
        if (!spans_) return;
        Bookmark bookmark;
        for (const auto& [v, time] : silent_until_)
            if (time > inquiry_->progress().last_time()) bookmark.silent_until.emplace_back(v, time);
        std::ranges::sort(bookmark.silent_until);
        inquiry_->set_bookmark(std::move(bookmark));
    }

private:
    /// By --vertex, --start and --every.
    bool admits(const Alarm& alarm) {
        if ((!inquiry_->request().vertices.empty() && !asked_.contains(alarm.vertex)) || alarm.time < start_)
            return false;
        if (!spans_) return true;
        Instant& silent_until = silent_until_.try_emplace(alarm.vertex, alarm.time).first->second;
        if (alarm.time < silent_until) return false;
        silent_until = spans_->first_after(alarm.time);
        inquiry_->set_verb_bytes(64 * silent_until_.size());
        return true;
    }

    void write(const Alarm& alarm) {
        if (!admits(alarm)) return;
        const Spelling& spell = inquiry_->spell();
        std::vector record{spell.time(alarm.time), spell.vertex(alarm.vertex), spell.amount(alarm.balance),
                           Cell::number(std::to_string(alarm.origins)),
                           Cell::list(alarm.top, ", ", [&](const Portion& portion) { return spell.portion(portion); })};
        if (inquiry_->request().rules.forgets()) record.push_back(spell.amount(alarm.unknown));
        answer_->add(record);
    }

    Inquiry* inquiry_;
    Answer* answer_;
    std::optional<std::pair<int, Width>> unit_; // When it changes, the engine is a new one.
    std::unordered_set<VertexId> asked_;
    std::optional<Instant> start_;
    std::optional<Grid> spans_;
    std::unordered_map<VertexId, Instant> silent_until_;
};

} // namespace

std::unique_ptr<Observer> alerts(Inquiry& inquiry, Answer& answer) {
    return std::make_unique<AlertWriter>(inquiry, answer);
}

} // namespace cli
