#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/inline_all.hpp>
#include <tinprov/detail/labels.hpp>
#include <tinprov/detail/leg_scratch.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/observation.hpp>
#include <tinprov/detail/observer.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/detail/terminals.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <ranges>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// A tracker's state, and the checks that stand between an interaction and any change to it.
///
/// The tables have one vertex more than `capacity_`. It stays empty, and stands in for those that they lack.
template <class Buffers, Number Quantity, Clock Time>
    requires Store<Buffers, Quantity, Time>
class Core {
    using Reason = Rejected::Reason;
    static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

public:
    using quantity_type = Quantity;
    using time_type = Time;
    using Amount = typename Buffers::Amount;
    using Event = detail::Event<Quantity, Time>;
    using Transfer = tinprov::Transfer<Quantity, Time, Amount>;
    using Observers = std::span<Observer<Core>* const>;

    static constexpr bool can_be_observed = MovesParcels<Buffers, Quantity, Time>;

    Core(Buffers store, const Options& options)
        : max_vertices_(checked_vertex_limit(options)), max_bytes_(options.max_bytes), strict_(options.strict),
          has_rules_(strict_ || !options.terminals.empty() || max_bytes_ != unlimited), terminals_(options.terminals),
          store_(std::move(store)) {
        resize(0);
    }

    /// For a new core.
    void set_scope(const Scope<Time>& scope) {
        labels_ = Labels(scope, max_vertices_, max_bytes_);
        since_ = scope.since;
    }

    [[nodiscard]] const Terminals& terminals() const { return terminals_; }
    [[nodiscard]] const Labels& labels() const { return labels_; }
    [[nodiscard]] const std::optional<BornSince<Time>>& since() const { return since_; }
    [[nodiscard]] const Time& last_time() const { return last_time_; }
    [[nodiscard]] const Buffers& store() const { return store_; }
    [[nodiscard]] std::size_t vertices() const { return vertices_; }
    [[nodiscard]] bool has_begun() const { return has_begun_; }
    [[nodiscard]] std::size_t max_vertices() const { return max_vertices_; }
    [[nodiscard]] std::uint64_t processed() const { return processed_; }
    [[nodiscard]] std::size_t bytes() const { return terminals_.bytes() + labels_.bytes() + store_.bytes(); }

    /// Rises whenever a buffer changes, so that an observer can tell whether it has missed something.
    [[nodiscard]] std::uint64_t revision() const { return processed_ + openings_ - zeros_; }

    /// For any vertex.
    [[nodiscard]] Party<Quantity> party(VertexId v) const { return {v, store_.ledger().balance(in_tables(v))}; }

    [[nodiscard]] Label label_of(Origin origin, const Time& time) const {
        return labels_.of_birth(origin, since_ && time < since_->time);
    }

    void reserve(std::size_t vertices) {
        if (vertices <= capacity_) return;
        if (vertices > max_vertices_ || vertices - capacity_ > spare_bytes() / vertex_bytes)
            throw std::length_error("Tracker::reserve: past Options::max_vertices or Options::max_bytes");
        resize(vertices);
    }

    void assign(VertexId v, const Role& role) {
        expect(v < max_vertices_ && (role.group == Grouped::none || role.group < max_vertices_),
               "Role: the vertex or its group is not below Options::max_vertices");
        expect(store_.priority_growth(v, role.priority) + labels_.growth(v, role) +
                       terminals_.growth(v, role.terminal) <=
                   spare_bytes(),
               "Role: it could take the tracker past Options::max_bytes");
        if constexpr (requires { store_.has_birth_at(v); }) // A log names its births only when it is asked.
            expect(!labels_.renames(v, role) || !store_.has_birth_at(v),
                   "Role: it would rename what the history has seen born at the vertex");
        store_.set_priority(v, role.priority);
        labels_.assign(v, role);
        terminals_.set(v, role.terminal);
        has_rules_ = has_rules_ || role.terminal;
        if (has_rules_) trusted_ = 0;
    }

