#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/detail/scope.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/options.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <stdexcept>
#include <utility>

namespace tinprov::detail {

/// A tracker's state, and the checks that stand between an interaction and any change to it.
///
/// The tables have one vertex more than `vertices_`. It stays empty, and stands in for those that they lack.
template <class Buffers, Number Quantity, Clock Time>
    requires Store<Buffers, Quantity, Time>
class Core {
    using Reason = Rejected::Reason;
    static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

public:
    Core(Buffers store, const AnyScope& scope, const Options& options)
        : max_vertices_(checked_vertex_limit(options)), max_bytes_(options.max_bytes), strict_(options.strict),
          has_rules_(strict_ || !options.terminals.empty() || max_bytes_ != unlimited), ledger_(options.terminals),
          scope_(scope, max_vertices_, max_bytes_), store_(std::move(store)) {
        resize(0);
    }

    [[nodiscard]] const Ledger<Quantity>& ledger() const { return ledger_; }
    [[nodiscard]] const Scope& scope() const { return scope_; }
    [[nodiscard]] const Buffers& store() const { return store_; }
    [[nodiscard]] std::size_t vertices() const { return vertices_; }
    [[nodiscard]] std::size_t max_vertices() const { return max_vertices_; }
    [[nodiscard]] std::uint64_t processed() const { return processed_; }
    [[nodiscard]] std::size_t bytes() const { return ledger_.bytes() + scope_.bytes() + store_.bytes(); }

    /// For any vertex.
    [[nodiscard]] Party<Quantity> party(VertexId v) const { return {v, ledger_.balance(in_tables(v))}; }

    void reserve(std::size_t vertices) {
        if (vertices <= vertices_) return;
        if (vertices > max_vertices_ || vertices - vertices_ > spare_bytes() / vertex_bytes)
            throw std::length_error("Tracker::reserve: past Options::max_vertices or Options::max_bytes");
        resize(vertices);
    }

    /// Makes every check, so that `apply` cannot fail but for lack of memory, and then calls `accept`.
    template <Interaction I>
    void admit(const I& interaction, std::invocable<const Move<Quantity>&, const Time&> auto accept) {
        using Traits = InteractionTraits<I>;
        check_members<I, Quantity, Time>();
        const auto given = Traits::quantity(interaction);
        if (!is_positive_amount(given)) [[unlikely]] {
            require(is_amount(given), Reason::bad_quantity);
            ++processed_;
            return;
        }
        const auto quantity = static_cast<Quantity>(given);

        const auto time = static_cast<Time>(Traits::time(interaction));
        if (!(time >= last_time_)) [[unlikely]]
            require(!has_begun_ && time < last_time_, Reason::out_of_order);

        const std::uint64_t source = widened(Traits::source(interaction));
        const std::uint64_t destination = widened(Traits::destination(interaction));
        bool is_terminal = false;
        if (has_rules_ || std::max(source, destination) >= vertices_) [[unlikely]]
            is_terminal = vet(source, destination, Quantity(quantity));

        split(ledger_.party(static_cast<VertexId>(source)), ledger_.party(static_cast<VertexId>(destination)), quantity,
              is_terminal, [&](const Move<Quantity>& move) {
                  check_fits(move);
                  accept(move, time);
              });
    }

    void apply(const Move<Quantity>& move, const Time& time, auto& listener) {
        ledger_.post(move);
        last_time_ = time;
        has_begun_ = true;
        ++processed_;
        store_.apply(move, scope_, time, listener);
    }

    template <Interaction I>
    void step(const I& interaction) {
        Deaf listener;
        admit(interaction, [&](const Move<Quantity>& move, const Time& time) { apply(move, time, listener); });
    }

