#include "analysis/costs.hpp"
#include "output/inspection.hpp"
#include "verbs/verbs.hpp"

#include <map>

namespace cli {

void inspect(Analysis& analysis, Answer& answer) {
    const Network& network = analysis.network();
    analysis.advance_to(analysis.position().end);
    const AccountQueries& totals = *analysis.engines().totals();
    std::map<NameId, Inspection> assets;
    if (!network.links_assets() || network.vertices() == 0) assets[network.asset_id()].quantity = network.total();
    for (VertexId v = 0; v < network.vertices(); ++v) {
        Inspection& inspection = assets[network.asset_of(v)];
        inspection.vertices += network.first_twin(v) == v ? 1U : 0U;
        inspection.born += totals.account(v).born;
    }
    for (std::size_t i = 0; i < network.size(); ++i) {
        const Contact row = network[i];
        Inspection& inspection = assets[network.asset_of(row.account())];
        inspection.rows += network.is_added(i) ? 0U : 1U;
        inspection.self_transfers += row.source == row.destination ? 1U : 0U;
        inspection.times = {inspection.times ? inspection.times->first : row.time, row.time};
        if (network.links_assets()) inspection.quantity += network.quantity(i);
        if (network.kind(i) == RowKind::input) inspection.quantity -= network.quantity(i);
    }
    const std::vector costs = find_costs(network, totals, analysis.context().memory->spare_bytes(),
                                         analysis.plan().input.threads, *analysis.context().notes);
    for (auto& [asset, inspection] : assets) {
        inspection.costs = costs;
        write_inspection(inspection, asset, answer);
    }
}

} // namespace cli
