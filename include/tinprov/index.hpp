#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/detail/index/accounts.hpp>
#include <tinprov/detail/index/answers.hpp>
#include <tinprov/detail/index/builder.hpp>
#include <tinprov/detail/index/image.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/rules.hpp>
#include <tinprov/detail/index/tables.hpp>
#include <tinprov/detail/index/tallies.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/lots.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <ostream>
#include <ranges>
#include <set>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov {

/// The answers of `Tracker<Fifo>` or `Tracker<Lifo>` for any moment of a stream, without tracking it.
///
/// All that arrives at a vertex is laid end to end on the vertex's *line*. The index stores where each interaction lies
/// on its source's line and on its destination's, and a question follows those offsets. That costs the lots of the
/// answer times their hops. Where a replay of the stream would be cheaper, the index replays it. An index never
/// changes: copies share its tables, and many threads may ask at once.
template <detail::indexing::ReceiptOrder Policy, detail::indexing::ExactNumber Quantity = std::int64_t,
          detail::indexing::PlainClock Time = std::int64_t>
class Index {
    using Tables = detail::indexing::Tables<Policy, Quantity, Time>;
    using Position = detail::indexing::Position;
    using When = detail::Exactly<Time>;
    using Shares = std::vector<Share<Quantity>>;
    using Holdings = std::vector<Holding<Quantity>>;
    using Route = std::vector<Carried<Quantity, std::size_t>>;

    static constexpr bool can_be_stored = detail::indexing::PackableQuantity<Quantity>;

    struct StoredInteraction {
        VertexId source = 0;
        VertexId destination = 0;
        Time time{};
        Quantity quantity{};
    };

public:
    using quantity_type = Quantity;
    using time_type = Time;
    using share_type = Share<Quantity>;

    /// Reads the stream once. Throws `Rejected` as a tracker would, past 2^32 - 1 interactions, and under `Fifo` where
    /// all that has passed through one vertex does not fit a `Quantity`.
    template <InteractionStream Stream>
    explicit Index(Stream&& stream, // NOLINT(cppcoreguidelines-missing-std-forward)
                   std::size_t max_vertices = Options{}.max_vertices) {
        using I = std::ranges::range_value_t<Stream>;
        if constexpr (detail::Suits<I, Quantity, Time>) {
            tables_ = std::make_shared<const Tables>(
                detail::indexing::build_tables<Policy, Quantity, Time>(stream, max_vertices));
        } else {
            detail::explain_misfit<I, Quantity, Time>();
        }
    }

    /// An index over bytes that `write` produced, such as a mapped file. They must outlive it and its copies. Each
    /// block is checked when a question first reads it, so this and any later call can throw `BadCheckpoint`.
    [[nodiscard]] static Index view(std::span<const std::byte> bytes)
        requires can_be_stored
    {
        return Index(std::make_shared<const Tables>(detail::indexing::view_image<Tables>(bytes)));
    }

    /// Writes the index of a stream to a binary output, and does not keep its rows in memory. It reads the stream
    /// twice, which must give the same interactions both times. Throws `Rejected` before the first byte is written, and
    /// `std::ios_base::failure` if the output fails.
    template <InteractionStream Stream>
        requires can_be_stored && std::ranges::forward_range<Stream>
    static void write(Stream&& stream, // NOLINT(cppcoreguidelines-missing-std-forward)
                      std::ostream& output, std::size_t max_vertices = Options{}.max_vertices) {
        using I = std::ranges::range_value_t<Stream>;
        if constexpr (detail::Suits<I, Quantity, Time>)
            detail::indexing::build_image<Policy, Quantity, Time>(stream, max_vertices, output);
        else
            detail::explain_misfit<I, Quantity, Time>();
    }

    /// Writes this index's interactions in that way, and leaves out its terminals and marks.
    void write(std::ostream& output) const
        requires can_be_stored
    {
        write(interactions(), output, vertices());
    }

    /// This index, with these vertices terminal too. Nothing is built again.
    [[nodiscard]] Index with_terminals(const std::vector<VertexId>& terminals) const {
        Index ruled = *this;
        for (const VertexId v : terminals)
            if (v < vertices()) ruled.rules_.terminals.set(v, true);
        return ruled;
    }

    /// This index, with the interactions at these positions marked. Positions count from 0. Throws
    /// `std::invalid_argument` for one past the end, or for a mark from 2^29 up.
    [[nodiscard]] Index with_mark(Mark mark, const std::vector<std::size_t>& positions) const {
        detail::expect(mark.id < detail::mark_limit, "Index::with_mark: the mark is not below 2^29");
        Index ruled = *this;
        for (const std::size_t position : positions) {
            detail::expect(position < tables_->end(), "Index::with_mark: a position is past the end of the stream");
            const auto row = tables_->row(static_cast<Position>(position));
            if (row.quantity != Quantity{}) ruled.rules_.add_mark(static_cast<Position>(position), mark, row.moves());
        }
        return ruled;
    }

    /// One share for each origin of what `v` holds at the end, or after the interactions at `time`. In no fixed order.
    [[nodiscard]] Shares provenance(detail::AnyId v) const { return provenance_at(v, tables_->end()); }
    [[nodiscard]] Shares provenance(detail::AnyId v, const When& time) const {
        return provenance_at(v, tables_->moment_after(time.value));
    }

    /// The vertices that hold some of an origin's quantity, in order of id. It also costs the origin's interactions.
    [[nodiscard]] Holdings destinations(Origin origin) const { return destinations_at(origin, tables_->end()); }
    [[nodiscard]] Holdings destinations(Origin origin, const When& time) const {
        return destinations_at(origin, tables_->moment_after(time.value));
    }
    [[nodiscard]] Holdings destinations(detail::AnyId origin) const { return destinations(Origin::vertex(origin)); }
    [[nodiscard]] Holdings destinations(detail::AnyId origin, const When& time) const {
        return destinations(Origin::vertex(origin), time);
    }