    /// The fast path: no mark and no observer.
    template <Interaction I>
    [[nodiscard]] Verdict step(const I& interaction) {
        return admit(interaction, [&](const Move<Quantity>& move, const Time& time) {
            const auto newborn = newborn_of(move, Origin::vertex(move.source), time);
            post(move, time);
            store_.apply(move, newborn, time);
        });
    }

    template <Interaction I>
    [[nodiscard]] Verdict step(const I& interaction, std::optional<Mark> mark, Observers observers) {
        if (mark && mark->id >= mark_limit) return Reason::vertex_limit;
        std::optional<Event> event;
        const Verdict verdict = admit(interaction, [&](const Move<Quantity>& move, const Time& time) {
            event = event_of(move, static_cast<Quantity>(InteractionTraits<I>::quantity(interaction)), time, mark);
        });
        return event ? apply(*event, observers) : verdict;
    }

    /// Calls `step` with each interaction, until that returns a reason.
    template <InteractionStream Stream>
    [[nodiscard]] Verdict step_through(Stream& interactions, auto step) {
        const auto end = std::ranges::end(interactions);
        for (auto next = std::ranges::begin(interactions); next != end; ++next) {
            if constexpr (CanReadAhead<Stream>) read_ahead(next, end - next);
            if (const Verdict verdict = step(*next)) [[unlikely]]
                return verdict;
        }
        return {};
    }

    /// Calls `work`, which takes steps without observers. A store that can share those out uses so many threads.
    void on_threads(Threads threads, std::invocable auto work) {
        if constexpr (requires { store_.on_threads(threads.count, work); })
            if (threads.count > 1) return store_.on_threads(threads.count, work);
        work();
    }

    /// It is checked as a terminal's payment to itself, all of which is born.
    [[nodiscard]] Verdict open(VertexId v, const Quantity& quantity) {
        if (has_begun_) return Reason::out_of_order;
        if (quantity == Quantity{}) return {};
        if (const Verdict verdict = vet(v, v, quantity, true)) return verdict;
        const Quantity held = store_.ledger().balance(v);
        const Move<Quantity> move{.source = v,
                                  .destination = v,
                                  .born = quantity,
                                  .stays = held,
                                  .held = held,
                                  .arrives = quantity,
                                  .bears = true,
                                  .opens = true};
        if (const Verdict verdict = misfit(move)) return verdict;
        const auto newborn = newborn_of(move, Origin::vertex(v), last_time_);
        store_.ledger().post(move);
        vertices_ = std::max(vertices_, std::size_t{v} + 1);
        ++openings_;
        store_.apply(move, newborn, last_time_);
        return {};
    }

    void save(auto& out) const {
        out.write(max_vertices_, max_bytes_, strict_, terminals_.ids());
        out.write(since_ ? std::optional(since_->time) : std::nullopt);
        labels_.save(out);
        out.write(processed_, has_begun_ ? std::optional(last_time_) : std::nullopt, vertices_);
        store_.ledger().save(out, vertices_);
        store_.save(out, vertices_);
    }

    /// For a new core.
    void load(auto& in, std::optional<std::size_t> max_bytes) {
        Options options;
        std::optional<Time> since;
        std::optional<Time> last_time;
        in.read_into(options.max_vertices, options.max_bytes, strict_, options.terminals, since);
        max_vertices_ = checked_vertex_limit(options);
        max_bytes_ = max_bytes.value_or(options.max_bytes);
        has_rules_ = strict_ || !options.terminals.empty() || max_bytes_ != unlimited;
        terminals_ = Terminals(options.terminals);
        if (since) since_ = BornSince<Time>{*since};
        labels_.load(in, since.has_value());

        in.read_into(processed_, last_time, vertices_);
        in.verify(vertices_ <= max_vertices_);
        has_begun_ = last_time.has_value();
        last_time_ = last_time.value_or(last_time_);
        store_.ledger().load(in, vertices_);
        resize(vertices_);
        in.limit_ids(labels_.id_bound(vertices_));
        store_.load(in, vertices_);
    }

private:
    friend class Transactor<Core>;

