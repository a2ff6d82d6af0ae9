// The rules, written as plainly as possible and with no thought of speed.
#pragma once

#include "support/streams.hpp"

#include <tinprov/origin.hpp>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <ostream>
#include <vector>

namespace tinprov {

inline std::ostream& operator<<(std::ostream& out, const Origin& origin) {
    return out << "kind " << static_cast<int>(origin.kind) << " id " << origin.id;
}

} // namespace tinprov

namespace test {

using tinprov::Origin;
using Shares = std::map<Origin, double>;

/// What a birth at a vertex is called.
using Naming = std::function<Origin(std::uint32_t)>;

enum class Order : std::uint8_t { fifo, lifo, lrb, mrb };

/// What may set an interaction apart.
struct Twist {
    std::optional<tinprov::Mark> mark = {};
    bool is_terminal = false; ///< Its source.
};

class LotModel {
public:
    struct Lot {
        Origin origin;
        std::int64_t quantity = 0;
        std::size_t birth = 0;
        std::int64_t birth_time = 0;
        std::vector<std::uint32_t> path;
        std::vector<std::int64_t> times;
        double rank = 0;

        friend bool operator==(const Lot&, const Lot&) = default;
    };

    explicit LotModel(Order order, Naming naming = Origin::vertex) : order_(order), naming_(std::move(naming)) {}

    /// Under `Order::lrb`, the least rank leaves first.
    void rank_by(std::function<double(Origin, std::int64_t quantity)> key) { key_ = std::move(key); }

    /// In the order in which they would leave.
    [[nodiscard]] const std::deque<Lot>& lots(std::uint32_t v) { return buffers_[v]; }

    [[nodiscard]] Shares shares(std::uint32_t v) { return shares_of(buffers_[v]); }

    /// Returns the shares that arrived.
    Shares process(const Payment<>& r, Twist twist = {}) {
        std::deque<Lot>& from = buffers_[r.source];
        std::deque<Lot> moved;
        std::int64_t residue = r.quantity;
        const bool draws = !twist.is_terminal && (twist.mark || r.source != r.destination);
        if (!draws && !twist.is_terminal)
            for (const Lot& lot : from) residue -= lot.quantity;
        while (draws && residue > 0 && !from.empty()) {
            moved.push_back(from.front());
            moved.back().quantity = std::min(residue, from.front().quantity);
            residue -= moved.back().quantity;
            from.front().quantity -= moved.back().quantity;
            if (from.front().quantity == 0) from.pop_front();
        }
        const Origin origin = twist.mark ? Origin::mark(twist.mark->id) : Origin::vertex(r.source);
        if (twist.mark) {
            moved.clear();
            residue = r.quantity;
        }
        if (residue > 0)
            moved.push_back({twist.mark ? origin : naming_(r.source),
                             residue,
                             ++births_,
                             r.time,
                             {r.source},
                             {},
                             key_ ? key_(origin, residue) : 0});
        for (Lot& lot : moved) {
            if (r.source != r.destination) {
                lot.path.push_back(r.destination);
                lot.times.push_back(r.time);
            }
            receive(buffers_[r.destination], lot);
        }
        return shares_of(moved);
    }

private:
    static Shares shares_of(const std::deque<Lot>& lots) {
        Shares shares;
        for (const Lot& lot : lots) shares[lot.origin] += static_cast<double>(lot.quantity);
        return shares;
    }

    void receive(std::deque<Lot>& buffer, const Lot& lot) const {
        const auto leaves_later = [&](const Lot& held) {
            return order_ == Order::lifo ||
                   (order_ == Order::lrb && std::pair(held.rank, held.birth) > std::pair(lot.rank, lot.birth)) ||
                   (order_ == Order::mrb && held.birth < lot.birth);
        };
        buffer.insert(std::ranges::partition_point(buffer, std::not_fn(leaves_later)), lot);
    }

    Order order_;
    std::function<double(Origin, std::int64_t)> key_;
    Naming naming_;
    std::map<std::uint32_t, std::deque<Lot>> buffers_;
    std::size_t births_ = 0;
};

class MixModel {
public:
    explicit MixModel(Naming naming = Origin::vertex) : naming_(std::move(naming)) {}

    [[nodiscard]] Shares& shares(std::uint32_t v) { return shares_[v]; }

    /// Returns the shares that arrived.
    Shares process(const Payment<>& r, Twist twist = {}) {
        const std::int64_t balance = balances_[r.source];
        const std::int64_t relayed = twist.is_terminal ? 0 : std::min(balance, r.quantity);
        Shares moved;
        if (relayed > 0 && (twist.mark || r.source != r.destination)) {
            for (auto& [origin, quantity] : shares_[r.source]) {
                moved[origin] = quantity * static_cast<double>(relayed) / static_cast<double>(balance);
                quantity *= static_cast<double>(balance - relayed) / static_cast<double>(balance);
            }
            if (relayed == balance) shares_[r.source].clear();
        }
        if (r.quantity > relayed) moved[naming_(r.source)] += static_cast<double>(r.quantity - relayed);
        if (twist.mark && r.quantity > 0) moved = {{Origin::mark(twist.mark->id), static_cast<double>(r.quantity)}};
        for (const auto& [origin, quantity] : moved) shares_[r.destination][origin] += quantity;
        balances_[r.source] -= relayed;
        balances_[r.destination] += r.quantity;
        return moved;
    }

private:
    Naming naming_;
    std::map<std::uint32_t, std::int64_t> balances_;
    std::map<std::uint32_t, Shares> shares_;
};

} // namespace test
