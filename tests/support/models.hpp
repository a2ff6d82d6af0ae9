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
#include <utility>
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

/// What one leg of a transaction did.
struct LegEffect {
    bool is_input = false;
    WholeLeg leg;
    std::int64_t born = 0;
    Shares withdrawn = {};
    Shares arrived = {};
    std::map<std::uint32_t, Shares> by_input = {}; ///< For an output: what came from each input's vertex.
};

/// What an origin is called once it has passed a leg.
inline Origin name_in(const WholeLeg& leg, Origin origin) { return leg.mark ? Origin::mark(leg.mark->id) : origin; }

/// The legs that have a quantity: the inputs, the outputs, and the fees.
inline std::vector<LegEffect> legs_in(const WholeTransaction& t) {
    std::vector<LegEffect> legs;
    legs.reserve(t.inputs.size() + t.outputs.size() + 1);
    for (const WholeLeg& leg : t.inputs) legs.push_back({true, leg});
    for (const WholeLeg& leg : t.outputs) legs.push_back({false, leg});
    if (!t.converts && t.fees) legs.push_back({false, {*t.fees, total_of(t.inputs) - total_of(t.outputs)}});
    std::erase_if(legs, [](const LegEffect& effect) { return effect.leg.quantity <= 0; });
    return legs;
}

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
        const bool draws = !twist.is_terminal && (twist.mark || r.source != r.destination);
        std::deque<Lot> moved = take(from, draws ? r.quantity : 0);
        const std::int64_t covered = sum_of(draws || twist.is_terminal ? moved : from);
        complete(moved, {r.source, r.quantity, twist.mark}, r.quantity - covered, r.time);
        for (Lot& lot : moved) {
            if (r.source != r.destination) {
                lot.path.push_back(r.destination);
                lot.times.push_back(r.time);
            }
            receive(buffers_[r.destination], lot);
        }
        return shares_of(moved);
    }

    std::vector<LegEffect> process(const WholeTransaction& t, std::optional<std::uint32_t> terminal = {}) {
        std::vector<LegEffect> legs = legs_in(t);
        std::deque<Lot> line;
        for (auto& [is_input, leg, born, withdrawn, arrived, by_input] : legs) {
            if (!is_input) break;
            std::deque<Lot> moved = take(buffers_[leg.vertex], leg.vertex == terminal ? 0 : leg.quantity);
            withdrawn = shares_of(moved);
            born = leg.quantity - sum_of(moved);
            complete(moved, leg, born, t.time);
            arrived = shares_of(moved);
            line.insert(line.end(), moved.begin(), moved.end());
        }
        if (t.converts && total_of(t.inputs) != total_of(t.outputs)) scale(line, total_of(t.outputs), t.unit);
        for (LegEffect& effect : legs)
            if (!effect.is_input) pay(line, effect, t.time);
        return legs;
    }

