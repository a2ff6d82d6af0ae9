#pragma once

#include <tinprov/detail/drift.hpp>
#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/labels.hpp>
#include <tinprov/detail/lots/cut.hpp>
#include <tinprov/detail/lots/hub.hpp>
#include <tinprov/detail/lots/line.hpp>
#include <tinprov/detail/lots/paths.hpp>
#include <tinprov/detail/lots/recorder.hpp>
#include <tinprov/detail/lots/rules.hpp>
#include <tinprov/detail/memory/cloned.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/posting.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/policies.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The buffers of a lot policy, as a `Store`. cut.hpp has the paper's Algorithm 2, and the `Rule` the order of leaving.
template <class Rule, bool Routed, Number Quantity, class Time>
class LotStore : public StoreDefaults {
    using Unranked = std::conditional_t<Routed, RoutedEntry<Quantity>, Entry<Quantity>>;
    using Stored = typename Rule::template Stored<Unranked>;
    using Recorder = detail::Recorder<Stored, decltype(Rule::tags), Time>;
    using Order = typename Rule::template Order<Recorder>;
    using BirthTime = std::remove_cvref_t<decltype(std::declval<Rule>().tags.time(0))>;

public:
    using Amount = Quantity;
    using PublicLot = Lot<Quantity, BirthTime, std::conditional_t<Routed, PathKey, Nothing>>;
    using Newborn = typename Rule::Newborn;
    using Parcel = Walk<Stored>; ///< In the order in which the lots leave.

    /// One side of a cut.
    struct Parting {
        std::vector<Labelled<Quantity>> lots;
        bool stay = false;
    };

    explicit LotStore(Rule rule) : rule_(std::move(rule)) {}

    [[nodiscard]] auto& ledger() { return order_.ledger(); }
    [[nodiscard]] const auto& ledger() const { return order_.ledger(); }

    [[nodiscard]] Rule& rule() { return rule_; }
    [[nodiscard]] std::size_t priority_growth(VertexId v, double priority) const {
        return rule_.key.growth(v, priority);
    }
    void set_priority(VertexId v, double priority) { rule_.key.set(v, priority); }

    static constexpr std::size_t vertex_bytes = Order::vertex_bytes + (Routed ? Paths<Time>::vertex_bytes : 0);

    void resize(std::size_t vertices) {
        order_.resize(vertices);
        if constexpr (Routed) paths_.resize(vertices);
    }

    [[nodiscard]] std::size_t bytes() const {
        const std::size_t lots = order_.bytes() + rule_.tags.bytes() + rule_.key.bytes();
        if constexpr (Routed) return lots + paths_.bytes() + hub_.hops().bytes();
        return lots;
    }

    [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label /*newborn*/) const {
        const std::size_t lots = lots_involved(move);
        if constexpr (Routed) return order_.growth(lots) + rule_.tags.growth() + paths_.growth(lots);
        return order_.growth(lots) + rule_.tags.growth();
    }

    [[nodiscard]] bool can_number([[maybe_unused]] const Move<Quantity>& move) const {
        if constexpr (Routed) return rule_.tags.has_room(1) && paths_.has_room(lots_involved(move));
        return rule_.tags.has_room(1);
    }

    [[nodiscard]] bool can_number_all(const Posting<Quantity>& posting) const {
        if constexpr (Routed) {
            std::size_t lots = 2 * posting.legs().size();
            for (const auto& leg : posting.inputs()) lots += size(leg.vertex);
            if (!paths_.has_room(lots)) return false;
        }
        return rule_.tags.has_room(posting.legs().size());
    }

    void begin_transaction(const Posting<Quantity>& /*posting*/) { hub_.begin_transaction(); }
    void convert(const Posting<Quantity>& posting, const Time& /*time*/) { hub_.convert(posting); }

    void withdraw(const Move<Quantity>& move, const Time& time, Changes<Quantity>* changes,
                  std::invocable<const Parcel&> auto use) {
        if (move.side == Side::output) return hub_.line().take(move, use);
        order_.withdraw(move, recorder_of(move, time, changes), use);
    }

    void deposit(const Move<Quantity>& move, const Parcel& parcel, const Newborn& newborn, const Time& time,
                 Changes<Quantity>* changes) {
        const Recorder recorder = recorder_of(move, time, changes);
        if (move.side == Side::input) return line_up(move, parcel, newborn, recorder);
        if (move.side == Side::output) return pay_out(move, parcel, newborn, recorder);
        if (move.relays) {
            recorder.arriving(parcel);
            order_.deposit(move.destination, parcel, recorder);
        }
        if (move.bears) bear(move, newborn, recorder);
    }

    /// It may hand over the source's storage, and then costs far less than the lots that leave.
    void apply(const Move<Quantity>& move, const Newborn& newborn, const Time& time,
               Changes<Quantity>* changes = nullptr) {
        if (move.side != Side::none) return apply_leg(move, newborn, time, changes);
        const Recorder recorder = recorder_of(move, time, changes);
        if (move.relays) order_.relay(move, recorder);
        if (move.bears) bear(move, newborn, recorder);
    }

