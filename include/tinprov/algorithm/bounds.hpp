// The least and the most of an origin that some vertices can hold, under any selection whatever.
#pragma once

#include <tinprov/algorithm/detail/arrivals.hpp>
#include <tinprov/algorithm/detail/ends.hpp>
#include <tinprov/algorithm/detail/origin_set.hpp>
#include <tinprov/balances.hpp>
#include <tinprov/common/options.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/transaction.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <ranges>
#include <set>
#include <span>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tinprov {

/// Every policy's answer lies between these.
template <class Quantity>
struct Bounds {
    Quantity least{};
    Quantity most{};
    bool is_tight = true; ///< False if the search was stopped early. The range is then valid, but may be too wide.

    friend bool operator==(const Bounds&, const Bounds&) = default;
};

/// Records where some origins could have gone, and finds bounds from that. Quantities must be exact.
///
/// Each arrival is a node. Its two edges come from the last arrivals at its source and at its destination, with room
/// for what was relayed and what was kept. The most is a maximum flow from the origins' births to the holders'
/// balances. The least is those balances, less a maximum flow from all other births. Only the arrivals that the origins
/// can reach are kept, at 8 bytes and four quantities each.
template <class Quantity = std::int64_t, class Time = std::int64_t>
    requires(!std::floating_point<Quantity>)
class ArrivalGraph {
    using Arrivals = detail::Arrivals<Quantity>;
    using Progress = std::function<bool(double done)>;

public:
    explicit ArrivalGraph(const Options& options = {}) : ledger_(options) {}

    /// Adds to the origins that are followed. Only their later births count.
    void follow(std::span<const Origin> origins) { followed_.add(origins); }

    // `assign`, `open` and `process` take what a tracker's do, and throw `Rejected` as they do.
    void assign(detail::AnyId v, const Role& role) { ledger_.assign(v, role); }

    void open(detail::AnyId v, const Quantity& quantity) {
        ledger_.open(v, quantity);
        add({v, v}, {}, quantity, Origin::vertex(v));
    }

    template <Interaction I>
    void process(const I& interaction, std::optional<Mark> mark = {}) {
        const detail::Ends ends = detail::ends_of(interaction);
        const Quantity before = ledger_.balance(ends.source);
        detail::process_one(ledger_, interaction, mark);
        const Quantity left = ledger_.balance(ends.source);
        const auto quantity = static_cast<Quantity>(InteractionTraits<I>::quantity(interaction));
        if (mark) return add(ends, {}, quantity, Origin::mark(mark->id));
        if (ends.source == ends.destination) return add(ends, {}, minus(left, before), Origin::vertex(ends.source));
        add(ends, minus(before, left), minus(quantity, minus(before, left)), Origin::vertex(ends.source));
    }

    /// A transaction is one node. Throws `std::invalid_argument` for a conversion, after which no flow is conserved.
    template <Transaction T>
    void process(const T& transaction) {
        if (detail::converts(transaction)) throw std::invalid_argument("ArrivalGraph: it cannot follow a conversion");
        const std::vector inputs = detail::legs_of<Quantity>(transaction.inputs);
        std::unordered_map<VertexId, Quantity> balances; // Between the legs.
        for (const Leg<Quantity>& input : inputs) balances.emplace(input.vertex, ledger_.balance(input.vertex));
        ledger_.process(transaction);

        const std::vector outputs = detail::outputs_of<Quantity>(transaction);
        std::unordered_map<VertexId, Quantity> drawn_to; // The balances once all inputs are drawn.
        for (const auto& [v, quantity, mark] : outputs) {
            Quantity& balance = drawn_to.try_emplace(v, ledger_.balance(v)).first->second;
            balance = minus(balance, quantity);
        }
        Place pool;
        for (const auto& [v, quantity, mark] : inputs) {
            const Quantity floor = drawn_to.try_emplace(v, ledger_.balance(v)).first->second;
            const Quantity relayed = std::min(quantity, minus(balances[v], floor));
            balances[v] = minus(balances[v], relayed);
            pool = after(pool, last_arrival(v), {v, quantity, mark}, relayed);
        }
        for (const Leg<Quantity>& output : outputs) {
            const Quantity covered = std::min(output.quantity, pool.balance);
            pool.balance = minus(pool.balance, covered);
            Quantity& balance = drawn_to[output.vertex];
            const Place place = after({last_arrival(output.vertex), balance}, pool.arrival, output, covered);
            set_last_arrival(output.vertex, place.arrival);
            balance = place.balance;
        }
    }

    template <class Stream>
        requires InteractionStream<Stream> || TransactionStream<Stream>
    void process(Stream&& stream) {
        for (const std::ranges::range_value_t<Stream>& next : std::forward<Stream>(stream)) process(next);
    }

