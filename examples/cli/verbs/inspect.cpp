#include "analysis/costs.hpp"
#include "output/inspection.hpp"
#include "verbs/verbs.hpp"

namespace cli {

void inspect(Analysis& analysis, Answer& answer) {
    const Network& network = analysis.network();
    analysis.advance_to(analysis.position().end);
    const TotalQueries& totals = *analysis.engines().totals();
    Inspection inspection;
    for (VertexId v = 0; v < network.vertices(); ++v) inspection.born += totals.account(v).born;
    for (std::size_t i = 0; i < network.size(); ++i)
        inspection.self_transfers += network[i].source == network[i].destination ? 1U : 0U;
    inspection.costs = find_costs(network, totals, analysis.context().memory->spare_bytes(), *analysis.context().notes);
    write_inspection(inspection, answer);
}

} // namespace cli
