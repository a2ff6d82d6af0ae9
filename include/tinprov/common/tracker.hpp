// The class itself. Include <tinprov/tracker.hpp>, or the header of one family of policies such as <tinprov/lots.hpp>.
#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/host.hpp>
#include <tinprov/detail/origin_index.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/detail/store_for.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>
#include <tinprov/transfer.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov {

/// Follows a stream of interactions, and knows at every moment where what each vertex holds was born.
///
/// A tracker is a value, and its `const` members may be called from many threads at once. All of its work is done in
/// `process`: a query costs about the size of the vertex's buffer. An unseen vertex is empty. It inherits `open`,
/// `process`, `try_process` and `balance`.
template <detail::IsPolicy Policy, detail::Number Quantity = double, detail::Clock Time = std::int64_t>
class Tracker : public detail::Host<detail::StoreOf<Policy, Quantity, Time>, Quantity, Time> {
    using Store = detail::StoreOf<Policy, Quantity, Time>;
    using Amount = typename Store::Amount;
    using Host = detail::Host<Store, Quantity, Time>;
    using Host::core;

    static_assert(detail::Buffered<Store, Quantity>);

public:
    /// A share's quantity is a `double` under the proportional policies, and else a `Quantity`.
    using share_type = Share<Amount>;
    using lot_type = typename Store::PublicLot;
    using transfer_type = Transfer<Quantity, Time, Amount>; ///< What an observer is told.

    Tracker() : Tracker(Policy{}) {}

    /// For a policy that has no settings. It is a template so that `Tracker({...})` prefers the next constructor where
    /// the braces could be either a policy or `Options`.
    template <std::same_as<Options> Given = Options>
    explicit Tracker(const Given& options) : Tracker(Policy{}, options) {}

    /// Throws `std::invalid_argument` for a bad setting.
    explicit Tracker(const Policy& policy, const Options& options = {})
        : Host(detail::StoreFor<Policy, Quantity, Time>::make(policy, options.kernels), options) {
        if constexpr (detail::OneOf<Policy, Selective, Grouped>) this->set_scope({policy});
        if constexpr (detail::is_a<Policy, Scoped>) this->set_scope(detail::scope_of<Time>(policy));
    }

    /// One share for each origin of what `v` holds, in no fixed order. They are positive, and add up to its balance.
    [[nodiscard]] std::vector<share_type> provenance(detail::AnyId v) const {
        return holds_any(v) ? this->with_origins(core().store().shares(v, this->balance(v)))
                            : std::vector<share_type>{};
    }

    /// The vertices that hold some of an origin's quantity, in order of id. It costs a pass over the tracker.
    [[nodiscard]] std::vector<Holding<Amount>> destinations(Origin origin) const {
        return std::move(destinations(std::span(&origin, 1)).front());
    }
    [[nodiscard]] std::vector<Holding<Amount>> destinations(detail::AnyId origin) const {
        return destinations(Origin::vertex(origin));
    }

    /// The same for each of `origins`, in one pass.
    [[nodiscard]] std::vector<std::vector<Holding<Amount>>> destinations(std::span<const Origin> origins) const {
        const detail::OriginIndex index(origins);
        std::vector<std::vector<Holding<Amount>>> answers(origins.size());
        for (VertexId v = 0; v < core().vertices() && !origins.empty(); ++v)
            for (const auto& [origin, quantity] : provenance(v))
                for (const auto& [same, position] : index.find(origin)) answers[position].push_back({v, quantity});
        return answers;
    }

