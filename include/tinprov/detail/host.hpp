#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/core.hpp>
#include <tinprov/detail/inline_all.hpp>
#include <tinprov/detail/memory/pages.hpp>
#include <tinprov/detail/misuse.hpp>
#include <tinprov/detail/observer.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/detail/transactor.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>
#include <tinprov/transaction.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <ranges>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The public members that a `Tracker` and a `History` share: those that take in a stream.
template <class Buffers, Number Quantity, Clock Time>
class Host {
    using State = Core<Buffers, Quantity, Time>;

public:
    using quantity_type = Quantity;
    using time_type = Time;

    /// Makes room for the ids below `vertices`. Throws `std::length_error` if that is past a limit of the `Options`.
    void reserve(std::size_t vertices) { core_.reserve(vertices); }

    /// Replaces what the constructor was told about a vertex, for the interactions to come. Throws
    /// `std::invalid_argument` for a bad setting, or one that would pass a limit of the `Options`. A `History` also
    /// throws that if the role would rename what has been born at `v`.
    void assign(AnyId v, const Role& role) { core_.assign(v, role); }

    /// An opening balance: it is born at `v`, and is no overdraft. Throws `Rejected` after the first interaction.
    template <KeepsDigits<Quantity> Q>
    void open(AnyId v, const Q& quantity) {
        accept(is_amount(quantity) ? core_.open(v, static_cast<Quantity>(quantity)) : Rejected::Reason::bad_quantity);
    }

    /// Throws `Rejected` for a bad interaction, and then changes nothing. One of zero quantity is ignored.
    ///
    /// Each observer is told of the interaction once it is complete. An observer is a function that takes a
    /// `const transfer_type&`, or one of the library's, such as a `FlowObserver`.
    template <Interaction I = Record<Quantity, Time>, ObserverOf<State>... Observers>
    void process(const I& interaction, Observers&&... observers) {
        if (const auto reason = try_process(interaction, std::forward<Observers>(observers)...)) accept(*reason);
    }

    /// It draws on its source as usual, and all that arrives has the mark as its origin.
    template <Interaction I = Record<Quantity, Time>, ObserverOf<State>... Observers>
    void process(const I& interaction, Mark mark, Observers&&... observers) {
        if (const auto reason = try_process(interaction, mark, std::forward<Observers>(observers)...)) accept(*reason);
    }

    /// If one is `Rejected`, those before it stand. A range such as a vector is read ahead, which is faster.
    template <InteractionStream Stream, ObserverOf<State>... Observers>
    void process(Stream&& stream, Observers&&... observers) { // NOLINT(cppcoreguidelines-missing-std-forward)
        using I = std::ranges::range_value_t<Stream>;
        if constexpr (!Suits<I, Quantity, Time>) {
            explain_misfit<I, Quantity, Time>();
        } else if constexpr (sizeof...(Observers) == 0) {
            inline_all<Quantity>(
                [&] { accept(core_.step_through(stream, [&](const I& next) { return core_.step(next); })); });
        } else {
            accept(step_through(stream, listed(as_observer<State>(observers)...)));
        }
    }

    /// Counts as one interaction, and is `Rejected` as a whole. It costs its legs, and the lots that it moves.
    template <Transaction T, ObserverOf<State>... Observers>
    void process(const T& transaction, Observers&&... observers) {
        if (const auto reason = try_process(transaction, std::forward<Observers>(observers)...)) accept(*reason);
    }

    template <TransactionStream Stream, ObserverOf<State>... Observers>
    void process(Stream&& stream, Observers&&... observers) { // NOLINT(cppcoreguidelines-missing-std-forward)
        accept(Transactor(core_).step_through(stream, listed(as_observer<State>(observers)...)));
    }

    /// The dense and the sparse policy share out their origins among the threads, and any other runs on the caller's.
    /// The answers are those of one thread. The stream itself may not ask the tracker anything.
    template <class Stream>
        requires InteractionStream<Stream> || TransactionStream<Stream>
    void process(Stream&& stream, Threads threads) { // NOLINT(cppcoreguidelines-missing-std-forward)
        core_.on_threads(threads, [&] { process(stream); });
    }

    // clang-format off
    void process(const IdsAreNoIntegers auto&, auto&&...) = delete; // Ids must be integers: see Named and Names.
    void process(const BracesWithNames&, auto&&...) = delete; // Ids must be integers: see Named and Names.
    void process(const MembersAreMissing auto&, auto&&...) = delete; // For other member names, see InteractionTraits.
    void process(const BracesWithOtherTime<Time>&, auto&&...) = delete; // Give the Time: Tracker<Policy, Q, Time>.
    // clang-format on

