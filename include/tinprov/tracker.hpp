#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/core.hpp>
#include <tinprov/detail/inline_all.hpp>
#include <tinprov/detail/recipes.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/options.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ranges>
#include <utility>
#include <vector>

namespace tinprov {

/// Follows a stream of interactions, and knows at every moment where what each vertex holds was born.
///
/// A tracker is a value, and its `const` members may be called from many threads at once. All of its work is done in
/// `process`: a query costs about the size of the vertex's buffer. An unseen vertex is empty.
template <detail::IsPolicy Policy, detail::Number Quantity = double, detail::Clock Time = std::int64_t>
class Tracker {
    using Store = detail::StoreOf<Policy, Quantity, Time>;
    using Amount = typename Store::Amount;

public:
    /// A share's quantity is a `double` under the proportional policies, and else a `Quantity`.
    using share_type = Share<Amount>;
    using lot_type = typename Store::PublicLot;

    Tracker() : Tracker(Policy{}) {}

    /// Throws `std::invalid_argument` for a bad setting.
    explicit Tracker(const Policy& policy, const Options& options = {})
        : core_(detail::Recipes<Quantity, Time>::store(policy, options.kernels), detail::scope_of(policy), options) {}

    /// Makes room for the ids below `vertices`. Throws `std::length_error` if that is past a limit of the `Options`.
    void reserve(std::size_t vertices) { core_.reserve(vertices); }

    /// Throws `Rejected` for a bad interaction, and then changes nothing. One of zero quantity is ignored.
    template <Interaction I = detail::Record<Quantity, Time>>
    void process(const I& interaction) {
        detail::inline_all<Quantity>([&] { core_.step(interaction); });
    }

    /// If one is `Rejected`, those before it stand. A range such as a vector is read ahead, which is faster.
    template <InteractionStream Stream>
    void process(Stream&& stream) {
        auto&& interactions = std::forward<Stream>(stream);
        detail::inline_all<Quantity>([&] {
            const auto end = std::ranges::end(interactions);
            for (auto next = std::ranges::begin(interactions); next != end; ++next) {
                if constexpr (detail::CanReadAhead<Stream>) core_.read_ahead(next, end - next);
                core_.template step<std::ranges::range_value_t<Stream>>(*next);
            }
        });
    }

    /// The number of interactions accepted so far, those of zero quantity included.
    [[nodiscard]] std::uint64_t processed() const noexcept { return core_.processed(); }

    [[nodiscard]] Quantity balance(VertexId v) const { return core_.party(v).balance; }

    /// One share for each origin of what `v` holds, in no fixed order. They are positive, and add up to its balance.
    [[nodiscard]] std::vector<share_type> provenance(VertexId v) const {
        return holds_any(v) ? with_origins(core_.store().shares(v, balance(v))) : std::vector<share_type>{};
    }

    /// The shares that a payment from `v` to another vertex would carry, the newborn shortfall included. Throws
    /// `std::invalid_argument` for a quantity or a vertex that `process` would reject as such.
    template <detail::KeepsDigits<Quantity> Q>
    [[nodiscard]] std::vector<share_type> outgoing(VertexId v, const Q& quantity) const {
        detail::expect(detail::is_amount(quantity), "Tracker::outgoing: the quantity is negative, infinite or NaN");
        detail::expect(v < core_.max_vertices(), "Tracker::outgoing: the vertex is not below Options::max_vertices");
        if (quantity == Q{}) return {};
        const bool names_births = !detail::OneOf<Policy, NoProvenance, Totals>;
        const detail::Label newborn = names_births ? core_.scope().label_of(v) : detail::unknown_label;
        std::vector<detail::Labelled<Amount>> parts;
        const auto collect = [&](const detail::Move<Quantity>& move) {
            if (move.relays) parts = core_.store().relayed(move);
            if (move.bears) parts.push_back({newborn, static_cast<Amount>(move.born)});
        };
        const detail::Party<Quantity> another{v + 1, {}};
        detail::split(core_.party(v), another, static_cast<Quantity>(quantity), core_.ledger().is_terminal(v), collect);
        return with_origins(detail::sum_by_label(std::move(parts)));
    }

    /// Under a lot policy: the lots at `v`, in the order in which they would leave.
    [[nodiscard]] std::vector<lot_type> lots(VertexId v) const
        requires detail::KeepsLots<Store>
    {
        return holds_any(v) ? core_.store().lots(v, core_.scope()) : std::vector<lot_type>{};
    }

    /// Under `WithPaths`: the route of a lot that `lots` has returned since the last `process`. It costs about its
    /// length.
    [[nodiscard]] Path<Time> path(const lot_type& lot) const
        requires detail::KeepsPaths<Store>
    {
        return core_.store().path(detail::Access::path_key(lot));
    }

    /// Under `WithPaths`: the mean number of hops of all lots. It costs a pass over the tracker.
    [[nodiscard]] double mean_path_length() const
        requires detail::KeepsPaths<Store>
    {
        return core_.store().mean_path_length(core_.vertices());
    }

    /// Under `Budget`. It costs a pass over the vertices.
    [[nodiscard]] ShrinkStatistics shrink_statistics() const
        requires std::same_as<Policy, Budget>
    {
        return core_.store().statistics(core_.ledger());
    }

    /// Under `Totals`. A balance is what was received, plus what was born, less what was sent.
    [[nodiscard]] Account<Quantity> account(VertexId v) const
        requires std::same_as<Policy, Totals>
    {
        return core_.store().account(v);
    }

    /// Under `Totals`: up to `k` vertices at which most was born, most first and the lower id among equals.
    [[nodiscard]] std::vector<VertexId> top_generators(std::size_t k) const
        requires std::same_as<Policy, Totals>
    {
        return core_.store().top_generators(k);
    }

    /// The bytes that the tracker has allocated, at no cost. It leaves out any that a `Quantity` or `Time` allocates.
    [[nodiscard]] std::size_t memory_used() const noexcept { return core_.bytes(); }

private:
    friend struct detail::Access;

    [[nodiscard]] bool holds_any(VertexId v) const { return balance(v) > Quantity{}; }

    [[nodiscard]] std::vector<share_type> with_origins(const std::vector<detail::Labelled<Amount>>& parts) const {
        std::vector<share_type> shares;
        shares.reserve(parts.size());
        for (const auto& [label, quantity] : parts) shares.push_back({core_.scope().origin_of(label), quantity});
        return shares;
    }

    detail::Core<Store, Quantity, Time> core_;
};

} // namespace tinprov
