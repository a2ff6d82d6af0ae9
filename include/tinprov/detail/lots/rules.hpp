// The orders of leaving that a `LotStore` knows: what a lot is, what keeps the lots, and where a newborn one goes.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/lots/birth_order.hpp>
#include <tinprov/detail/lots/receipt_order.hpp>
#include <tinprov/detail/lots/tags.hpp>
#include <tinprov/rejected.hpp>

#include <concepts>
#include <cstddef>

namespace tinprov::detail {

/// The key of a rule that ranks no births.
struct NoKey {
    [[nodiscard]] static std::size_t bytes() { return 0; }
    [[nodiscard]] static std::size_t growth(VertexId /*v*/, double /*priority*/) { return 0; }
    static void set(VertexId /*v*/, double /*priority*/) {}
    static void save(auto& /*out*/) {}
    static void load(auto& /*in*/) {}
};

template <bool IsStack, class Time>
struct ByReceipt {
    static constexpr bool is_sorted = false;
    using Newborn = Label;
    template <class Recorder>
    using Order = ReceiptOrder<Recorder, IsStack>;
    template <class Lot>
    using Stored = Lot;

    [[no_unique_address]] LabelTags<Time> tags = {};
    [[no_unique_address]] NoKey key = {};

    void add(auto& order, VertexId v, const auto& lot, Label /*newborn*/, const auto& recorder) const {
        order.add(v, lot, recorder);
    }
};

template <class Time>
struct ByBirth {
    static constexpr bool is_sorted = true;
    using Newborn = Label;
    template <class Recorder>
    using Order = BirthOrder<Recorder>;
    template <class Lot>
    using Stored = Lot;

    BirthTags<Time> tags;
    [[no_unique_address]] NoKey key = {};

    void add(auto& order, VertexId v, const auto& lot, Label /*newborn*/, const auto& /*recorder*/) const {
        order.add(v, lot, tags.newest_first() ? End::front : End::back);
    }
};

template <class Rank>
struct Ranked {
    Label label = unknown_label;
    Rank rank{};
};

[[nodiscard]] constexpr Label label_of(Label newborn) { return newborn; }

template <class Rank>
[[nodiscard]] constexpr Label label_of(const Ranked<Rank>& newborn) {
    return newborn.label;
}

template <class T>
concept Rankable = std::semiregular<T> && std::totally_ordered<T>;

template <class Key, Rankable Rank, class Time>
struct ByRank {
    static constexpr bool is_sorted = true;
    using Newborn = Ranked<Rank>;
    template <class Recorder>
    using Order = BirthOrder<Recorder>;
    template <class Lot>
    using Stored = RankedEntry<Lot, Rank>;

    Key key;
    BirthTags<Time> tags = BirthTags<Time>();

    [[nodiscard]] Newborn ranked(Label label, const auto& birth) {
        Newborn newborn{label, key(birth)};
        expect(!is_nan(newborn.rank), "Ordered: a key is NaN");
        return newborn;
    }

    template <class Lot>
    void add(auto& order, VertexId v, const Lot& lot, const Newborn& newborn, const auto& recorder) const {
        order.add(v, Stored<Lot>{lot, newborn.rank}, recorder);
    }
};

} // namespace tinprov::detail
