// How a tracker talks to its observers.
#pragma once

#include <tinprov/detail/changes.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/posting.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/transfer.hpp>

#include <concepts>
#include <cstdint>
#include <span>
#include <type_traits>

namespace tinprov::detail {

template <class Core>
class Transactor;

/// What a tracker must find out for an observer. Each includes the one before, and costs more.
enum class Need : std::uint8_t { event, changes, shares };

/// For each interaction, every observer takes each of these four steps before any takes the next.
///
/// A transaction has `check_legs`, then `before` and `after` for each leg, `after_legs`, and `notify` for each leg.
template <class Core>
class Observer {
public:
    Observer() = default;
    Observer(const Observer&) = default;
    Observer(Observer&&) noexcept = default;
    Observer& operator=(const Observer&) = default;
    Observer& operator=(Observer&&) noexcept = default;
    virtual ~Observer() = default;

protected:
    friend Core;
    friend class Transactor<Core>;

    using Event = typename Core::Event;
    using Changes = detail::Changes<typename Core::Amount>;
    using Transfer = typename Core::Transfer;
    using Legs = Posting<typename Core::quantity_type>;

    [[nodiscard]] virtual Need need() const { return Need::event; }

    /// May refuse the interaction, so it must leave no trace.
    [[nodiscard]] virtual Verdict check(const Core& /*core*/, const Event& /*event*/) { return {}; }

    /// The interaction will happen, and the tracker is still as it was.
    virtual void before(const Core& /*core*/, const Event& /*event*/) {}

    /// It has happened.
    virtual void after(const Core& /*core*/, const Event& /*event*/, const Changes& /*changes*/) {}

    /// Calls the user's code. That comes last, so that it finds every observer up to date, and may throw.
    virtual void notify(const Transfer& /*transfer*/) {}

    [[nodiscard]] virtual Need need_of_legs() const { return need(); }
    [[nodiscard]] virtual Verdict check_legs(const Core& /*core*/, const Legs& /*legs*/) { return {}; }
    virtual void after_legs(const Core& /*core*/, const Legs& /*legs*/, std::span<const Transfer> /*transfers*/) {}
};

/// A user's function as an `Observer`.
template <class Core, class Function>
class FunctionObserver final : public Observer<Core> {
public:
    explicit FunctionObserver(Function& function) : function_(&function) {}

    [[nodiscard]] Need need() const override { return Need::shares; }
    void notify(const typename Core::Transfer& transfer) override { (*function_)(transfer); }

private:
    Function* function_;
};

/// One of the library's observers, or a function that takes a `Transfer`. The policy must keep origins.
template <class T, class Core>
concept ObserverOf = Core::can_be_observed && (std::derived_from<std::remove_reference_t<T>, Observer<Core>> ||
                                               std::invocable<T&, const typename Core::Transfer&>);

template <class Core, ObserverOf<Core> T>
[[nodiscard]] decltype(auto) as_observer(T& observer) {
    if constexpr (std::derived_from<T, Observer<Core>>)
        return static_cast<Observer<Core>&>(observer);
    else
        return FunctionObserver<Core, T>(observer);
}

} // namespace tinprov::detail