    void prefetch_vertex([[maybe_unused]] std::size_t v) const {
        if constexpr (Routed) paths_.prefetch_vertex(v);
    }
    void prefetch_buffers(VertexId source, VertexId destination, const Labels& /*labels*/) const {
        order_.prefetch_lots(source, destination);
    }

    /// The number of lots at `v`.
    [[nodiscard]] std::size_t size(VertexId v) const { return order_.size(v); }

    /// Visits each lot at `v`, in no fixed order.
    void for_each(VertexId v, std::invocable<Label, Quantity> auto visit) const {
        order_.for_each(v, [&](const Stored& lot) { visit(rule_.tags.label(lot.tag), lot.quantity()); });
    }

    void for_each(const Parcel& parcel, std::invocable<Label, Quantity> auto visit) const {
        for (std::size_t i = 0; i < parcel.size(); ++i) visit(rule_.tags.label(parcel[i].tag), parcel[i].quantity());
    }

    [[nodiscard]] std::vector<Labelled<Quantity>> shares(VertexId v, const Quantity& balance) const {
        std::vector<Labelled<Quantity>> parts;
        parts.reserve(size(v));
        for_each(v, [&](Label label, const Quantity& quantity) { parts.push_back({label, quantity}); });
        return without_drift(sum_by_label(std::move(parts)), balance);
    }

    [[nodiscard]] std::vector<Labelled<Quantity>> relayed(const Move<Quantity>& move) const {
        return without_drift(parting(move, false).lots, move.relayed);
    }

    /// The lots that a move would relay, or if they are many and that is allowed, those that would stay. It costs about
    /// as many as it returns.
    [[nodiscard]] Parting parting(const Move<Quantity>& move, bool may_reverse) const {
        if (may_reverse && move.drains) return {{}, true};
        for (std::size_t reach = move.drains ? all_lots : 8;; reach *= 4) {
            std::vector<Stored> lots = order_.lots(move.source, End::front, reach);
            const auto count_off = [&](Selection<Quantity> selection) {
                return selection.take(Walk(std::span(lots), End::front).first(reach - 1));
            };
            if (lots.size() < reach) return {parts_before(find_cut(std::span(lots), End::front, move), lots)};
            if (const auto cut = count_off(Selection<Quantity>::leaving(move))) return {parts_before(cut, lots)};
            if (!may_reverse) continue;
            lots = order_.lots(move.source, End::back, reach);
            if (const auto cut = count_off(Selection<Quantity>::staying(move))) return {parts_before(cut, lots), true};
        }
    }

    [[nodiscard]] std::vector<PublicLot> lots(VertexId v, const Labels& labels) const {
        const std::vector<Stored> stored = order_.lots(v, End::front, all_lots);
        const auto parts = without_drift(parts_before({stored.size()}, stored), ledger().balance(v));
        std::vector<PublicLot> lots;
        lots.reserve(stored.size());
        for (const Stored& lot : stored) {
            const auto& [label, quantity] = parts[lots.size()];
            const Share<Quantity> share{labels.origin_of(label), quantity};
            if constexpr (Routed)
                lots.push_back(Access::make<PublicLot>(share, rule_.tags.time(lot.tag), PathKey{v, lot.step}));
            else
                lots.push_back(Access::make<PublicLot>(share, rule_.tags.time(lot.tag), Nothing{}));
        }
        return lots;
    }

    [[nodiscard]] const auto& paths() const
        requires Routed
    {
        return paths_;
    }

    [[nodiscard]] const auto& leg_hops() const
        requires Routed
    {
        return hub_.hops();
    }

    [[nodiscard]] double mean_path_length(std::size_t vertices) const
        requires Routed
    {
        const auto length_of = paths_.lengths();
        std::uint64_t hops = 0;
        std::uint64_t lots = 0;
        for (VertexId v = 0; v < vertices; ++v) {
            order_.for_each(v, [&](const Stored& lot) { hops += length_of(v, lot.step); });
            lots += size(v);
        }
        return lots == 0 ? 0 : static_cast<double>(hops) / static_cast<double>(lots);
    }

    void save(auto& out, std::size_t vertices) const {
        rule_.key.save(out);
        rule_.tags.save(out);
        if constexpr (Routed) paths_.save(out, vertices);
        for (VertexId v = 0; v < vertices; ++v) {
            const std::vector<Stored> lots = order_.lots(v, End::front, all_lots);
            out.write(lots.size());
            for (const Stored& lot : lots) {
                rule_.tags.save_tag(out, lot.tag);
                out.write(lot.quantity());
                if constexpr (Routed) out.write(lot.step);
                if constexpr (is_ranked) out.write(lot.rank);
            }
        }
        if constexpr (Routed) hub_.hops().save(out);
    }

