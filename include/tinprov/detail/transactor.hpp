#pragma once

#include <tinprov/detail/inline_all.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/observation.hpp>
#include <tinprov/detail/observer.hpp>
#include <tinprov/detail/posting.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/transaction.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// What a `Core` does with a transaction: every check, and then each leg as a move of its own.
///
///     for each input:   withdraw it, bear its shortfall, and put both at the hub
///     in a conversion:  scale what the hub holds
///     for each output:  withdraw it from the hub, bear what that lacks, and deposit both
template <class Core>
class Transactor {
    using Quantity = typename Core::quantity_type;
    using Time = typename Core::time_type;
    using Amount = typename Core::Amount;
    using Observers = typename Core::Observers;
    using Leg = typename Posting<Quantity>::Leg;
    using Reason = Rejected::Reason;
    using Buffers = std::remove_cvref_t<decltype(std::declval<Core>().store())>;

    /// Whether a birth needs a key, which may be a user's, and throw.
    static constexpr bool has_keys = !std::same_as<typename Buffers::Newborn, Label>;

public:
    explicit Transactor(Core& core) : core_(&core) {}

    template <Transaction T>
    [[nodiscard]] Verdict step(const T& transaction, Observers observers) {
        static_assert(KeepsDigits<LegQuantity<decltype(T::inputs)>, Quantity> &&
                          KeepsDigits<LegQuantity<decltype(T::outputs)>, Quantity>,
                      "a leg's quantity would lose digits; give its type as in Tracker<Policy, Quantity>");
        static_assert(KeepsValue<std::remove_cvref_t<decltype(transaction.time)>, Time>,
                      "the transaction's time would lose digits; give its type as in Tracker<Policy, Quantity, Time>");
        Verdict verdict;
        inline_all<Quantity>([&] { verdict = posting().read(transaction); });
        if (verdict) return verdict;
        if (!is_in_range_of<Time>(transaction.time)) return Reason::overflow;
        return post(static_cast<Time>(transaction.time), observers);
    }

    template <TransactionStream Stream>
    [[nodiscard]] Verdict step_through(Stream& transactions, Observers observers) {
        const auto end = std::ranges::end(transactions);
        for (auto next = std::ranges::begin(transactions); next != end; ++next) {
            if constexpr (CanReadAhead<Stream>) read_ahead(next, end - next);
            if (const Verdict verdict = step(*next, observers)) return verdict;
        }
        return {};
    }

private:
    [[nodiscard]] auto& scratch() const { return core_->legs_; }
    [[nodiscard]] Posting<Quantity>& posting() const { return scratch().posting; }
    [[nodiscard]] Buffers& store() const { return core_->store_; }

    [[gnu::noinline]] [[nodiscard]] Verdict post(const Time& time, Observers observers) {
        if (posting().legs().empty()) return core_->ignore();
        if (!core_->is_in_order(time)) return Reason::out_of_order;
        if (posting().vertices() > core_->capacity_)
            if (const Verdict verdict = core_->make_room(posting().vertices(), 0)) return verdict;
        posting().set_hub(static_cast<VertexId>(std::max<std::uint64_t>(core_->vertices_, posting().vertices())));
        if (const Verdict verdict = vet(time, observers)) return verdict;

        core_->vertices_ = posting().hub();
        core_->last_time_ = time;
        core_->has_begun_ = true;
        store().begin_transaction(posting());
        if (observers.empty() && !posting().has_marks())
            inline_all<Quantity>([&] { apply_plain(time); });
        else
            apply_events(time, observers);
        return {};
    }

    [[nodiscard]] Verdict vet(const Time& time, Observers observers) {
        const auto may_overflow = [this](const Leg& leg) {
            return sum_overflows(store().ledger().balance(leg.vertex), posting().got());
        };
        if (has_keys || core_->strict_ || std::ranges::any_of(posting().outputs(), may_overflow))
            if (const Verdict verdict = rehearse()) return verdict;
        if (store().overflows_in(posting())) return Reason::overflow;
        if (!store().can_number_all(posting())) return Reason::count_limit;
        if (core_->max_bytes_ != Core::unlimited && !fits_in_memory()) return Reason::memory_limit;
        for (Observer<Core>* const observer : observers)
            if (const Verdict verdict = observer->check_legs(*core_, posting())) return verdict;
        if constexpr (has_keys) ask_keys(time);
        return {};
    }

