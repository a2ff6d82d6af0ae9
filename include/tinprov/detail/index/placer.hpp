#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/clock.hpp>
#include <tinprov/detail/index/lister.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/detail/index/tables.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/pages.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <ranges>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov::detail::indexing {

/// Makes the rows of a stream, in one pass over its balances. It keeps none of them.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time, std::invocable<const Row<Q>&, const Time&> Use>
class Placer {
    using Reason = Rejected::Reason;

public:
    /// `use` gets each row and its time. One of zero quantity has the time of the row before.
    Placer(std::size_t max_vertices, Use use) : max_vertices_(max_vertices), use_(std::move(use)) {
        expect(max_vertices <= id_limit, "Index: max_vertices is more than 2^30");
    }

    /// Throws `Rejected`.
    template <InteractionStream Stream>
    void add_all(Stream& stream) {
        if constexpr (CanReadAhead<Stream>)
            add_reading_ahead(stream);
        else
            add_in_blocks(stream);
    }

    /// Empty lists with room for just these rows.
    [[nodiscard]] Lister<Policy, Q> lister() const {
        return {{vertices_, [&](VertexId v) { return accounts_[v].arrivals; }, ceiling_},
                {vertices_, [&](VertexId v) { return accounts_[v].departures; }, ceiling_}};
    }

private:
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
                reject(*verdict, rows_);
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
        if (rows_ == row_limit) return Reason::count_limit;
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

    [[nodiscard]] Verdict append(const Row<Q>& row) {
        use_(row, last_time_);
        ++rows_;
        return {};
    }

    std::size_t max_vertices_;
    Use use_;
    std::size_t rows_ = 0;
    std::size_t vertices_ = 0;
    Table<Account> accounts_;
    Time last_time_ = earliest<Time>();
    Q ceiling_{}; // No row starts above it.
};

/// Gives `use` each row of a stream. Throws `Rejected`.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time, std::invocable<const Row<Q>&, const Time&> Use>
Placer<Policy, Q, Time, Use> place_rows(InteractionStream auto& stream, std::size_t max_vertices, Use use) {
    Placer<Policy, Q, Time, Use> placer(max_vertices, std::move(use));
    placer.add_all(stream);
    return placer;
}

} // namespace tinprov::detail::indexing
