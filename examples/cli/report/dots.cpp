// The alerts of the whole network.
#include "report/json.hpp"
#include "report/sections.hpp"
#include "verbs/verbs.hpp"

namespace cli {

/// Where there are too many, it keeps every second alert, then every fourth, and so on.
Value alerts_section(Study& study) {
    constexpr std::size_t most = 2000;
    const Question& question = study.context.plan->question;
    if (question.threshold.empty()) return Null{};
    Pass pass(study.context, *study.network, study.plan({.verb = Verb::alerts, .at = question.at}, study.rules()));
    Analysis& analysis = pass.analysis();
    std::vector<Alert> alerts;
    std::size_t count = 0;
    std::size_t stride = 1;
    const auto keep = [&](const Alert& alert) {
        if (count++ % stride == 0) alerts.push_back(alert);
        if (alerts.size() <= most) return;
        for (std::size_t i = 1; 2 * i < alerts.size(); ++i) alerts[i] = std::move(alerts[2 * i]);
        alerts.resize((alerts.size() + 1) / 2);
        stride *= 2;
    };
    analysis.engines()[0].as<AlertQueries>().watch(threshold_of(question, study.network->dataset()), 1, keep);
    analysis.advance_to(analysis.position().end);

    const auto dot = [&](const Alert& alert) {
        return object_of({{"time", json_time(study, alert.time)},
                          {"party", json_party(study, Origin::vertex(alert.vertex))},
                          {"balance", json_amount(study, Amount(alert.balance))},
                          {"origins", count_value(alert.origins)},
                          {"largest", alert.top.empty() ? Value(Null{}) : json_party(study, alert.top.front().origin)},
                          {"unknown", json_amount(study, alert.unknown)}});
    };
    return object_of({{"threshold", text_value(question.threshold)},
                      {"count", count_value(count)},
                      {"dots", json_array(alerts, dot)}});
}

} // namespace cli
