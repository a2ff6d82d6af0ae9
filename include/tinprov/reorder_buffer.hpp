#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/rejected.hpp>

#include <concepts>
#include <cstddef>
#include <map>
#include <optional>
#include <type_traits>
#include <utility>

namespace tinprov {

/// Puts a live stream whose interactions come slightly late into order of time. Equal times keep their order.
///
/// An interaction waits until another has arrived that is at least `lateness` newer. One that arrives more than
/// `lateness` late is due at once, and a tracker rejects it if it has already processed a newer one.
template <std::movable I>
    requires requires(const I& interaction) { InteractionTraits<I>::time(interaction); }
class ReorderBuffer {
    using Time = std::remove_cvref_t<decltype(InteractionTraits<I>::time(std::declval<I>()))>;
    using Span = decltype(std::declval<Time>() - std::declval<Time>());

public:
    /// Throws `std::invalid_argument` if `lateness` is negative.
    explicit ReorderBuffer(Span lateness) : lateness_(std::move(lateness)) {
        detail::expect(lateness_ >= Span{}, "ReorderBuffer: the lateness is negative or NaN");
    }

    /// O(log size). Throws `std::invalid_argument` for a time that is NaN.
    void push(I interaction) {
        const Time time = InteractionTraits<I>::time(interaction);
        detail::expect(!detail::is_nan(time), "ReorderBuffer: a time is NaN");
        waiting_.emplace(time, std::move(interaction));
        if (!newest_ || *newest_ < time) newest_ = time;
    }

    /// The earliest interaction, if it has waited long enough.
    [[nodiscard]] std::optional<I> pop() {
        if (waiting_.empty() || !newest_ || *newest_ - waiting_.begin()->first < lateness_) return std::nullopt;
        return pop_any();
    }

    /// The earliest interaction, if there is one: for the end of the stream, or before a checkpoint.
    [[nodiscard]] std::optional<I> pop_any() {
        if (waiting_.empty()) return std::nullopt;
        return std::move(waiting_.extract(waiting_.begin()).mapped());
    }

    [[nodiscard]] std::size_t size() const noexcept { return waiting_.size(); }

private:
    Span lateness_;
    std::optional<Time> newest_;
    std::multimap<Time, I> waiting_;
};

} // namespace tinprov