    /// As `process`, but returns the reason for which that would throw `Rejected`, or else nothing.
    template <Interaction I = Record<Quantity, Time>, ObserverOf<State>... Observers>
    [[nodiscard]] std::optional<Rejected::Reason>
    try_process(const I& interaction, Observers&&... observers) { // NOLINT(cppcoreguidelines-missing-std-forward)
        Verdict verdict;
        if constexpr (!Suits<I, Quantity, Time>) {
            explain_misfit<I, Quantity, Time>();
        } else if constexpr (sizeof...(Observers) == 0) {
            prefetch_past(interaction, 32); // It often comes from an array, and any address is harmless.
            inline_all<Quantity>([&] { verdict = core_.step(interaction); });
        } else {
            verdict = core_.step(interaction, std::nullopt, listed(as_observer<State>(observers)...));
        }
        return verdict.reason();
    }

    template <Interaction I = Record<Quantity, Time>, ObserverOf<State>... Observers>
    [[nodiscard]] std::optional<Rejected::Reason>
    try_process(const I& interaction, Mark mark,
                Observers&&... observers) { // NOLINT(cppcoreguidelines-missing-std-forward)
        Verdict verdict;
        if constexpr (Suits<I, Quantity, Time>)
            verdict = core_.step(interaction, mark, listed(as_observer<State>(observers)...));
        else
            explain_misfit<I, Quantity, Time>();
        return verdict.reason();
    }

    template <Transaction T, ObserverOf<State>... Observers>
    [[nodiscard]] std::optional<Rejected::Reason>
    try_process(const T& transaction, Observers&&... observers) { // NOLINT(cppcoreguidelines-missing-std-forward)
        return Transactor(core_).step(transaction, listed(as_observer<State>(observers)...)).reason();
    }

    /// The time of the last interaction that had a quantity. The next may not be earlier.
    [[nodiscard]] std::optional<Time> last_time() const {
        return core_.has_begun() ? std::optional(core_.last_time()) : std::nullopt;
    }

    /// One more than the highest id that has sent, received or been opened. All vertices from there up are empty.
    [[nodiscard]] std::size_t vertices() const noexcept { return core_.vertices(); }

    /// The number of interactions accepted so far, those of zero quantity included.
    [[nodiscard]] std::uint64_t processed() const noexcept { return core_.processed(); }

    [[nodiscard]] Quantity balance(AnyId v) const { return core_.party(v).balance; }

    /// The bytes allocated, at no cost. It leaves out any that a `Quantity`, a `Time` or a key allocates.
    [[nodiscard]] std::size_t memory_used() const noexcept { return core_.bytes(); }

protected:
    Host(Buffers store, const Options& options) : core_(std::move(store), options) {}

    void set_scope(const Scope<Time>& scope) { core_.set_scope(scope); }

    [[nodiscard]] const State& core() const { return core_; }

    template <Number Amount>
    [[nodiscard]] std::vector<Share<Amount>> with_origins(const std::vector<Labelled<Amount>>& parts) const {
        std::vector<Share<Amount>> shares;
        shares.reserve(parts.size());
        for (const auto& [label, quantity] : parts) shares.push_back({core_.labels().origin_of(label), quantity});
        return shares;
    }

private:
    friend struct Access;

    void accept(Verdict verdict) const {
        if (verdict) [[unlikely]]
            reject(*verdict, processed());
    }

    /// The list is valid until the end of the caller's full expression.
    template <class... Observers>
    static std::array<Observer<State>*, sizeof...(Observers)>
    listed(Observers&&... observers) { // NOLINT(cppcoreguidelines-missing-std-forward)
        return {&observers...};
    }

    /// One function for any observers.
    template <InteractionStream Stream>
    [[nodiscard]] Verdict step_through(Stream& stream, typename State::Observers observers) {
        return core_.step_through(stream, [&](const std::ranges::range_value_t<Stream>& next) {
            return core_.step(next, std::nullopt, observers);
        });
    }

    State core_;
};

/// The state of a `Tracker`, and its store.
template <class Tracked>
using CoreOf = std::remove_cvref_t<decltype(Access::core(std::declval<Tracked&>()))>;
template <class Tracked>
using StoreIn = std::remove_cvref_t<decltype(std::declval<CoreOf<Tracked>>().store())>;

/// A `Tracker` whose policy keeps origins.
template <class T>
concept Observable = CoreOf<T>::can_be_observed;

} // namespace tinprov::detail
