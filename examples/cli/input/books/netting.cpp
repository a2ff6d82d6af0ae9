#include "input/books/netting.hpp"

#include <algorithm>
#include <tuple>

namespace cli {
namespace {

/// One end of a transfer. Sources have even sights, and destinations odd ones.
struct TransferEnd {
    NameId name;
    NameId asset;
    std::size_t sight;
};

/// `ends` are all those of one vertex in one asset.
NetLeg net_leg(const Rows& rows, std::span<const RowIndex> transfers, std::span<const TransferEnd> ends) {
    const auto [name, asset, sight] = ends.front();
    NetLeg leg{.name = name, .asset = asset, .units = {}, .row = transfers[sight / 2], .sight = sight};
    Wide paid;
    Wide got;
    for (const TransferEnd& end : ends) {
        const RowIndex row = transfers[end.sight / 2];
        (end.sight % 2 == 0 ? paid : got) += rows.amounts.units<Wide>(row);
        if (leg.mark == 0 && row < rows.tags.size()) leg.mark = rows.tags[row];
    }
    leg.is_paid = paid > got;
    leg.units = leg.is_paid ? paid - got : got - paid;
    return leg;
}

/// Removes and returns the leading ends that agree in `member`.
std::span<const TransferEnd> take_alike(std::span<const TransferEnd>& ends, NameId TransferEnd::* member) {
    std::size_t count = 1;
    while (count < ends.size() && ends[count].*member == ends.front().*member) ++count;
    const std::span<const TransferEnd> taken = ends.first(count);
    ends = ends.subspan(count);
    return taken;
}

/// `ends` are all those of one vertex.
void net_vertex(const Rows& rows, std::span<const RowIndex> transfers, std::span<const TransferEnd> ends,
                Netting& netting) {
    const std::size_t name_sight = std::ranges::min(ends, {}, &TransferEnd::sight).sight;
    const std::size_t before = netting.rest.size();
    std::size_t paid = 0;
    std::size_t got = 0;
    while (!ends.empty()) {
        NetLeg leg = net_leg(rows, transfers, take_alike(ends, &TransferEnd::asset));
        if (leg.units == 0) continue;
        leg.name_sight = name_sight;
        ++(leg.is_paid ? paid : got);
        netting.rest.push_back(leg);
    }
    if (paid == 1 && got == 1) {
        netting.swapped.insert(netting.swapped.end(), netting.rest.end() - 2, netting.rest.end());
        netting.rest.resize(before);
    } else if (paid > 0 && got > 0) {
        netting.has_unlinked = true;
    }
}

} // namespace

Netting net(const Rows& rows, std::span<const RowIndex> transfers) {
    std::vector<TransferEnd> ends;
    ends.reserve(2 * transfers.size());
    for (std::size_t i = 0; i < transfers.size(); ++i) {
        const RowIndex row = transfers[i];
        if (rows.amounts.is_zero(row)) continue;
        ends.push_back({rows.ends[row].source, rows.asset(row), 2 * i});
        ends.push_back({rows.ends[row].destination, rows.asset(row), (2 * i) + 1});
    }
    std::ranges::sort(ends, {}, [](const TransferEnd& end) { return std::tuple(end.name, end.asset, end.sight); });

    Netting netting;
    for (std::span<const TransferEnd> left = ends; !left.empty();)
        net_vertex(rows, transfers, take_alike(left, &TransferEnd::name), netting);
    std::ranges::sort(netting.swapped, {}, [](const NetLeg& leg) { return std::pair(leg.name_sight, leg.sight); });
    std::ranges::sort(netting.rest, {}, &NetLeg::sight);
    return netting;
}

} // namespace cli