private:
    static std::int64_t sum_of(const std::deque<Lot>& lots) {
        std::int64_t sum = 0;
        for (const Lot& lot : lots) sum += lot.quantity;
        return sum;
    }

    /// Up to `residue` from the front.
    static std::deque<Lot> take(std::deque<Lot>& from, std::int64_t residue) {
        std::deque<Lot> moved;
        while (residue > 0 && !from.empty()) {
            moved.push_back(from.front());
            moved.back().quantity = std::min(residue, from.front().quantity);
            residue -= moved.back().quantity;
            from.front().quantity -= moved.back().quantity;
            if (from.front().quantity == 0) from.pop_front();
        }
        return moved;
    }

    /// Adds the shortfall as a newborn lot. Under a mark, one newborn lot replaces them all.
    void complete(std::deque<Lot>& moved, const WholeLeg& leg, std::int64_t shortfall, std::int64_t time) {
        const Origin origin = name_in(leg, Origin::vertex(leg.vertex));
        const std::int64_t born = leg.mark ? leg.quantity : shortfall;
        if (leg.mark) moved.clear();
        if (born <= 0) return;
        const double rank = key_ ? key_(origin, born) : 0;
        moved.push_back({leg.mark ? origin : naming_(leg.vertex), born, ++births_, time, {leg.vertex}, {}, rank});
    }

    static void scale(std::deque<Lot>& line, std::int64_t to, std::int64_t unit) {
        const std::int64_t from = sum_of(line);
        const auto boundary = [&](std::int64_t passed) { return passed * to / from / unit * unit; };
        for (std::int64_t passed = 0; Lot & lot : line) {
            passed += lot.quantity;
            lot.quantity = boundary(passed) - boundary(passed - lot.quantity);
        }
        std::erase_if(line, [](const Lot& lot) { return lot.quantity == 0; });
    }

    /// A lot that a mark makes of others hops from the input of the first.
    void pay(std::deque<Lot>& line, LegEffect& output, std::int64_t time) {
        const WholeLeg& leg = output.leg;
        std::deque<Lot> moved = take(line, leg.quantity);
        output.withdrawn = shares_of(moved);
        output.born = leg.quantity - sum_of(moved);
        for (const Lot& lot : moved)
            output.by_input[lot.path.back()][name_in(leg, lot.origin)] += static_cast<double>(lot.quantity);
        const std::size_t covering = moved.size();
        const std::uint32_t first_input = moved.empty() ? leg.vertex : moved.front().path.back();
        complete(moved, leg, output.born, time);
        if (leg.mark) moved.front().path = {first_input};
        for (std::size_t i = 0; Lot & lot : moved) {
            if (i++ < covering) {
                lot.path.push_back(leg.vertex);
                lot.times.push_back(time);
            }
            receive(buffers_[leg.vertex], lot);
        }
        output.arrived = shares_of(moved);
    }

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

    std::vector<LegEffect> process(const WholeTransaction& t, std::optional<std::uint32_t> terminal = {}) {
        std::vector<LegEffect> legs = legs_in(t);
        std::map<std::uint32_t, Shares> given;
        for (LegEffect& effect : legs) {
            if (!effect.is_input) break;
            draw(effect, effect.leg.vertex == terminal);
            add(given[effect.leg.vertex], effect.arrived, 1);
        }
        std::int64_t left = total_of(t.converts ? t.outputs : t.inputs);
        for (auto& [is_input, leg, born, withdrawn, arrived, by_input] : legs) {
            if (is_input) continue;
            const std::int64_t covered = std::min(left, leg.quantity);
            left -= covered;
            born = leg.quantity - covered;
            for (const auto& [v, shares] : given) {
                if (covered == 0) break;
                const double fraction = static_cast<double>(covered) / static_cast<double>(total_of(t.inputs));
                add(withdrawn, shares, fraction);
                for (const auto& [origin, quantity] : shares) by_input[v][name_in(leg, origin)] += fraction * quantity;
            }
            arrived = completed(withdrawn, leg, born);
            add(shares_[leg.vertex], arrived, 1);
            balances_[leg.vertex] += leg.quantity;
        }
        return legs;
    }

private:
    static void add(Shares& sum, const Shares& more, double factor) {
        for (const auto& [origin, quantity] : more)
            if (factor > 0) sum[origin] += factor * quantity;
    }

    [[nodiscard]] Shares completed(Shares moved, const WholeLeg& leg, std::int64_t born) const {
        if (leg.mark) return {{Origin::mark(leg.mark->id), static_cast<double>(leg.quantity)}};
        if (born > 0) moved[naming_(leg.vertex)] += static_cast<double>(born);
        return moved;
    }

    void draw(LegEffect& input, bool is_terminal) {
        const WholeLeg& leg = input.leg;
        std::int64_t& balance = balances_[leg.vertex];
        const std::int64_t relayed = is_terminal ? 0 : std::min(balance, leg.quantity);
        if (relayed > 0) {
            const Shares held = std::exchange(shares_[leg.vertex], {});
            add(input.withdrawn, held, static_cast<double>(relayed) / static_cast<double>(balance));
            add(shares_[leg.vertex], held, static_cast<double>(balance - relayed) / static_cast<double>(balance));
        }
        balance -= relayed;
        input.born = leg.quantity - relayed;
        input.arrived = completed(input.withdrawn, leg, input.born);
    }

    Naming naming_;
    std::map<std::uint32_t, std::int64_t> balances_;
    std::map<std::uint32_t, Shares> shares_;
};

} // namespace test
