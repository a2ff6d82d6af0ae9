#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/recipes.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/detail/scope.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/options.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <ranges>
#include <stdexcept>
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
    using Record = detail::Record<Quantity, Time>;
    using Move = detail::Move<Quantity>;
    using Reason = Rejected::Reason;
    static_assert(detail::Store<Store, Quantity, Time>);

public:
    /// A share's quantity is a `double` under the proportional policies, and else a `Quantity`.
    using share_type = Share<typename Store::Amount>;

    Tracker() : Tracker(Policy{}) {}

    /// Throws `std::invalid_argument` for a bad setting.
    explicit Tracker(const Policy& policy, const Options& options = {})
        : max_vertices_(vertex_limit(options)), max_bytes_(options.max_bytes), strict_(options.strict),
          ledger_(options.terminals), scope_(detail::scope_of(policy), max_vertices_),
          store_(detail::Recipes<Quantity, Time>::store(policy, options.kernels)) {}

    /// Makes room for the ids below `vertices`. Throws `std::length_error` if that is past a limit of the `Options`.
    void reserve(std::size_t vertices) {
        if (vertices > max_vertices_ || vertices > affordable_vertices())
            throw std::length_error("Tracker::reserve: past Options::max_vertices or Options::max_bytes");
        resize(std::max(vertices, ledger_.vertices()));
    }

    /// Throws `Rejected` for a bad interaction, and then changes nothing. One of zero quantity is ignored.
    template <Interaction I = Record>
    void process(const I& interaction) {
        detail::Deaf listener;
        admit(interaction, [&](const Move& move, const Time& time) { apply(move, time, listener); });
    }

    /// If one is `Rejected`, those before it stand. A range such as a vector is read ahead, which is faster.
    template <InteractionStream Stream>
    void process(Stream&& stream) {
        auto&& interactions = std::forward<Stream>(stream);
        auto next = std::ranges::begin(interactions);
        if constexpr (detail::CanReadAhead<Stream>) {
            for (auto left = std::ranges::ssize(interactions); left > 3 * stride; --left, ++next) {
                if (ledger_.vertices() > cached_vertices) read_ahead(next[stride], next[2 * stride], next[3 * stride]);
                process(*next);
            }
        }
        for (; next != std::ranges::end(interactions); ++next) process<std::ranges::range_value_t<Stream>>(*next);
    }

    /// The number of interactions accepted so far, those of zero quantity included.
    [[nodiscard]] std::uint64_t processed() const noexcept { return processed_; }

    [[nodiscard]] Quantity balance(VertexId v) const {
        return v < ledger_.vertices() ? ledger_.balance(v) : Quantity{};
    }

    /// One share for each origin of what `v` holds, in no fixed order. They are positive, and add up to its balance.
    [[nodiscard]] std::vector<share_type> provenance(VertexId v) const {
        return holds_any(v) ? with_origins(store_.shares(v, ledger_.balance(v))) : std::vector<share_type>{};
    }

    /// The shares that a payment from `v` to another vertex would carry, the newborn shortfall included. Throws
    /// `std::invalid_argument` for a quantity or a vertex that `process` would reject as such.
    template <detail::KeepsDigits<Quantity> Q>
    [[nodiscard]] std::vector<share_type> outgoing(VertexId v, const Q& quantity) const {
        detail::expect(detail::is_amount(quantity), "Tracker::outgoing: the quantity is negative, infinite or NaN");
        detail::expect(v < max_vertices_, "Tracker::outgoing: the vertex is not below Options::max_vertices");
        const Move move = ledger_.draw(v, static_cast<Quantity>(quantity));
        std::vector<detail::Labelled<typename Store::Amount>> parts;
        if (move.relays()) parts = store_.relayed(move);
        if (move.bears()) parts.push_back({newborn_label(v), static_cast<typename Store::Amount>(move.born)});
        return with_origins(detail::sum_by_label(std::move(parts)));
    }

    /// Under a lot policy: a vector of each `Lot` at `v`, in the order in which they would leave.
    [[nodiscard]] auto lots(VertexId v) const
        requires detail::KeepsLots<Store>
    {
        return holds_any(v) ? store_.lots(v, scope_) : std::vector<typename Store::PublicLot>{};
    }

    /// Under `WithPaths`: the mean number of hops of all lots. It costs a pass over the tracker.
    [[nodiscard]] double mean_path_length() const
        requires requires(const Store& store) { store.mean_path_length(0); }
    {
        return store_.mean_path_length(ledger_.vertices());
    }

    /// Under `Budget`. It costs a pass over the vertices.
    [[nodiscard]] ShrinkStatistics shrink_statistics() const
        requires std::same_as<Policy, Budget>
    {
        return store_.statistics(ledger_);
    }

    /// Under `Totals`. A balance is what was received, plus what was born, less what was sent.
    [[nodiscard]] Account<Quantity> account(VertexId v) const
        requires std::same_as<Policy, Totals>
    {
        return store_.account(v);
    }

    /// Under `Totals`: up to `k` vertices at which most was born, most first and the lower id among equals.
    [[nodiscard]] std::vector<VertexId> top_generators(std::size_t k) const
        requires std::same_as<Policy, Totals>
    {
        return store_.top_generators(k);
    }

    /// The bytes that the tracker has allocated, at no cost. It leaves out any that a `Quantity` or `Time` allocates.
    [[nodiscard]] std::size_t memory_used() const noexcept { return ledger_.bytes() + scope_.bytes() + store_.bytes(); }

