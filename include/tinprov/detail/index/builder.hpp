#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/clock.hpp>
#include <tinprov/detail/index/column.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/detail/index/tables.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/detail/memory/pages.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <ranges>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov::detail::indexing {

/// One pass over the stream gives each row its places. One over the rows lists them by vertex.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
class Builder {
    using Reason = Rejected::Reason;

public:
    explicit Builder(std::size_t max_vertices) : max_vertices_(max_vertices) {
        expect(max_vertices <= id_limit, "Index: max_vertices is more than 2^30");
    }

    /// Throws `Rejected`.
    template <InteractionStream Stream>
    void add_all(Stream& stream) {
        if constexpr (std::ranges::sized_range<Stream>)
            rows_.reserve(std::min(static_cast<std::size_t>(std::ranges::size(stream)), row_limit));
        if constexpr (CanReadAhead<Stream>)
            add_reading_ahead(stream);
        else
            add_in_blocks(stream);
    }

    [[nodiscard]] Tables<Policy, Q, Time> finish() && {
        RowListsBuilder<Q> arrivals(vertices_, [&](VertexId v) { return accounts_[v].arrivals; }, ceiling_);
        RowListsBuilder<Q> departures(vertices_, [&](VertexId v) { return accounts_[v].departures; }, ceiling_);
        accounts_ = {}; // Before the lists take their memory.
        list_rows(arrivals, departures);
        auto times = std::move(times_).close();
        return {Column<Row<Q>>(std::move(rows_)), std::move(arrivals).finish(), std::move(departures).finish(),
                Column<typename PackedJournal<Time>::Frame>(std::move(times.frames)),
                Column<std::byte>(std::move(times.excesses), times.excess_bytes)};
    }

private:
    static constexpr std::size_t row_limit = std::numeric_limits<Position>::max();
    static constexpr std::ptrdiff_t ahead = 32; // About one trip to memory.

    struct Account { // NOLINT(cppcoreguidelines-pro-type-member-init): trivial, so that a table need not touch it.
        Stretch<Q> held;
        std::uint32_t arrivals;
        std::uint32_t departures;
    };

    /// An interaction's values, in its own types.
    template <class WrittenTime, class WrittenQuantity>
    struct Copy {
        std::uint64_t source;
        std::uint64_t destination;
        WrittenTime time;
        WrittenQuantity quantity;
    };

    template <CanReadAhead Stream>
    void add_reading_ahead(Stream& stream) {
        const auto end = std::ranges::end(stream);
        for (auto next = std::ranges::begin(stream); next != end; ++next) {
            if (end - next > ahead) read_ahead(next[ahead]);
            if (const Verdict verdict = add<std::ranges::range_value_t<Stream>>(*next)) [[unlikely]]
                reject(*verdict, rows_.size());
        }
    }

    template <InteractionStream Stream>
    void add_in_blocks(Stream& stream) {
        constexpr std::size_t block_size = 2048;
        using I = std::ranges::range_value_t<Stream>;
        using Traits = InteractionTraits<I>;
        const auto copy = [](const I& i) {
            return Copy<std::decay_t<decltype(Traits::time(i))>, std::decay_t<decltype(Traits::quantity(i))>>{
                widened(Traits::source(i)), widened(Traits::destination(i)), Traits::time(i), Traits::quantity(i)};
        };
        std::vector<std::invoke_result_t<decltype(copy), const I&>> block;
        for (auto&& interaction : stream) {
            block.push_back(copy(interaction));
            if (block.size() < block_size) continue;
            add_reading_ahead(block);
            block.clear();
        }
        add_reading_ahead(block);
    }

    template <Interaction I>
    void read_ahead(const I& interaction) const {
        prefetch_past(interaction, 96);
        prefetch_whole(accounts_.data(), static_cast<VertexId>(InteractionTraits<I>::source(interaction)));
        prefetch_whole(accounts_.data(), static_cast<VertexId>(InteractionTraits<I>::destination(interaction)));
    }

