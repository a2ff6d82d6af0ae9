// From the pieces that a walk finds to an answer.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail::indexing {

/// Adds up quantities by key.
template <std::totally_ordered Key, ExactNumber Q>
class Sums {
public:
    void add(Key key, const Q& quantity) { terms_.emplace_back(key, quantity); }

    /// An `Answer{key, sum}` for each key, in order. Nothing if a sum overflows, as a terminal's holding can.
    template <class Answer>
    [[nodiscard]] std::optional<std::vector<Answer>> list() && {
        std::ranges::sort(terms_, {}, &std::pair<Key, Q>::first);
        std::vector<Answer> answers;
        for (std::size_t i = 0; i < terms_.size(); ++i) {
            const auto& [key, quantity] = terms_[i];
            if (i == 0 || key != terms_[i - 1].first) answers.push_back({key, Q{}});
            if (sum_overflows(answers.back().quantity, quantity)) return std::nullopt;
            answers.back().quantity = plus(answers.back().quantity, quantity);
        }
        return answers;
    }

private:
    std::vector<std::pair<Key, Q>> terms_;
};

/// By origin, whatever the route.
template <ExactNumber Q>
struct OriginTally {
    Sums<Origin, Q> sums;

    [[nodiscard]] static std::size_t extend(std::size_t route, Position /*position*/) { return route; }
    void born(std::size_t /*route*/, Origin origin, const Q& quantity) { sums.add(origin, quantity); }
};

/// Some origins, or all if none is given.
class Followed {
public:
    explicit Followed(std::span<const Origin> origins) : origins_(origins.begin(), origins.end()) {}

    [[nodiscard]] bool contains(Origin origin) const { return origins_.empty() || origins_.contains(origin); }

private:
    std::set<Origin> origins_;
};

/// By row, for the origins that are followed. Routes form a tree with the holder at its root, so what routes have in
/// common costs only once.
template <ExactNumber Q>
class RowTally {
public:
    explicit RowTally(const Followed& followed) : followed_(&followed) {}

    [[nodiscard]] std::size_t extend(std::size_t route, Position position) {
        routes_.push_back({Q{}, route, position});
        return routes_.size() - 1;
    }

    void born(std::size_t route, Origin origin, const Q& quantity) {
        if (followed_->contains(origin)) add(route, quantity);
    }

    [[nodiscard]] Sums<Position, Q> sums() && {
        Sums<Position, Q> by_row;
        for (; routes_.size() > 1; routes_.pop_back()) {
            const auto& [quantity, rest, position] = routes_.back();
            if (quantity > Q{}) by_row.add(position, quantity);
            add(rest, quantity);
        }
        return by_row;
    }

private:
    struct Route {
        Q quantity{};
        std::size_t rest = 0; // The route after the row.
        Position position = 0;
    };

    /// All that takes a route was one part of its row, so only the root's sum could overflow.
    void add(std::size_t route, const Q& quantity) {
        if (route != 0) routes_[route].quantity = plus(routes_[route].quantity, quantity);
    }

    const Followed* followed_;
    std::vector<Route> routes_{Route{}};
};

} // namespace tinprov::detail::indexing
