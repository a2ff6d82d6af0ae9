#include "input/account_follower.hpp"

#include <algorithm>
#include <utility>

namespace cli {

AccountFollower::AccountFollower(const Network& network, Standings& standings)
    : network_(&network), standings_(&standings) {
    for (const auto& [v, standing] : standings.all_after(0)) {
        held_[v] = standing.held;
        if (standing.may_owe) overdrafts_.allow(v, standing.owed);
    }
}

void AccountFollower::open(VertexId account, const Standing& standing, Place place) {
    if (standing.held > 0) added_.push_back({0, RowKind::opening, account, standing.held, place});
    take_over(account, standing);
}

void AccountFollower::take_over(VertexId account, const Standing& standing) {
    held_[account] = standing.held;
    if (standing.may_owe) overdrafts_.allow(account, standing.owed);
    changed_.insert(account);
    note_standings();
}

void AccountFollower::allow_debts(VertexId account) {
    if (!overdrafts_.debts().contains(account)) take_over(account, {balance(account), {}, true});
}

std::vector<AddedRow> AccountFollower::follow() && {
    const auto take = [this](const auto& rows, std::size_t count) {
        done_ += count;
        overdrafts_.process(*this, rows);
        note_standings();
    };
    network_->for_each_batch(Width::wide, 0, network_->size(), [&](const Batch& batch) {
        for (const Row<Wide>& row : batch.rows<Wide>()) take(row, 1);
        for (const Transaction<Wide>& transaction : batch.transactions<Wide>()) take(transaction, transaction.legs());
    });
    return std::move(added_);
}

Wide AccountFollower::balance(VertexId v) const {
    const auto found = held_.find(v);
    return found == held_.end() ? Wide{} : found->second;
}

void AccountFollower::process(const Row<Wide>& row) {
    draw(row.source, row.quantity);
    credit(row.destination, row.quantity);
}

void AccountFollower::process(const Transaction<Wide>& transaction) {
    for (const auto& input : transaction.inputs) draw(input.vertex, input.quantity);
    for (const auto& output : transaction.outputs) credit(output.vertex, output.quantity);
}

void AccountFollower::draw(VertexId v, const Wide& quantity) {
    if (const auto found = held_.find(v); found != held_.end()) {
        found->second -= std::min(found->second, quantity);
        changed_.insert(v);
    }
}

void AccountFollower::credit(VertexId v, const Wide& quantity) {
    if (const auto found = held_.find(v); found != held_.end()) {
        found->second += quantity;
        changed_.insert(v);
    }
}

void AccountFollower::note_standings() {
    for (const VertexId v : changed_)
        standings_->set(v, done_ + added_.size(), {held_[v], overdrafts_.owed(v), overdrafts_.debts().contains(v)});
    changed_.clear();
}

} // namespace cli