    /// For an interaction or a transaction that has no quantity.
    [[nodiscard]] Verdict ignore() {
        ++processed_;
        ++zeros_;
        return {};
    }

    /// A NaN is never in order. That needs `is_nan`, since GCC 12 takes `a >= b || a < b` to be true where `b` is a
    /// constant.
    [[nodiscard]] bool is_in_order(const Time& time) const {
        return time >= last_time_ || (!has_begun_ && !is_nan(time));
    }

    /// Makes every check, so that nothing can fail afterwards but for lack of memory, and then calls `accept`.
    template <Interaction I>
    [[nodiscard]] Verdict admit(const I& interaction, std::invocable<const Move<Quantity>&, const Time&> auto accept) {
        using Traits = InteractionTraits<I>;
        const auto given = Traits::quantity(interaction);
        if (!is_positive_amount(given)) [[unlikely]]
            return is_amount(given) ? ignore() : Reason::bad_quantity;
        const auto quantity = static_cast<Quantity>(given);

        if (!has_time_in_range<Time>(interaction)) [[unlikely]]
            return Reason::overflow;
        const auto time = static_cast<Time>(Traits::time(interaction));
        if (!is_in_order(time)) [[unlikely]]
            return Reason::out_of_order;

        const std::uint64_t source = widened(Traits::source(interaction));
        const std::uint64_t destination = widened(Traits::destination(interaction));
        bool is_terminal = false;
        if (std::max(source, destination) >= trusted_) [[unlikely]] {
            if (const Verdict verdict = vet(source, destination, Quantity(quantity), false)) return verdict;
            is_terminal = terminals_.contains(static_cast<VertexId>(source));
        }

        return split(store_.ledger().party(static_cast<VertexId>(source)),
                     store_.ledger().party(static_cast<VertexId>(destination)), quantity, is_terminal,
                     [&](const Move<Quantity>& move) -> Verdict {
                         if (const Verdict verdict = misfit(move)) [[unlikely]]
                             return verdict;
                         accept(move, time);
                         return {};
                     });
    }

    [[gnu::noinline]] [[nodiscard]] Event event_of(const Move<Quantity>& move, const Quantity& quantity,
                                                   const Time& time, std::optional<Mark> mark) const {
        if (!mark) return {move, move, move, quantity, time, mark, label_of(Origin::vertex(move.source), time)};
        const Move<Quantity> drawn = draw_on(party(move.source), quantity, terminals_.contains(move.source));
        const Move<Quantity> birth{.source = move.source,
                                   .destination = move.destination,
                                   .born = quantity,
                                   .held = move.source == move.destination ? drawn.stays : move.held,
                                   .arrives = quantity,
                                   .bears = true};
        return {move, drawn, birth, quantity, time, mark, label_of(Origin::mark(mark->id), time)};
    }

    [[nodiscard]] Verdict apply(const Event& event, Observers /*none*/)
        requires(!can_be_observed)
    {
        post(event.move, event.time);
        store_.apply(event);
        return {};
    }

    [[nodiscard]] Verdict apply(const Event& event, Observers observers)
        requires can_be_observed
    {
        const Move<Quantity>& move = event.move;
        Need need = Need::event;
        for (Observer<Core>* const observer : observers) {
            if (const Verdict verdict = observer->check(*this, event)) return verdict;
            need = std::max(need, observer->need());
        }
        const auto newborn = newborn_of(
            event.arrival, event.mark ? Origin::mark(event.mark->id) : Origin::vertex(move.source), event.time);
        for (Observer<Core>* const observer : observers) observer->before(*this, event);

        Observation<Amount> seen = std::move(observation_); // An observer may call `process` again.
        seen.clear();
        post(move, event.time);
        change_buffers(event, newborn, need, seen);
        for (Observer<Core>* const observer : observers) observer->after(*this, event, seen.changes);

        const Transfer transfer{move.source, move.destination, event.time,  event.quantity, move.born,
                                event.mark,  processed_ - 1,   seen.shares, seen.withdrawn};
        for (Observer<Core>* const observer : observers) observer->notify(transfer);
        observation_ = std::move(seen);
        return {};
    }