    /// A buffer is up to three dependent loads away from its id, so three interactions to come each start one of them.
    void read_ahead(std::random_access_iterator auto next, std::ptrdiff_t left) const {
        constexpr std::ptrdiff_t stride = 10;         // About one trip to memory.
        constexpr std::size_t cached_vertices = 4096; // So few stay in the cache by themselves.
        prefetch(std::addressof(*next), 128);         // The processor's own prefetching stops at the end of each page.
        if (vertices_ <= cached_vertices || left <= 3 * stride) return;
        const auto with_ids = [&]<Interaction I>(const I& interaction, auto use) {
            use(static_cast<VertexId>(InteractionTraits<I>::source(interaction)),
                static_cast<VertexId>(InteractionTraits<I>::destination(interaction)));
        };
        with_ids(next[3 * stride], [&](VertexId source, VertexId destination) {
            scope_.prefetch_vertex(source);
            for (const VertexId v : {source, destination}) {
                ledger_.prefetch_vertex(v);
                store_.prefetch_vertex(v);
            }
        });
        with_ids(next[2 * stride], [&](VertexId source, VertexId destination) {
            store_.prefetch_headers(in_tables(source), in_tables(destination), scope_);
        });
        with_ids(next[stride], [&](auto... v) { store_.prefetch_data(in_tables(v)...); });
    }

private:
    static constexpr std::size_t vertex_bytes = Ledger<Quantity>::vertex_bytes + Buffers::vertex_bytes;

    static std::size_t checked_vertex_limit(const Options& options) {
        expect(options.max_vertices <= id_limit, "Options: max_vertices is more than 2^30");
        for (const VertexId v : options.terminals)
            expect(v < options.max_vertices && v / 8 < options.max_bytes,
                   "Options: a terminal is past max_vertices or max_bytes");
        return options.max_vertices;
    }

    [[nodiscard]] VertexId in_tables(VertexId v) const { return std::min(v, static_cast<VertexId>(vertices_)); }
    [[nodiscard]] std::size_t spare_bytes() const { return max_bytes_ - std::min(max_bytes_, bytes()); }

    void resize(std::size_t vertices) {
        store_.resize(vertices + 1);
        ledger_.resize(vertices + 1);
        vertices_ = vertices;
    }

    void require(bool holds, Reason otherwise) const {
        if (!holds) [[unlikely]]
            reject(otherwise, processed_);
    }

    void check_fits(const Move<Quantity>& move) const {
        require(!sum_overflows(move.held, move.arrives) && !store_.overflows(move), Reason::overflow);
        require(store_.can_number(move), Reason::count_limit);
    }

    /// Tries the move against every rule, and only then adds any vertices that it needs: some more than that, but never
    /// with the larger half of the memory that is left. Returns whether the source is terminal.
    [[gnu::noinline]] bool vet(std::uint64_t wide_source, std::uint64_t wide_destination, const Quantity& quantity) {
        require(std::max(wide_source, wide_destination) < max_vertices_, Reason::vertex_limit);
        const auto source = static_cast<VertexId>(wide_source);
        const auto destination = static_cast<VertexId>(wide_destination);
        const std::size_t needed = std::max(vertices_, std::size_t{std::max(source, destination)} + 1);
        const bool is_terminal = ledger_.is_terminal(source);

        const Move<Quantity> largest{.source = source, .destination = destination, .relays = true, .bears = true};
        if (needed == vertices_ && !strict_ && store_.growth(largest, scope_.label_of(source)) <= spare_bytes())
            return is_terminal;

        std::size_t growth = (needed - vertices_) * vertex_bytes;
        split(party(source), party(destination), quantity, is_terminal, [&](Move<Quantity> move) {
            move.source = in_tables(source);
            move.destination = in_tables(destination);
            check_fits(move);
            require(!strict_ || !move.bears || is_terminal, Reason::overdraft);
            if (max_bytes_ != unlimited) growth += store_.growth(move, scope_.label_of(source));
        });
        const std::size_t spare = spare_bytes();
        require(growth <= spare, Reason::memory_limit);

        if (needed > vertices_) {
            const std::size_t extra = std::min((vertices_ / 2) + 4, (spare - growth) / 2 / vertex_bytes);
            resize(std::min(needed + extra, max_vertices_));
        }
        return is_terminal;
    }

    std::size_t max_vertices_;
    std::size_t max_bytes_;
    bool strict_;
    bool has_rules_; // Terminals, strict or a byte limit: one test spares a plain tracker all three.
    std::size_t vertices_ = 0;
    Ledger<Quantity> ledger_;
    Scope scope_;
    Buffers store_;
    Time last_time_{};
    bool has_begun_ = false;
    std::uint64_t processed_ = 0;
};

} // namespace tinprov::detail
