// Seeded streams that mix interactions, transactions and conversions, under the investigation of every test.
#pragma once

#include "support/investigation.hpp"

#include <cstddef>
#include <cstdint>
#include <map>
#include <variant>
#include <vector>

namespace test {

using Entry = std::variant<Payment<>, WholeTransaction>;
using Entries = std::vector<Entry>;

enum class Conversions : std::uint8_t { none, some };

/// Turns half of a `random_stream` into transactions. They have repeated vertices, change, shortfalls, sweeps, fees,
/// uncovered outputs, marks, legs of zero, and vertices that are new. The time of each entry is its position.
class EntryMaker {
public:
    EntryMaker(Shape shape, std::uint64_t seed) : shape_(shape), dice_(seed + 1), fresh_(shape.vertices()) {}

    Entry entry_of(Payment<> r, Conversions conversions) {
        r.time = time_++;
        if (dice_.one_in(2)) {
            draw({r.source, r.quantity});
            balances_[r.destination] += r.quantity;
            return r;
        }
        WholeTransaction t{.time = r.time, .fees = terminal};
        const std::uint32_t most_legs = dice_.one_in(15) ? 12 : 3;
        if (!dice_.one_in(10)) t.inputs.push_back(draw({r.source, r.quantity}));
        for (std::uint32_t count = dice_.below(most_legs); count > 0; --count) t.inputs.push_back(draw(input()));
        std::int64_t total = total_of(t.inputs);
        t.converts = conversions == Conversions::some && total > 0 && dice_.one_in(4);
        if (t.converts) {
            t.unit = dice_.one_in(2) ? 1 : 5;
            total = t.unit * dice_.between(1, 1 + (2 * total / t.unit));
        } else if (total == 0 || dice_.one_in(2)) {
            total = std::max<std::int64_t>(0, total + dice_.between(-9, 9));
        }
        for (std::uint32_t count = dice_.below(most_legs); count > 0; --count) {
            const std::uint32_t v = payee(t); // Apart, as compilers differ in the order of arguments.
            t.outputs.push_back(pay(v, dice_.between(0, (total - total_of(t.outputs)) / count)));
        }
        t.outputs.push_back(pay(r.destination, total - total_of(t.outputs)));
        return t;
    }

private:
    WholeLeg input() {
        if (dice_.one_in(3)) return {shape_.traders + dice_.below(fresh_ - shape_.traders), dice_.between(0, 20)};
        const std::uint32_t v = dice_.below(shape_.traders);
        return {v, v != terminal && dice_.one_in(shape_.sweep_rate) ? balances_[v] : dice_.between(0, 8)};
    }

    std::uint32_t payee(const WholeTransaction& t) {
        if (dice_.one_in(20)) return fresh_++;
        return !t.inputs.empty() && dice_.one_in(4) ? t.inputs.back().vertex : dice_.below(shape_.traders);
    }

    WholeLeg draw(WholeLeg leg) {
        balances_[leg.vertex] -= std::min(balances_[leg.vertex], leg.quantity);
        return maybe_marked(leg);
    }

    WholeLeg pay(std::uint32_t v, std::int64_t quantity) {
        balances_[v] += quantity;
        return maybe_marked({v, quantity});
    }

    WholeLeg maybe_marked(WholeLeg leg) {
        if (dice_.one_in(25)) leg.mark = tinprov::Mark{dice_.one_in(2) ? 0U : 400'000'000U};
        return leg;
    }

    Shape shape_;
    Dice dice_;
    std::uint32_t fresh_; // The next vertex that is new.
    std::int64_t time_ = 0;
    std::map<std::uint32_t, std::int64_t> balances_;
};

inline Entries random_entries(Shape shape, std::uint64_t seed, Conversions conversions = Conversions::some) {
    EntryMaker maker(shape, seed);
    Entries entries;
    for (const Payment<>& r : random_stream(shape, seed)) entries.push_back(maker.entry_of(r, conversions));
    return entries;
}

// Shorter than those of plain streams, since an entry has several legs.
inline constexpr Shape many_parties{30, 15, 5, 200};
inline constexpr Shape deep_pots{4, 400, 150, 700};

inline std::vector<Shape> shapes_for(const LotModel& /*model*/) { return {few_vertices, many_parties, deep_pots}; }
inline std::vector<Shape> shapes_for(const MixModel& /*model*/) { return {few_vertices, many_parties}; }

/// Gives entry number `index` to a tracker.
void enter(auto& tracker, const Entry& entry, std::size_t index, auto&&... observers) {
    if (const auto* const r = std::get_if<Payment<>>(&entry))
        feed(tracker, *r, index, observers...);
    else
        tracker.process(std::get<WholeTransaction>(entry), observers...);
}

/// The same for a model. An interaction is returned as one output, which comes from its source.
std::vector<LegEffect> enter_model(auto& model, const Entry& entry, std::size_t index) {
    const auto* const r = std::get_if<Payment<>>(&entry);
    if (r == nullptr) return model.process(std::get<WholeTransaction>(entry), terminal);
    LegEffect effect{.leg = {r->destination, r->quantity}, .arrived = model.process(*r, twist_of(*r, index))};
    if (r->source != r->destination) effect.by_input[r->source] = effect.arrived;
    return {effect};
}

/// Gives the opening balances and all entries to a tracker and its model.
void enter_all(auto& tracker, auto& model, const Entries& entries) {
    open_tracker(tracker);
    open_model(model);
    for (std::size_t i = 0; i < entries.size(); ++i) {
        enter(tracker, entries[i], i);
        enter_model(model, entries[i], i);
    }
}

} // namespace test
