#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/inline_all.hpp>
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
          has_rules_(options.strict || !options.terminals.empty() || options.max_bytes != Options{}.max_bytes),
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
        detail::inline_all<Quantity>([&] { step(interaction); });
    }

    /// If one is `Rejected`, those before it stand. A range such as a vector is read ahead, which is faster.
    template <InteractionStream Stream>
    void process(Stream&& stream) {
        auto&& interactions = std::forward<Stream>(stream);
        detail::inline_all<Quantity>([&] {
            const auto end = std::ranges::end(interactions);
            for (auto next = std::ranges::begin(interactions); next != end; ++next) {
                if constexpr (detail::CanReadAhead<Stream>)
                    if (ledger_.vertices() > cached_vertices && end - next > 3 * stride)
                        read_ahead(next[stride], next[2 * stride], next[3 * stride]);
                step<std::ranges::range_value_t<Stream>>(*next);
            }
        });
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
        if (quantity == Q{}) return {};
        std::vector<detail::Labelled<typename Store::Amount>> parts;
        detail::split<Quantity>({v, balance(v)}, {v + 1, {}}, static_cast<Quantity>(quantity), ledger_.is_terminal(v),
                                [&](const Move& move) {
                                    if (move.relays) parts = store_.relayed(move);
                                    if (move.bears)
                                        parts.push_back(
                                            {newborn_label(v), static_cast<typename Store::Amount>(move.born)});
                                });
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

    template <Interaction I>
    void step(const I& interaction) {
        detail::Deaf listener;
        admit(interaction, [&](const Move& move, const Time& time) { apply(move, time, listener); });
    }

    /// Makes every check, so that `apply` cannot fail but for lack of memory, and then calls `accept`.
    template <Interaction I>
    void admit(const I& interaction, std::invocable<const Move&, const Time&> auto accept) {
        using Traits = InteractionTraits<I>;
        detail::check_members<I, Quantity, Time>();
        const auto given = Traits::quantity(interaction);
        if (!detail::is_positive_amount(given)) [[unlikely]] {
            require(detail::is_amount(given), Reason::bad_quantity);
            ++processed_;
            return;
        }

        const auto time = static_cast<Time>(Traits::time(interaction));
        if (!(time >= last_time_)) [[unlikely]]
            require(!has_begun_ && time < last_time_, Reason::out_of_order);

        const std::uint64_t source = detail::widened(Traits::source(interaction));
        const std::uint64_t destination = detail::widened(Traits::destination(interaction));
        if (std::max(source, destination) >= ledger_.vertices()) [[unlikely]]
            add_vertices_through(std::max(source, destination));

        const auto from = static_cast<VertexId>(source);
        const auto to = static_cast<VertexId>(destination);
        const auto quantity = static_cast<Quantity>(given);
        const bool is_terminal = has_rules_ && check_rules(from, to, quantity);
        detail::split(ledger_.party(from), ledger_.party(to), quantity, is_terminal, [&](const Move& move) {
            require(!detail::sum_overflows(move.held, move.arrives) && !store_.overflows(move), Reason::overflow);
            require(store_.can_number(move), Reason::count_limit);
            accept(move, time);
        });
    }

    /// Returns whether the source is terminal.
    [[nodiscard, gnu::noinline]] bool check_rules(VertexId source, VertexId destination, Quantity quantity) const {
        const bool is_terminal = ledger_.is_terminal(source);
        detail::split(ledger_.party(source), ledger_.party(destination), quantity, is_terminal, [&](const Move& move) {
            require(!strict_ || !move.bears || is_terminal, Reason::overdraft);
            require(store_.growth(move, newborn_label(source)) <= spare_bytes(), Reason::memory_limit);
        });
        return is_terminal;
    }

    void apply(const Move& move, const Time& time, auto& listener) {
        ledger_.post(move);
        last_time_ = time;
        has_begun_ = true;
        ++processed_;
        store_.apply(move, scope_, time, listener);
    }

    /// A buffer is up to three dependent loads away from its id, so three interactions each start one of them.
    template <Interaction I>
    void read_ahead(const I& near, const I& middle, const I& far) const {
        const auto with_ids = [](const I& interaction, auto use) {
            use(static_cast<VertexId>(InteractionTraits<I>::source(interaction)),
                static_cast<VertexId>(InteractionTraits<I>::destination(interaction)));
        };
        const auto last = static_cast<VertexId>(ledger_.vertices() - 1);
        with_ids(far, [&](auto... v) { ((ledger_.prefetch_vertex(v), store_.prefetch_vertex(v)), ...); });
        with_ids(middle, [&](auto... v) { (store_.prefetch_header(std::min(v, last)), ...); });
        with_ids(near, [&](auto... v) { store_.prefetch_data(std::min(v, last)...); });
    }

    std::size_t max_vertices_;
    std::size_t max_bytes_;
    bool strict_;
    bool has_rules_; // Terminals, strict or a byte limit: one test spares a plain tracker all three.
    detail::Ledger<Quantity> ledger_;
    detail::Scope scope_;
    Store store_;
    Time last_time_{};
    bool has_begun_ = false;
    std::uint64_t processed_ = 0;
};

} // namespace tinprov