    /// Tries the moves on the ledger alone, notes what each bears, and puts the balances back.
    [[gnu::noinline]] [[nodiscard]] Verdict rehearse() {
        auto& ledger = store().ledger();
        std::vector<Quantity>& balances = scratch().balances;
        balances.clear();
        for (const Leg& leg : posting().legs()) balances.push_back(ledger.balance(leg.vertex));
        scratch().births.resize(balances.size());
        Verdict verdict;
        const bool is_strict = core_->strict_ && !posting().inputs().empty();
        const auto try_move = [&](const Leg& leg, const Move<Quantity>& move) {
            if (verdict) return;
            if (sum_overflows(move.held, move.arrives))
                verdict = Reason::overflow;
            else if (is_strict && move.bears && !core_->terminals_.contains(leg.vertex))
                verdict = Reason::overdraft;
            else
                ledger.post(move);
            scratch().births[index_of(leg)] = leg.mark ? leg.quantity : move.born;
        };
        inline_all<Quantity>([&] { posting().for_each_move(ledger, core_->terminals_, [] {}, try_move); });
        for (const Leg& leg : posting().legs()) ledger.set_balance(leg.vertex, balances[index_of(leg)]);
        ledger.set_balance(posting().hub(), {});
        return verdict;
    }

    /// Computes the key of each birth that `rehearse` has found. A user's key may throw, so this precedes any change.
    void ask_keys(const Time& time) {
        scratch().newborns.clear();
        for (const Leg& leg : posting().legs()) {
            const Quantity& born = scratch().births[index_of(leg)];
            scratch().newborns.push_back(
                core_->newborn_of({.born = born, .bears = born > Quantity{}}, leg.origin(), time));
        }
    }

    /// A vertex in several inputs gives its buffer only once. Removing the repeats takes a sort, so the estimate is
    /// first tried with them.
    [[gnu::noinline]] [[nodiscard]] bool fits_in_memory() const {
        if (growth(posting().inputs()) <= core_->spare_bytes()) return true;
        std::vector<Leg> inputs(posting().inputs().begin(), posting().inputs().end());
        std::ranges::sort(inputs, {}, &Leg::vertex);
        inputs.erase(std::ranges::unique(inputs, {}, &Leg::vertex).begin(), inputs.end());
        return growth(inputs) <= core_->spare_bytes();
    }

    /// An estimate: the most that one leg may add, and a copy of what is drawn for each place that it goes to.
    [[nodiscard]] std::size_t growth(std::span<const Leg> inputs) const {
        std::size_t of_one = 0;
        const auto consider = [&](VertexId source, VertexId destination, bool relays, const Leg& leg) {
            const Move<Quantity> move{.source = source, .destination = destination, .relays = relays, .bears = true};
            of_one = std::max(of_one, store().growth(move, core_->labels_.of_birth(leg.origin(), false)));
        };
        std::size_t entries = posting().legs().size();
        for (const Leg& leg : inputs) {
            const bool relays = !core_->terminals_.contains(leg.vertex);
            consider(leg.vertex, posting().hub(), relays, leg);
            entries += relays ? entries_at(leg.vertex) : 0;
        }
        for (const Leg& leg : posting().outputs()) consider(posting().hub(), leg.vertex, true, leg);
        if constexpr (Core::can_be_observed && !KeepsLots<Buffers>)
            return of_one + (std::min(entries, core_->capacity_) * (posting().outputs().size() + 1) * 16);
        else
            return of_one + (entries * 4 * (sizeof(Amount) + 8));
    }

    [[nodiscard]] std::size_t entries_at([[maybe_unused]] VertexId v) const {
        if constexpr (Core::can_be_observed)
            return store().size(v);
        else
            return 0;
    }

    [[nodiscard]] std::size_t index_of(const Leg& leg) const {
        return static_cast<std::size_t>(&leg - posting().legs().data());
    }

    [[nodiscard]] typename Buffers::Newborn newborn_of(const Leg& leg, const Move<Quantity>& arrival,
                                                       const Time& time) const {
        if constexpr (has_keys)
            return scratch().newborns[index_of(leg)];
        else
            return core_->newborn_of(arrival, leg.origin(), time);
    }