    /// A plain move deposits what it withdraws. A mark lets that go, and deposits a newborn in its place.
    void change_buffers(const Event& event, const typename Buffers::Newborn& newborn, Need need,
                        Observation<Amount>& seen) {
        Changes<Amount>* const changes = need >= Need::changes ? &seen.changes : nullptr;
        if (need < Need::shares && !event.mark) return store_.apply(event.move, newborn, event.time, changes);

        using Parcel = typename Buffers::Parcel;
        const auto deposit = [&](const Parcel& parcel) {
            store_.deposit(event.arrival, parcel, newborn, event.time, changes);
        };
        const auto list = [&](Label label, const Amount& quantity) { seen.parcel.push_back({label, quantity}); };
        if (event.drawn.relays)
            store_.withdraw(event.drawn, event.time, changes, [&](const Parcel& parcel) {
                if (need == Need::shares) store_.for_each(parcel, list);
                if (event.arrival.relays) deposit(parcel);
            });
        if (!event.arrival.relays) deposit(Parcel{});
        if (need == Need::shares) seen.add_up(event, labels_.naming());
    }

    /// A buffer is two dependent loads away from its id, so two interactions to come each start one of them.
    void read_ahead(std::random_access_iterator auto next, std::ptrdiff_t left) const {
        constexpr std::ptrdiff_t soon = 10;  // About one trip to memory, for interactions that touch a buffer.
        constexpr std::ptrdiff_t later = 32; // And one more, for the quickest.
        prefetch_past(*next, 128);           // The processor's own prefetching stops at the end of each page.
        if (capacity_ <= cached_vertices || left <= later) return;
        const auto with_ids = [&]<Interaction I>(const I& interaction, auto use) {
            use(static_cast<VertexId>(InteractionTraits<I>::source(interaction)),
                static_cast<VertexId>(InteractionTraits<I>::destination(interaction)));
        };
        with_ids(next[later], [&](VertexId source, VertexId destination) {
            labels_.prefetch_vertex(source);
            for (const VertexId v : {source, destination}) {
                store_.ledger().prefetch_vertex(v);
                store_.prefetch_vertex(v);
            }
        });
        with_ids(next[soon], [&](auto... v) { store_.prefetch_buffers(in_tables(v)..., labels_); });
    }

    static constexpr std::size_t vertex_bytes = Buffers::vertex_bytes;
    static constexpr std::size_t cached_vertices = 4096; // So few stay in the cache by themselves.

    static std::size_t checked_vertex_limit(const Options& options) {
        expect(options.max_vertices <= id_limit, "Options: max_vertices is more than 2^30");
        for (const VertexId v : options.terminals)
            expect(v < options.max_vertices && v / 8 < options.max_bytes,
                   "Options: a terminal is past max_vertices or max_bytes");
        return options.max_vertices;
    }

    [[nodiscard]] VertexId in_tables(VertexId v) const { return std::min(v, static_cast<VertexId>(capacity_)); }
    [[nodiscard]] std::size_t spare_bytes() const { return max_bytes_ - std::min(max_bytes_, bytes()); }

    void resize(std::size_t vertices) {
        store_.resize(vertices + 1);
        capacity_ = vertices;
        trusted_ = has_rules_ ? 0 : vertices;
    }

    /// Asks a user's key, so it comes before any change.
    [[nodiscard]] typename Buffers::Newborn newborn_of(const Move<Quantity>& move, Origin origin, const Time& time) {
        if (!move.bears) return {};
        const Label label = move.opens ? labels_.of_birth(origin, since_.has_value()) : label_of(origin, time);
        if constexpr (std::same_as<typename Buffers::Newborn, Label>)
            return label;
        else
            return store_.rule().ranked(label, Birth<Quantity, Time>{origin, time, move.born, processed_});
    }

