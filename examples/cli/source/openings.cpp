#include "source/openings.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

namespace cli {

std::vector<NameId> prepare_openings(const Plan& plan, Dataset& data) {
    const Listing<Opening>& openings = plan.rules.openings;
    std::vector<NameId> assets;
    for (const auto& [name, opening] : openings.rows) {
        const auto& [amount, asset] = opening;
        if (data.has_assets() && asset.empty())
            throw InputError(
                fmt::format("with --asset, {} needs the asset in a third column", printable(openings.path)));
        if (const std::string& first = openings.rows.front().second.second;
            plan.input.columns.asset.empty() && !asset.empty() && !first.empty() && !is_same_name(asset, first))
            throw InputError(fmt::format("{} has the assets {} and {}; give --asset, or --asset none to add them up",
                                         printable(openings.path), quote(first), quote(asset)));
        data.refine(parse_amount(amount).decimals());
        assets.push_back(data.add_asset(asset));
    }
    return assets;
}

void add_openings(const VertexRoles& roles, NetworkBuilder& builder) {
    const int scale = builder.network().dataset().written_scale();
    for (const auto& [name, amount, asset] : roles.openings(builder.network()))
        builder.add_opening(name, asset, parse_amount(amount).units<Wide>(scale));
}

} // namespace cli