    void load(auto& in, std::size_t vertices) {
        rule_.key.load(in);
        rule_.tags.load(in);
        if constexpr (Routed) paths_.load(in, vertices);
        std::vector<Stored> lots;
        for (VertexId v = 0; v < vertices; ++v) {
            Quantity sum{};
            lots.clear();
            for (std::size_t count = in.count(); count > 0; --count) {
                const Stored& lot = lots.emplace_back(load_lot(in));
                in.verify(!sum_overflows(sum, lot.quantity()));
                sum = static_cast<Quantity>(sum + lot.quantity());
            }
            // Only integers are sure not to drift.
            in.verify(std::numeric_limits<Quantity>::is_integer ? sum == ledger().balance(v)
                                                                : lots.empty() == (ledger().balance(v) == Quantity{}));
            in.verify(order_.restore(v, lots));
        }
        if constexpr (Routed) hub_.hops().load(in);
    }

private:
    static constexpr bool is_ranked = !std::same_as<Newborn, Label>;
    static constexpr std::size_t all_lots = std::numeric_limits<std::size_t>::max();

    [[nodiscard]] Recorder recorder_of(const Move<Quantity>& move, const Time& time, Changes<Quantity>* changes) {
        return {move.source, move.destination, &time, &rule_.tags, &paths_, changes};
    }

    /// With paths, one that `hops` takes its first step, on the last hop.
    [[nodiscard]] Unranked newborn_lot(const Move<Quantity>& move, const Newborn& newborn, const Time& time,
                                       [[maybe_unused]] bool hops) {
        Unranked lot{};
        lot.tag = rule_.tags.issue(label_of(newborn), time);
        lot.set(move.born);
        if constexpr (Routed) lot.step = hops ? paths_.step_after(0) : 0;
        return lot;
    }

    void bear(const Move<Quantity>& move, const Newborn& newborn, const Recorder& recorder) {
        if constexpr (Routed)
            if (!move.relays) paths_.begin_hop(move.source, move.destination, *recorder.time);
        bear_on_last_hop(move, newborn, recorder);
    }

    void bear_on_last_hop(const Move<Quantity>& move, const Newborn& newborn, const Recorder& recorder) {
        const Unranked lot = newborn_lot(move, newborn, *recorder.time, true);
        if (recorder.changes != nullptr)
            note(*recorder.changes, ChangeKind::arrived, move.destination, label_of(newborn), move.born);
        rule_.add(order_, move.destination, lot, newborn, recorder);
    }

    [[gnu::noinline]] void apply_leg(const Move<Quantity>& move, const Newborn& newborn, const Time& time,
                                     Changes<Quantity>* changes) {
        const auto pass_on = [&](const Parcel& parcel) { deposit(move, parcel, newborn, time, changes); };
        move.relays ? withdraw(move, time, changes, pass_on) : pass_on({});
    }

    void line_up(const Move<Quantity>& move, const Parcel& parcel, const Newborn& newborn, const Recorder& recorder) {
        hub_.begin_input(move.source, parcel);
        if (move.bears)
            rule_.add(hub_.line(), move.destination, newborn_lot(move, newborn, *recorder.time, false), newborn,
                      recorder);
    }

    void pay_out(const Move<Quantity>& move, Parcel parcel, const Newborn& newborn, const Recorder& recorder) {
        hub_.begin_output(move, parcel, recorder);
        if (move.relays) {
            if constexpr (Rule::is_sorted) parcel = in_order_of_keys(parcel);
            recorder.arrived(parcel);
            order_.deposit(move.destination, parcel, recorder);
        }
        if (move.bears) bear_on_last_hop(move, newborn, recorder);
    }

    [[nodiscard]] std::vector<Labelled<Quantity>> parts_before(const Cut<Quantity>& cut,
                                                               const std::vector<Stored>& lots) const {
        std::vector<Labelled<Quantity>> parts;
        parts.reserve(cut.leaving());
        for (std::size_t i = 0; i < cut.leaving(); ++i)
            parts.push_back({rule_.tags.label(lots[i].tag), i < cut.whole ? lots[i].quantity() : cut.part});
        return parts;
    }

    [[nodiscard]] Stored load_lot(auto& in) const {
        Stored lot{};
        lot.tag = rule_.tags.load_tag(in);
        lot.set(in.template positive_quantity<Quantity>());
        if constexpr (Routed) lot.step = paths_.load_step(in);
        if constexpr (is_ranked) {
            in.read_into(lot.rank);
            in.verify(!is_nan(lot.rank));
        }
        return lot;
    }

    [[nodiscard]] std::size_t lots_involved(const Move<Quantity>& move) const {
        return (move.relays ? size(move.source) : 0) + size(move.destination) + 2;
    }

    Cloned<Order> order_;
    [[no_unique_address]] Rule rule_;
    [[no_unique_address]] std::conditional_t<Routed, Paths<Time>, Nothing> paths_;
    Hub<Recorder> hub_;
};

} // namespace tinprov::detail
