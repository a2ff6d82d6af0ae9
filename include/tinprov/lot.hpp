#pragma once

#include <tinprov/origin.hpp>

#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov {
namespace detail {

struct Nothing {};

/// A member that only some policies have.
template <bool Present, class T>
using Maybe = std::conditional_t<Present, T, Nothing>;

template <class Time>
struct Route {
    std::vector<VertexId> path;
    std::vector<Time> times;
};

} // namespace detail

/// A quantity of one origin that moves as a unit until it is split. `Tracker::lots` returns these.
template <class Quantity, class Time, bool Dated, bool Routed>
class Lot {
public:
    Lot(Share<Quantity> share, detail::Maybe<Dated, Time> birth, detail::Maybe<Routed, detail::Route<Time>> route)
        : share_(std::move(share)), birth_(std::move(birth)), route_(std::move(route)) {}

    [[nodiscard]] Origin origin() const { return share_.origin; }
    [[nodiscard]] const Quantity& quantity() const { return share_.quantity; }

    /// Under the policies that order by birth.
    [[nodiscard]] const Time& birth_time() const
        requires Dated
    {
        return birth_;
    }

    /// Under `WithPaths`: the vertices from the one where the lot was born to the one that holds it.
    [[nodiscard]] const std::vector<VertexId>& path() const
        requires Routed
    {
        return route_.path;
    }

    /// Under `WithPaths`: the time of each hop, so one fewer than the vertices of `path()`.
    [[nodiscard]] const std::vector<Time>& times() const
        requires Routed
    {
        return route_.times;
    }

private:
    Share<Quantity> share_;
    [[no_unique_address]] detail::Maybe<Dated, Time> birth_;
    [[no_unique_address]] detail::Maybe<Routed, detail::Route<Time>> route_;
};

} // namespace tinprov