    /// With a tracker's checks, in the same order.
    template <Interaction I>
    [[nodiscard]] Verdict add(const I& interaction) {
        using Traits = InteractionTraits<I>;
        if (rows_.size() == row_limit) return Reason::count_limit;
        const auto quantity = Traits::quantity(interaction);
        if (!is_positive_amount(quantity)) [[unlikely]]
            return is_amount(quantity) ? append({}) : Reason::bad_quantity;

        if (!has_time_in_range<Time>(interaction)) return Reason::overflow;
        const auto time = static_cast<Time>(Traits::time(interaction));
        if (is_nan(time) || (time < last_time_ && vertices_ > 0)) return Reason::out_of_order;
        last_time_ = time;

        const std::uint64_t source = widened(Traits::source(interaction));
        const std::uint64_t destination = widened(Traits::destination(interaction));
        const std::uint64_t highest = std::max(source, destination);
        if (highest >= accounts_.size()) [[unlikely]] {
            if (highest >= max_vertices_) return Reason::vertex_limit;
            grow(accounts_, std::min<std::size_t>(highest + (highest / 2) + 1, max_vertices_));
        }
        vertices_ = std::max<std::size_t>(vertices_, highest + 1);
        return place(static_cast<VertexId>(source), static_cast<VertexId>(destination), static_cast<Q>(quantity));
    }

    [[nodiscard]] Verdict place(VertexId source, VertexId destination, const Q& quantity) {
        Account& sender = accounts_[source];
        Account& receiver = accounts_[destination];
        Row<Q> row{quantity, Line<Policy, Q>::next_to_leave(sender.held), receiver.held.high, source, destination};
        if (row.moves()) [[likely]] {
            if (Line<Policy, Q>::overflows(row.from, quantity)) return Reason::overflow;
            sender.held = Line<Policy, Q>::left_after(sender.held, departure_of<Policy>(row));
            ++sender.departures;
        } else {
            row.from = excess(quantity, sender.held.size());
        }
        if (sum_overflows(row.to, row.arrives())) return Reason::overflow;
        receiver.held.high = row.arrival().high;
        ++receiver.arrivals;
        ceiling_ = std::max(ceiling_, std::max(row.from, row.to));
        return append(row);
    }

    /// Member by member, so that any padding stays zero and equal streams give equal bytes.
    [[nodiscard]] Verdict append(const Row<Q>& row) {
        Row<Q>& last = rows_.emplace_back();
        last.quantity = row.quantity;
        last.from = row.from;
        last.to = row.to;
        last.source = row.source;
        last.destination = row.destination;
        times_.push_back(last_time_);
        return {};
    }

    void list_rows(RowListsBuilder<Q>& arrivals, RowListsBuilder<Q>& departures) const {
        constexpr std::size_t soon = ahead / 2;
        constexpr std::size_t later = ahead + soon;
        if (vertices_ == 0) return;
        for (Position position = 0; position < rows_.size(); ++position) {
            if (position + later < rows_.size()) {
                prefetch(rows_.data(), position + (3 * later));
                arrivals.prefetch_vertex(rows_[position + later].destination);
                departures.prefetch_vertex(rows_[position + later].source);
                arrivals.prefetch_slot(rows_[position + soon].destination);
                departures.prefetch_slot(rows_[position + soon].source);
            }
            const Row<Q>& row = rows_[position];
            if (row.quantity != Q{}) arrivals.add(row.destination, position, row.to);
            if (row.moves()) departures.add(row.source, position, departure_of<Policy>(row).low);
        }
    }

    std::size_t max_vertices_;
    std::size_t vertices_ = 0;
    Table<Account> accounts_;
    Table<Row<Q>> rows_;
    PackedJournal<Time> times_; // A row of zero quantity has the time of the one before.
    Time last_time_ = earliest<Time>();
    Q ceiling_{}; // No row starts above it.
};

} // namespace tinprov::detail::indexing