    void post(const Move<Quantity>& move, const Time& time) {
        store_.ledger().post(move);
        vertices_ = std::max(vertices_, std::size_t{std::max(move.source, move.destination)} + 1);
        last_time_ = time;
        has_begun_ = true;
        ++processed_;
    }

    [[nodiscard]] Verdict misfit(const Move<Quantity>& move) const {
        if (sum_overflows(move.held, move.arrives) || store_.overflows(move)) return Reason::overflow;
        if (!store_.can_number(move)) return Reason::count_limit;
        return {};
    }

    /// Tries the move against every rule, and only then adds any vertices that it needs.
    [[gnu::noinline]] [[nodiscard]] Verdict vet(std::uint64_t wide_source, std::uint64_t wide_destination,
                                                const Quantity& quantity, bool opens) {
        if (std::max(wide_source, wide_destination) >= max_vertices_) return Reason::vertex_limit;
        const auto source = static_cast<VertexId>(wide_source);
        const auto destination = static_cast<VertexId>(wide_destination);
        const std::size_t needed = std::max(capacity_, std::size_t{std::max(source, destination)} + 1);
        const bool is_terminal = opens || terminals_.contains(source);
        const Label newborn = labels_.of_birth(Origin::vertex(source), false);

        const Move<Quantity> largest{.source = source, .destination = destination, .relays = true, .bears = true};
        if (needed == capacity_ && !strict_ && store_.growth(largest, newborn) <= spare_bytes()) return {};

        Move<Quantity> move = move_between(party(source), party(destination), quantity, is_terminal);
        move.source = in_tables(source);
        move.destination = in_tables(destination);
        if (const Verdict verdict = misfit(move)) return verdict;
        if (strict_ && move.bears && !is_terminal) return Reason::overdraft;
        return make_room(needed, max_bytes_ == unlimited ? 0 : store_.growth(move, newborn));
    }

    /// For so many vertices, and so many bytes beside. The tables grow by 50%, but use at most half of the remaining
    /// memory.
    [[nodiscard]] Verdict make_room(std::uint64_t vertices, std::size_t beside) {
        if (vertices > max_vertices_) return Reason::vertex_limit;
        if (vertices <= capacity_ && beside == 0) return {};
        const std::size_t needed = std::max<std::size_t>(capacity_, vertices);
        const std::size_t growth = ((needed - capacity_) * vertex_bytes) + beside;
        const std::size_t spare = spare_bytes();
        if (growth > spare) return Reason::memory_limit;
        if (needed > capacity_) {
            const std::size_t extra = std::min((capacity_ / 2) + 4, (spare - growth) / 2 / vertex_bytes);
            resize(std::min(needed + extra, max_vertices_));
        }
        return {};
    }

    std::size_t max_vertices_;
    std::size_t max_bytes_;
    bool strict_;
    bool has_rules_; // Terminals, strict or a byte limit.
    std::size_t capacity_ = 0;
    std::size_t vertices_ = 0; // One more than the highest id in any move.
    std::size_t trusted_ = 0;  // Ids below this need no vetting, so one test spares a plain tracker every rule.
    Terminals terminals_;
    Labels labels_;
    std::optional<BornSince<Time>> since_;
    Buffers store_;
    Time last_time_ = earliest<Time>();
    bool has_begun_ = false;
    std::uint64_t processed_ = 0;
    std::uint64_t zeros_ = 0; // These two count from construction or loading.
    std::uint64_t openings_ = 0;

    // Scratch, which is kept so that it need not be allocated again.
    Observation<Amount> observation_;
    LegScratch<Quantity, Time, Amount, typename Buffers::Newborn> legs_;
};

} // namespace tinprov::detail