    /// The bounds on what `holders` now hold together, which may be narrower than the sum of their separate bounds.
    /// Throws `std::overflow_error` if the sum of their balances does not fit a `Quantity`.
    ///
    /// `progress` is called before each round of the search, which takes time linear in `size()`. It is given the
    /// fraction that is done, from 0 to 1, and returns whether to go on.
    [[nodiscard]] Bounds<Quantity> bounds(std::span<const VertexId> holders, const Progress& progress = {}) const {
        std::vector<typename Arrivals::Goal> goals;
        Quantity balance{};
        for (const VertexId v : std::set<VertexId>(holders.begin(), holders.end())) {
            if (!may_hold(v)) continue;
            goals.push_back({last_arrival(v), ledger_.balance(v)});
            if (std::numeric_limits<Quantity>::is_bounded &&
                goals.back().balance > minus(std::numeric_limits<Quantity>::max(), balance))
                throw std::overflow_error("ArrivalGraph::bounds: the holders' balances overflow the Quantity type");
            balance = static_cast<Quantity>(balance + goals.back().balance);
        }
        bool is_tight = true;
        const auto most_of = [&](Quantity Arrivals::Arrival::* births, double done) {
            detail::MaxFlow<Quantity> flow = arrivals_.flow(births, goals, balance);
            while (!flow.is_done() && is_tight) {
                const double found = static_cast<double>(flow.arrived()) / static_cast<double>(flow.limit());
                is_tight = !progress || progress(done + (found / 2));
                if (is_tight) flow.run_round();
            }
            return flow.limit();
        };
        const Quantity most = most_of(&Arrivals::Arrival::followed, 0);
        const Quantity least = minus(balance, most_of(&Arrivals::Arrival::others, 0.5));
        return {least, most, is_tight};
    }

    /// The vertices whose upper bound is above zero, in order of id. It needs no search.
    [[nodiscard]] std::vector<VertexId> possible_holders() const {
        std::vector<VertexId> found;
        for (VertexId v = 0; v < last_arrivals_.size(); ++v)
            if (may_hold(v)) found.push_back(v);
        return found;
    }

    /// The number of arrivals that it has kept.
    [[nodiscard]] std::size_t size() const noexcept { return arrivals_.size(); }

    /// The bytes allocated. A call of `bounds` temporarily takes up to four times as much again.
    [[nodiscard]] std::size_t memory_used() const noexcept {
        return ledger_.memory_used() + arrivals_.bytes() + (last_arrivals_.capacity() * sizeof(Id));
    }

private:
    using Id = typename Arrivals::Id;

    [[nodiscard]] static Quantity minus(const Quantity& a, const Quantity& b) { return static_cast<Quantity>(a - b); }

    [[nodiscard]] Id last_arrival(VertexId v) const {
        return v < last_arrivals_.size() ? last_arrivals_[v] : Arrivals::none;
    }

    [[nodiscard]] bool may_hold(VertexId v) const {
        return last_arrival(v) != Arrivals::none && ledger_.balance(v) > Quantity{};
    }

    /// A vertex or a transaction: its last arrival, and what it has kept of that.
    struct Place {
        Id arrival = Arrivals::none;
        Quantity balance{};
    };

    /// The place after an arrival. What comes from an arrival that is not kept counts as another origin's birth.
    [[nodiscard]] Place after(const Place& place, Id source, const Quantity& relayed, const Quantity& born,
                              Origin origin) {
        typename Arrivals::Arrival arrival;
        (followed_.contains(origin) ? arrival.followed : arrival.others) = born;
        const bool from_source = arrival.join(0, source, relayed);
        const bool from_before = arrival.join(1, place.arrival, place.balance);
        const bool is_reached = from_source || from_before || arrival.followed > Quantity{};
        return {is_reached ? arrivals_.add(arrival) : Arrivals::none,
                static_cast<Quantity>(place.balance + static_cast<Quantity>(relayed + born))};
    }

    [[nodiscard]] Place after(const Place& place, Id source, const Leg<Quantity>& leg, const Quantity& relayed) {
        if (leg.mark) return after(place, source, {}, leg.quantity, Origin::mark(leg.mark->id));
        return after(place, source, relayed, minus(leg.quantity, relayed), Origin::vertex(leg.vertex));
    }

    void set_last_arrival(VertexId v, Id arrival) {
        if (arrival != Arrivals::none && v >= last_arrivals_.size())
            last_arrivals_.resize(std::size_t{v} + 1, Arrivals::none);
        if (v < last_arrivals_.size()) last_arrivals_[v] = arrival;
    }

    /// Records an arrival that `ledger_` has already processed.
    void add(detail::Ends ends, const Quantity& relayed, const Quantity& born, Origin origin) {
        if (relayed == Quantity{} && born == Quantity{}) return;
        const Place before{last_arrival(ends.destination),
                           minus(minus(ledger_.balance(ends.destination), relayed), born)};
        set_last_arrival(ends.destination, after(before, last_arrival(ends.source), relayed, born, origin).arrival);
    }

    Tracker<NoProvenance, Quantity, Time> ledger_;
    detail::OriginSet followed_;
    Arrivals arrivals_;
    std::vector<Id> last_arrivals_; // By vertex.
};

/// The bounds of `origins` at `holders` after a stream, in the stream's own types.
template <InteractionStream Stream>
[[nodiscard]] auto bounds(Stream&& stream, std::span<const Origin> origins, std::span<const VertexId> holders,
                          const Options& options = {}) {
    using I = std::ranges::range_value_t<Stream>;
    ArrivalGraph<detail::GivenQuantity<I>, detail::GivenTime<I>> graph(options);
    graph.follow(origins);
    graph.process(std::forward<Stream>(stream));
    return graph.bounds(holders);
}

} // namespace tinprov
