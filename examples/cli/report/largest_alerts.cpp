// The alerts along the subject's routes.
#include "report/json.hpp"
#include "report/sections.hpp"
#include "verbs/verbs.hpp"

#include <algorithm>
#include <functional>

namespace cli {
namespace {

/// Keeps the `count` alerts with the largest balances, in order of time.
void keep_largest(std::vector<Alert>& alerts, std::size_t count) {
    if (alerts.size() <= count) return;
    std::ranges::stable_sort(alerts, std::greater{}, &Alert::balance);
    alerts.resize(count);
    std::ranges::stable_sort(alerts, {}, &Alert::time);
}

bool concerns(const Study& study, const Alert& alert) {
    const Network& network = *study.network;
    if (network.asset_of(alert.vertex) != study.asset) return false;
    const auto since = study.reached.find(network.first_twin(alert.vertex));
    return Origin::vertex(alert.vertex) == study.subject() ||
           (since != study.reached.end() && since->second <= alert.time);
}

} // namespace

Value alerts_section(Study& study) {
    constexpr std::size_t most = 2000;
    const Question& question = study.context.plan->question;
    if (question.threshold.empty()) return Null{};
    Pass pass(study.context, *study.network, study.plan({.verb = Verb::alerts, .at = question.at}, study.rules()));
    Analysis& analysis = pass.analysis();
    std::vector<Alert> alerts;
    std::size_t anywhere = 0;
    std::size_t on_routes = 0;
    const auto keep = [&](const Alert& alert) {
        anywhere += study.network->asset_of(alert.vertex) == study.asset ? 1U : 0U;
        if (!concerns(study, alert)) return;
        ++on_routes;
        alerts.push_back(alert);
        if (alerts.size() == 2 * most) keep_largest(alerts, most);
    };
    analysis.engines()[0].as<AlertQueries>().watch(threshold_of(question, study.network->dataset()), 1, keep);
    analysis.advance_to(analysis.position().end);
    keep_largest(alerts, most);

    const auto dot = [&](const Alert& alert) {
        return object_of({{"time", json_time(study, alert.time)},
                          {"party", json_party(study, Origin::vertex(alert.vertex))},
                          {"balance", json_amount(study, Amount(alert.balance))},
                          {"origins", count_value(alert.origins)},
                          {"largest", alert.top.empty() ? Value(Null{}) : json_party(study, alert.top.front().origin)},
                          {"unknown", json_amount(study, alert.unknown)}});
    };
    return object_of({{"threshold", text_value(question.threshold)},
                      {"anywhere", count_value(anywhere)},
                      {"on_routes", count_value(on_routes)},
                      {"dots", json_array(alerts, dot)}});
}

} // namespace cli
