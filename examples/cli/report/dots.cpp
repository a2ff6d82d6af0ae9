// The alerts of the whole network.
#include "base/decimal.hpp"
#include "report/json.hpp"
#include "report/sections.hpp"
#include "report/side.hpp"

namespace cli {

/// Where there are too many, it keeps every second alert, then every fourth, and so on.
Cell alerts_section(Study& study) {
    constexpr std::size_t most = 2000;
    const std::string& threshold = study.context.request->threshold;
    if (threshold.empty()) return Cell::null();
    Side side(study.context, *study.network, Verb::alerts,
              [](Request& request) { request.vertices = request.origins = {}; });
    std::vector<Alarm> alarms;
    std::size_t count = 0;
    std::size_t stride = 1;
    const auto keep = [&](const Alarm& alarm) {
        if (count++ % stride == 0) alarms.push_back(alarm);
        if (alarms.size() <= most) return;
        for (std::size_t i = 1; 2 * i < alarms.size(); ++i) alarms[i] = std::move(alarms[2 * i]);
        alarms.resize((alarms.size() + 1) / 2);
        stride *= 2;
    };
    side.inquiry().engines()[0].watch({parse_amount(threshold).units<Wide>(study.network->dataset().scale()), 1, keep});
    static_cast<void>(side.finished());

    const auto dot = [&](const Alarm& alarm) {
        return json_object({{"time", json_time(study, alarm.time)},
                            {"party", json_party(study, Origin::vertex(alarm.vertex))},
                            {"balance", json_amount(study, alarm.balance)},
                            {"origins", json_count(alarm.origins)},
                            {"largest", alarm.top.empty() ? Cell::null() : json_party(study, alarm.top.front().origin)},
                            {"unknown", json_amount(study, alarm.unknown)}});
    };
    return json_object(
        {{"threshold", Cell::text(threshold)}, {"count", json_count(count)}, {"dots", json_array(alarms, dot)}});
}

} // namespace cli
