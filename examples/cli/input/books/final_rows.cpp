#include "input/books/final_rows.hpp"

#include "base/hashing.hpp"
#include "base/limits.hpp"
#include "input/table/sorting.hpp"

#include <tinprov/names.hpp>

#include <algorithm>
#include <optional>

namespace cli {
namespace {

/// How many more decimals a conversion's total needs to have nine digits.
int digits_short_of_nine(const Wide& total) {
    constexpr std::uint64_t nine_digits = 100'000'000;
    if (total >= nine_digits) return 0;
    int count = 0;
    for (auto units = static_cast<std::uint64_t>(total); units < nine_digits; units *= 10) ++count;
    return count;
}

} // namespace

bool is_exchange(const Rows& rows, std::span<const Leg> legs) {
    std::optional<NameId> paid;
    std::optional<NameId> got;
    for (const auto& [row, is_input] : legs) {
        std::optional<NameId>& side = is_input ? paid : got;
        if (side && side != rows.asset(row)) return false;
        side = rows.asset(row);
    }
    return paid && got && paid != got;
}

FinalRows::FinalRows(Draft& draft) : draft_(&draft) { order_.reserve(draft.rows().size()); }

void FinalRows::add(RowIndex row, Booking booking) {
    order_.push_back(row);
    kinds_.emplace_back(booking.kind, booking.continues);
}

void FinalRows::begin_transaction(RowIndex line) {
    time_ = draft_->time(line);
    legs_ = 0;
}

/// A saved state knows a row by its digest, so equal legs get different ones.
void FinalRows::add_leg(RowIndex row, RowKind kind, bool continues) {
    Rows& rows = draft_->rows();
    rows.times.set(row, time_);
    rows.digests[row] = mixed(rows.digests[row], ++legs_);
    add(row, {.kind = kind, .continues = continues});
}

/// Returns their total.
Wide FinalRows::add_side(std::span<const Leg> legs, RowKind kind, bool continues) {
    Wide total;
    for (const Leg& leg : legs) {
        if (leg.is_input != is_input(kind)) continue;
        add_leg(leg.row, kind, std::exchange(continues, true));
        total += draft_->units(leg.row);
    }
    return total;
}

void FinalRows::add_conversion(std::span<const Leg> legs) {
    add_side(legs, RowKind::paid, false);
    more_decimals_ = std::max(more_decimals_, digits_short_of_nine(add_side(legs, RowKind::got, true)));
}

void FinalRows::add_of_one_asset(std::span<const Leg> legs, std::string_view sink, Imbalance& imbalance) {
    const Wide inputs = add_side(legs, RowKind::input, false);
    const Wide outputs = add_side(legs, RowKind::output, inputs != 0);
    if (inputs < outputs) imbalance.has_shortfall = true;
    if (inputs <= outputs) return;
    imbalance.has_excess = true;
    const RowIndex rest = draft_->add_copy(legs.front().row);
    const NameId vertex = draft_->terminal(sink);
    draft_->rows().ends[rest] = {vertex, vertex};
    draft_->rows().amounts.set_units(rest, inputs - outputs);
    add_leg(rest, RowKind::output, true);
}

FinalRows::Imbalance FinalRows::add_by_asset(std::span<const Leg> legs, std::string_view sink) {
    Imbalance imbalance;
    if (legs.empty()) return imbalance;
    const auto asset_of = [this](const Leg& leg) { return draft_->asset(leg.row); };
    if (std::ranges::all_of(legs, [&](const Leg& leg) { return asset_of(leg) == asset_of(legs.front()); })) {
        add_of_one_asset(legs, sink, imbalance);
        return imbalance;
    }
    tinprov::Names<NameId> assets;
    std::vector<std::vector<Leg>> by_asset;
    for (const Leg& leg : legs) {
        const std::size_t number = assets.intern(asset_of(leg));
        by_asset.resize(assets.size());
        by_asset[number].push_back(leg);
    }
    for (const std::vector<Leg>& some : by_asset) add_of_one_asset(some, sink, imbalance);
    return imbalance;
}

std::vector<Stretch> FinalRows::finish() {
    Rows& rows = draft_->rows();
    for (std::size_t i = 0; i < order_.size(); ++i)
        rows.bookings[order_[i]] = {.kind = kinds_[i].first, .continues = kinds_[i].second};
    const Assets assets = draft_->reading().shape.links_assets ? Assets::together : Assets::apart;
    std::vector<Stretch> stretches = arrange(rows, order_, assets, draft_->spare_bytes());
    rows.amounts.refine(std::min(rows.amounts.scale() + more_decimals_, limits::decimals));
    return stretches;
}

} // namespace cli
