// How a network gets the rows that are in no file: openings from running balances, and repayments of overdrafts.
#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/account_follower.hpp"
#include "input/network_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cli {
namespace {

std::string standing_text(const Standing& standing, const Dataset& data) {
    return standing.owed > 0 ? '-' + decimal_text(standing.owed.str(), -data.scale())
                             : decimal_text(standing.held.str(), -data.scale());
}

} // namespace

void NetworkBuilder::add_rows(bool repeats_state) {
    const Accounts& accounts = data_->accounts();
    if (accounts.openings.empty() && data_->options_->overdrafts.empty() && network_.standings_.empty()) return;
    AccountFollower follower(network_, network_.standings_);
    for (; openings_seen_ < accounts.openings.size(); ++openings_seen_)
        waiting_openings_.push_back(accounts.openings[openings_seen_]);
    std::erase_if(waiting_openings_, [&](const auto& opening) { return open(opening, repeats_state, follower); });
    for (const auto& [v, standing] : network_.standings_.all_after(network_.size() + accounts.openings.size()))
        if (accounts.is_debtor(network_.name_of_vertex_[v])) follower.allow_debts(v);
    for (const VertexId v : named_debtors()) {
        if (const auto opened = opened_.find(v); opened != opened_.end() && !network_.standings_.has(v))
            follower.take_over(v, {opened->second, {}, true});
        follower.allow_debts(v);
    }
    if (const std::vector<AddedRow> added = std::move(follower).follow(); !added.empty()) insert(added);
}

/// Returns false if the opening must wait for a later chunk, which has its account.
bool NetworkBuilder::open(const StatedOpening& opening, bool repeats_state, AccountFollower& follower) {
    if (!network_.links_assets() && opening.asset != network_.asset_id()) return true;
    const std::optional<VertexId> v = network_.find(opening.account, opening.asset);
    if (!v || network_.size() == 0) return repeats_state;
    const Wide units = times_power_of_ten(opening.units, network_.written_scale() - opening.scale);
    const Standing stated = opening.is_debt ? Standing{{}, units, true} : Standing{units, {}, false};

    std::optional<Standing> known = network_.standings_.after(0, *v);
    if (known && repeats_state) return true;
    const auto opened = opened_.find(*v);
    const bool is_given = !known && opened != opened_.end();
    if (is_given) known = {opened->second, {}, false};
    if (known && (known->held != stated.held || known->owed != stated.owed))
        throw InputError(fmt::format("{}: the running balance shows that {} had {} before this row, but {} has {}; {}",
                                     network_.place_text(opening.place), quote(network_.name(*v)),
                                     standing_text(stated, *data_), is_given ? "--opening" : "the saved state",
                                     standing_text(*known, *data_),
                                     is_given ? "leave it out there" : "a statement between them may be missing"));
    if (known || *v < saved_vertices_)
        follower.take_over(*v, stated);
    else
        follower.open(*v, stated, opening.place);
    return true;
}

std::vector<VertexId> NetworkBuilder::named_debtors() const {
    std::vector<VertexId> debtors;
    for (const std::string& name : data_->options_->overdrafts)
        for (const VertexId v : network_.vertices_named(name))
            if (!network_.is_terminal(v)) debtors.push_back(v);
    return debtors;
}

/// Copies this asset's rows to the end of the table with the new ones among them, since other assets' rows may lie on
/// both sides.
void NetworkBuilder::insert(std::span<const AddedRow> added) {
    Rows& rows = data_->rows_;
    if (rows.bytes() / rows.size() * (network_.size() + added.size()) > data_->spare_bytes()) throw OutOfRoom();
    rows.bookings.resize(rows.size());
    const std::size_t first = rows.size();
    for (std::size_t done = 0; done < network_.size() || !added.empty();) {
        if (added.empty() || added.front().before > done) {
            rows.append_copy(stretch().first + done++);
            continue;
        }
        const AddedRow& row = added.front();
        added = added.subspan(1);
        rows.append_copy(stretch().first + std::max<std::size_t>(done, 1) - 1);
        overwrite(rows.size() - 1, row);
    }
    network_.stretch_ = {first, rows.size(), rows.size() + network_.zero_rows()};
}

/// Turns a copy of a neighbouring row into the added row, which so keeps that row's time and shown fields.
void NetworkBuilder::overwrite(std::size_t index, const AddedRow& row) {
    Rows& rows = data_->rows_;
    const bool repays = row.kind == RowKind::repayment;
    rows.ends[index] = {tinprov::no_vertex, row.account};
    if (repays) {
        rows.ends[index] = {row.account, number(data_->add_name(repaid_vertex), network_.asset_of(row.account))};
        make_terminal(rows.ends[index].destination);
    }
    rows.amounts.set_units(index, row.quantity);
    rows.bookings[index] = {0, row.kind, repays};
    if (rows.tags.size() > 0) rows.tags[index] = 0;
    if (rows.places.size() > 0 && !repays) rows.places[index] = row.place;
    network_.total_ += row.quantity;
}

} // namespace cli
