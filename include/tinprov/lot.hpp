#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace tinprov {
namespace detail {

/// In place of a member that only some policies have.
struct Nothing {};

} // namespace detail

/// A quantity of one origin that moves as a unit until it is split. Spell its type `Tracker<...>::lot_type`.
template <class Quantity, class BirthTime, class PathKey>
class Lot {
public:
    [[nodiscard]] Origin origin() const { return share_.origin; }
    [[nodiscard]] const Quantity& quantity() const { return share_.quantity; }

    /// Under the policies that order by birth.
    [[nodiscard]] const BirthTime& birth_time() const
        requires(!std::same_as<BirthTime, detail::Nothing>)
    {
        return birth_time_;
    }

private:
    friend struct detail::Access;

    Lot(Share<Quantity> share, BirthTime birth_time, PathKey path_key)
        : share_(std::move(share)), birth_time_(std::move(birth_time)), path_key_(path_key) {}

    Share<Quantity> share_;
    [[no_unique_address]] BirthTime birth_time_;
    [[no_unique_address]] PathKey path_key_;
};

/// The route of a lot.
template <class Time>
struct Path {
    std::vector<VertexId> vertices; ///< From the one where it was born to the one that holds it.
    std::vector<Time> times;        ///< Of each hop, so one fewer.

    friend bool operator==(const Path&, const Path&) = default;
};

/// How much of some holding one interaction carried. Where the time of each interaction is its position in the stream,
/// this cites the interaction.
template <class Quantity, class Time>
struct Carried {
    Time time{};
    Quantity quantity{};

    /// In a transaction: its number among the legs that have a quantity, inputs first. A leg may come more than once.
    std::size_t leg = 0;

    friend bool operator==(const Carried&, const Carried&) = default;
};

} // namespace tinprov