    /// As `provenance` and `destinations`, but they never replay. They decrement `visits` for each row that they read,
    /// and return nothing if it runs out, or if a marked self-transfer comes before `time`.
    [[nodiscard]] std::optional<Shares> try_provenance(detail::AnyId v, const When& time, std::size_t& visits) const {
        return detail::indexing::walk_to_origins(*tables_, rules_, v, tables_->moment_after(time.value), visits);
    }
    [[nodiscard]] std::optional<Holdings> try_destinations(Origin origin, const When& time, std::size_t& visits) const {
        return detail::indexing::walk_to_holders(*tables_, rules_, origin, tables_->moment_after(time.value), visits);
    }

    /// What `v` holds after the interactions at `time`. For a terminal, it costs the arrivals there.
    [[nodiscard]] Quantity balance(detail::AnyId v, const When& time) const {
        return rows_of(v, tables_->moment_after(time.value)).balance();
    }

    /// As under `Totals`. It costs the interactions of `v`, and throws `Rejected` if a sum does not fit a `Quantity`.
    [[nodiscard]] Account<Quantity> account(detail::AnyId v, const When& time) const {
        return rows_of(v, tables_->moment_after(time.value)).account();
    }

    /// When another vertex first sent something to `v`, if ever.
    [[nodiscard]] std::optional<Time> first_receipt(detail::AnyId v) const {
        const std::optional<Position> position = rows_of(v, tables_->end()).first_receipt();
        return position ? std::optional(tables_->time(*position)) : std::nullopt;
    }

    /// The interactions by which `holders` got what they hold of `origins`, or of all origins if there are none. Each
    /// has only the part that ends there, and has its position in the stream as its `time`.
    [[nodiscard]] Route carried(std::span<const VertexId> holders, std::span<const Origin> origins = {}) const {
        return carried_at(holders, origins, tables_->end());
    }
    [[nodiscard]] Route carried(std::span<const VertexId> holders, std::span<const Origin> origins,
                                const When& time) const {
        return carried_at(holders, origins, tables_->moment_after(time.value));
    }

    /// The stream, as a random-access range that any tracker can process. An interaction of zero quantity keeps only
    /// its position.
    [[nodiscard]] auto interactions() const {
        return std::views::iota(Position{0}, tables_->end()) | std::views::transform([tables = tables_](Position at) {
                   const auto row = tables->row(at);
                   return StoredInteraction{row.source, row.destination, tables->time(at), row.quantity};
               });
    }

    /// One more than the highest id that has sent or received.
    [[nodiscard]] std::size_t vertices() const { return tables_->vertices(); }

    /// The bytes allocated for its tables. The bytes under a `view` are the caller's, and do not count.
    [[nodiscard]] std::size_t memory_used() const {
        std::size_t bytes = tables_->rows.bytes();
        detail::indexing::for_each_column(*tables_, [&](const auto& column) { bytes += column.bytes(); });
        return bytes;
    }

private:
    explicit Index(std::shared_ptr<const Tables> tables) : tables_(std::move(tables)) {}

    [[nodiscard]] detail::indexing::VertexRows<Policy, Quantity, Time> rows_of(VertexId v, Position moment) const {
        return {*tables_, v, moment, rules_.terminals.contains(v)};
    }

    [[nodiscard]] Shares provenance_at(VertexId v, Position moment) const {
        std::size_t visits = detail::indexing::visits_like_replay(moment);
        if (auto shares = detail::indexing::walk_to_origins(*tables_, rules_, v, moment, visits))
            return *std::move(shares);
        return replay<Policy>(moment).provenance(v);
    }

    [[nodiscard]] Holdings destinations_at(Origin origin, Position moment) const {
        std::size_t visits = detail::indexing::visits_like_replay(moment);
        if (auto held = detail::indexing::walk_to_holders(*tables_, rules_, origin, moment, visits))
            return *std::move(held);
        return replay<Policy>(moment).destinations(origin);
    }

    [[nodiscard]] Route carried_at(std::span<const VertexId> some, std::span<const Origin> origins,
                                   Position moment) const {
        std::set<VertexId> holders(some.begin(), some.end());
        std::erase_if(holders, [&](VertexId v) { return v >= vertices(); });
        const detail::indexing::Followed followed(origins);
        if (auto route = detail::indexing::walk_rows(*tables_, rules_, holders, followed, moment))
            return *std::move(route);

        const auto tracker = replay<WithPaths<Policy>>(moment);
        std::vector<typename decltype(tracker)::lot_type> lots;
        for (const VertexId v : holders)
            for (const auto& lot : tracker.lots(v))
                if (followed.contains(lot.origin())) lots.push_back(lot);
        return tracker.carried(lots);
    }

    /// A tracker that has processed the rows before `moment`, each with its position as its time.
    template <class Tracked>
    [[nodiscard]] Tracker<Tracked, Quantity, std::size_t> replay(Position moment) const {
        Tracker<Tracked, Quantity, std::size_t> tracker(
            Options{.terminals = rules_.terminals.ids(), .max_vertices = vertices()});
        tracker.reserve(vertices());
        for (Position position = 0; position < moment; ++position) {
            const auto row = tables_->row(position);
            const detail::Record<Quantity, std::size_t> record{row.source, row.destination, position, row.quantity};
            if (const auto mark = rules_.mark_of(position))
                tracker.process(record, *mark);
            else
                tracker.process(record);
        }
        return tracker;
    }

    std::shared_ptr<const Tables> tables_;
    detail::indexing::Rules rules_;
};

} // namespace tinprov