    /// The shares that a payment from `v` to another vertex would carry at the time of the last interaction, the
    /// newborn shortfall included. Throws `std::invalid_argument` for a quantity or a vertex that `process` would
    /// reject.
    template <detail::KeepsDigits<Quantity> Q>
    [[nodiscard]] std::vector<share_type> outgoing(detail::AnyId v, const Q& quantity) const {
        detail::expect(detail::is_amount(quantity), "Tracker::outgoing: the quantity is negative, infinite or NaN");
        detail::expect(v < core().max_vertices(), "Tracker::outgoing: the vertex is not below Options::max_vertices");
        if (quantity == Q{}) return {};
        const detail::Label newborn = detail::OneOf<Policy, NoProvenance, Totals>
                                          ? detail::unknown_label
                                          : core().label_of(Origin::vertex(v), core().last_time());
        const auto move =
            detail::draw_on(core().party(v), static_cast<Quantity>(quantity), core().terminals().contains(v));
        std::vector<detail::Labelled<Amount>> parts;
        if (move.relays) parts = core().store().relayed(move);
        if (move.bears) parts.push_back({newborn, static_cast<Amount>(move.born)});
        return this->with_origins(detail::sum_by_label(std::move(parts)));
    }

    /// Under a lot policy: the lots at `v`, in the order in which they would leave.
    [[nodiscard]] std::vector<lot_type> lots(detail::AnyId v) const
        requires detail::KeepsLots<Store>
    {
        return holds_any(v) ? core().store().lots(v, core().labels()) : std::vector<lot_type>{};
    }

    /// Under `WithPaths`: the route of a lot that `lots` has returned since the last `process`. It costs about its
    /// length.
    [[nodiscard]] Path<Time> path(const lot_type& lot) const
        requires detail::KeepsPaths<Store>
    {
        return core().store().paths().path(detail::Access::path_key(lot));
    }

    /// Under `WithPaths`: the number of hops of each such lot. It costs a pass over the tracker, however long they are.
    [[nodiscard]] std::vector<std::size_t> path_lengths(std::span<const lot_type> lots) const
        requires detail::KeepsPaths<Store>
    {
        const auto length_of = core().store().paths().lengths();
        std::vector<std::size_t> lengths;
        lengths.reserve(lots.size());
        for (const lot_type& lot : lots) {
            const auto key = detail::Access::path_key(lot);
            core().store().paths().expect_own(key);
            lengths.push_back(length_of(key.holder, key.step));
        }
        return lengths;
    }

    /// Under `WithPaths`: each interaction on the route of any such lot, in order, with how much of them it carried.
    /// What routes have in common costs only once.
    [[nodiscard]] std::vector<Carried<Quantity, Time>> carried(std::span<const lot_type> lots) const
        requires detail::KeepsPaths<Store>
    {
        using Key = std::remove_cvref_t<decltype(detail::Access::path_key(lots[0]))>;
        std::vector<std::pair<Key, Quantity>> keyed;
        keyed.reserve(lots.size());
        for (const lot_type& lot : lots) keyed.emplace_back(detail::Access::path_key(lot), lot.quantity());
        return core().store().paths().template carried<Quantity>(keyed, core().store().leg_hops());
    }

    /// Under `WithPaths`: the mean number of hops of all lots. It costs a pass over the tracker.
    [[nodiscard]] double mean_path_length() const
        requires detail::KeepsPaths<Store>
    {
        return core().store().mean_path_length(core().vertices());
    }

    /// Under `Budget`. It costs a pass over the vertices.
    [[nodiscard]] ShrinkStatistics shrink_statistics() const
        requires std::same_as<Policy, Budget>
    {
        return core().store().statistics();
    }

    /// Under `Totals`. A balance is what was received, plus what was born, less what was sent.
    [[nodiscard]] Account<Quantity> account(detail::AnyId v) const
        requires std::same_as<Policy, Totals>
    {
        return core().store().account(v);
    }

    /// Under `Totals`: up to `k` vertices at which most was born, most first and the lower id among equals.
    [[nodiscard]] std::vector<VertexId> top_origins(std::size_t k) const
        requires std::same_as<Policy, Totals>
    {
        return core().store().top_origins(k);
    }

private:
    [[nodiscard]] bool holds_any(VertexId v) const { return this->balance(v) > Quantity{}; }
};

} // namespace tinprov