    void for_each_move(const Time& time, auto use) {
        posting().for_each_move(store().ledger(), core_->terminals_, [&] { convert(time); }, use);
    }

    [[gnu::noinline]] void convert(const Time& time) { store().convert(posting(), time); }

    /// The fast path: no mark and no observer.
    void apply_plain(const Time& time) {
        for_each_move(time, [&](const Leg& leg, const Move<Quantity>& move) {
            store().ledger().post(move);
            store().apply(move, newborn_of(leg, move, time), time);
        });
        ++core_->processed_;
    }

    /// Under a mark, the whole quantity is born.
    [[nodiscard]] typename Core::Event event_of(const Leg& leg, const Move<Quantity>& move, const Time& time) const {
        Move<Quantity> arrival = move;
        if (leg.mark) {
            arrival.relayed = Quantity{};
            arrival.born = leg.quantity;
            arrival.relays = arrival.drains = false;
            arrival.bears = true;
        }
        return {move, move, arrival, leg.quantity, time, leg.mark, core_->label_of(leg.origin(), time)};
    }

    [[gnu::noinline]] void apply_events(const Time& time, Observers /*none*/)
        requires(!Core::can_be_observed)
    {
        for_each_move(time, [&](const Leg& leg, const Move<Quantity>& move) {
            store().ledger().post(move);
            leg.mark ? store().apply(event_of(leg, move, time)) : store().apply(move, unknown_label, time);
        });
        ++core_->processed_;
    }

    /// Users' code is called only once the transaction is complete, so what each leg carried is kept until then.
    [[gnu::noinline]] void apply_events(const Time& time, Observers observers)
        requires Core::can_be_observed
    {
        Need need = Need::event;
        for (const Observer<Core>* const observer : observers) need = std::max(need, observer->need_of_legs());
        auto told = std::move(scratch().observations); // An observer may call `process` again.
        told.clear();
        const std::uint64_t position = core_->processed_;
        Observation<Amount>& seen = core_->observation_;
        for_each_move(time, [&](const Leg& leg, const Move<Quantity>& move) {
            const typename Core::Event event = event_of(leg, move, time);
            for (Observer<Core>* const observer : observers) observer->before(*core_, event);
            store().ledger().post(move);
            if (!move.continues) ++core_->processed_;
            seen.clear();
            core_->change_buffers(event, newborn_of(leg, event.arrival, time), need, seen);
            for (Observer<Core>* const observer : observers) observer->after(*core_, event, seen.changes);
            told.add(event, position, seen);
        });
        const std::span transfers = told.finish();
        for (Observer<Core>* const observer : observers) observer->after_legs(*core_, posting(), transfers);
        for (const auto& transfer : transfers)
            for (Observer<Core>* const observer : observers) observer->notify(transfer);
        scratch().observations = std::move(told);
    }

    /// As `Core::read_ahead`, and a transaction's legs may be one more load away.
    void read_ahead(std::random_access_iterator auto next, std::ptrdiff_t left) const {
        constexpr std::ptrdiff_t soon = 4;
        constexpr std::ptrdiff_t later = 16;
        constexpr std::ptrdiff_t latest = 32;
        if (core_->capacity_ <= Core::cached_vertices || left <= latest) return;
        const auto for_each_vertex = [](const auto& transaction, auto use) {
            for (const auto& leg : transaction.inputs) use(static_cast<VertexId>(leg.vertex));
            for (const auto& leg : transaction.outputs) use(static_cast<VertexId>(leg.vertex));
        };
        if constexpr (std::ranges::contiguous_range<decltype(next[latest].outputs)>)
            prefetch(std::ranges::data(next[latest].outputs), 0);
        if constexpr (std::ranges::contiguous_range<decltype(next[latest].inputs)>)
            prefetch(std::ranges::data(next[latest].inputs), 0);
        for_each_vertex(next[later], [&](VertexId v) {
            core_->labels_.prefetch_vertex(v);
            store().ledger().prefetch_vertex(v);
            store().prefetch_vertex(v);
        });
        for_each_vertex(next[soon], [&](VertexId v) {
            store().prefetch_buffers(core_->in_tables(v), core_->in_tables(v), core_->labels_);
        });
    }

    Core* core_;
};

} // namespace tinprov::detail