private:
    friend struct detail::Access;

    static constexpr std::size_t vertex_bytes = detail::Ledger<Quantity>::vertex_bytes + Store::vertex_bytes;

    /// Interactions between one stage of reading ahead and the next: about one trip to memory.
    static constexpr std::ptrdiff_t stride = 6;

    /// So few vertices stay in the cache by themselves.
    static constexpr std::size_t cached_vertices = 4096;

    static std::size_t vertex_limit(const Options& options) {
        detail::expect(options.max_vertices <= detail::id_limit, "Options: max_vertices is more than 2^30");
        detail::expect(std::ranges::all_of(options.terminals, [&](VertexId v) { return v < options.max_vertices; }),
                       "Options: a terminal is not below max_vertices");
        return options.max_vertices;
    }

    [[nodiscard]] bool holds_any(VertexId v) const { return v < ledger_.vertices() && ledger_.balance(v) > Quantity{}; }

    [[nodiscard]] detail::Label newborn_label(VertexId v) const {
        return detail::OneOf<Policy, NoProvenance, Totals> ? detail::unknown_label : scope_.label_of(v);
    }

    [[nodiscard]] std::vector<share_type> with_origins(const auto& parts) const {
        std::vector<share_type> shares;
        shares.reserve(parts.size());
        for (const auto& [label, quantity] : parts) shares.push_back({scope_.origin_of(label), quantity});
        return shares;
    }

    [[nodiscard]] std::size_t spare_bytes() const { return max_bytes_ - std::min(max_bytes_, memory_used()); }
    [[nodiscard]] std::size_t affordable_vertices() const {
        return ledger_.vertices() + std::min(spare_bytes() / vertex_bytes, detail::id_limit);
    }

    void resize(std::size_t vertices) {
        store_.resize(vertices);
        ledger_.resize(vertices);
    }

    /// Takes some more vertices than asked for, but never the larger half of the spare memory for those.
    [[gnu::noinline]] void add_vertices_through(std::uint64_t id) {
        require(id < max_vertices_, Reason::vertex_limit);
        const auto needed = static_cast<std::size_t>(id) + 1;
        require(needed <= affordable_vertices(), Reason::memory_limit);
        const std::size_t extra = std::min((ledger_.vertices() / 2) + 4, (affordable_vertices() - needed) / 2);
        resize(std::min(needed + extra, max_vertices_));
    }

    void require(bool holds, Reason otherwise) const {
        if (!holds) [[unlikely]]
            detail::reject(otherwise, processed_);
    }

    /// Makes every check, so that `apply` cannot fail but for lack of memory, and then calls `accept`.
    template <Interaction I>
    void admit(const I& interaction, std::invocable<const Move&, const Time&> auto accept) {
        using Traits = InteractionTraits<I>;
        detail::check_members<I, Quantity, Time>();
        require(detail::is_amount(Traits::quantity(interaction)), Reason::bad_quantity);
        const auto quantity = static_cast<Quantity>(Traits::quantity(interaction));
        if (quantity == Quantity{}) [[unlikely]] {
            ++processed_;
            return;
        }

        const auto time = static_cast<Time>(Traits::time(interaction));
        require(time >= last_time_.value_or(time), Reason::out_of_order);

        const std::uint64_t source = detail::widened(Traits::source(interaction));
        const std::uint64_t destination = detail::widened(Traits::destination(interaction));
        if (std::max(source, destination) >= ledger_.vertices()) [[unlikely]]
            add_vertices_through(std::max(source, destination));

        const Move move = ledger_.split(static_cast<VertexId>(source), static_cast<VertexId>(destination), quantity);
        require(!detail::sum_overflows(move.held, move.arrives) && !store_.overflows(move), Reason::overflow);
        require(!strict_ || !move.bears() || ledger_.is_terminal(move.source), Reason::overdraft);
        require(store_.can_number(move), Reason::count_limit);
        if (max_bytes_ != std::numeric_limits<std::size_t>::max())
            require(store_.growth(move, newborn_label(move.source)) <= spare_bytes(), Reason::memory_limit);
        accept(move, time);
    }

    void apply(const Move& move, const Time& time, auto& listener) {
        store_.apply(move, move.bears() ? newborn_label(move.source) : detail::unknown_label, time, listener);
        ledger_.post(move);
        last_time_ = time;
        ++processed_;
    }

    /// A buffer is up to three dependent loads away from its id, so three interactions each start one of them.
    template <Interaction I>
    void read_ahead(const I& near, const I& middle, const I& far) const {
        const auto with_ids = [this](const I& interaction, auto use) {
            const std::uint64_t source = detail::widened(InteractionTraits<I>::source(interaction));
            const std::uint64_t destination = detail::widened(InteractionTraits<I>::destination(interaction));
            if (std::max(source, destination) < ledger_.vertices())
                use(static_cast<VertexId>(source), static_cast<VertexId>(destination));
        };
        with_ids(far, [this](auto... v) { ((detail::prefetch(&ledger_.balance(v)), store_.prefetch_vertex(v)), ...); });
        with_ids(middle, [this](auto... v) { (store_.prefetch_header(v), ...); });
        with_ids(near, [this](auto... v) { store_.prefetch_data(v...); });
    }

    std::size_t max_vertices_;
    std::size_t max_bytes_;
    bool strict_;
    detail::Ledger<Quantity> ledger_;
    detail::Scope scope_;
    Store store_;
    std::optional<Time> last_time_;
    std::uint64_t processed_ = 0;
};

} // namespace tinprov
