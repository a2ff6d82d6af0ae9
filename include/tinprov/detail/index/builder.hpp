// From a stream to an index. One pass over the balances gives each row its places, and one over the rows lists them.
#pragma once

#include <tinprov/detail/index/column.hpp>
#include <tinprov/detail/index/image.hpp>
#include <tinprov/detail/index/lister.hpp>
#include <tinprov/detail/index/placer.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_column.hpp>
#include <tinprov/detail/index/tables.hpp>
#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/interaction.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <ranges>
#include <utility>
#include <vector>

namespace tinprov::detail::indexing {

/// Tables that have these times, and nothing else yet.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
[[nodiscard]] Tables<Policy, Q, Time> tables_with(PackedJournal<Time> journal) {
    auto times = std::move(journal).close();
    Tables<Policy, Q, Time> tables;
    tables.time_frames = Column<typename PackedJournal<Time>::Frame>(std::move(times.frames));
    tables.time_excesses = Column<std::byte>(std::move(times.excesses), times.excess_bytes);
    return tables;
}

/// Throws `Rejected`.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time, InteractionStream Stream>
[[nodiscard]] Tables<Policy, Q, Time> build_tables(Stream& stream, std::size_t max_vertices) {
    Table<Row<Q>> rows;
    if constexpr (std::ranges::sized_range<Stream>)
        rows.reserve(std::min(static_cast<std::size_t>(std::ranges::size(stream)), row_limit));
    PackedJournal<Time> times;
    const auto keep = [&](const Row<Q>& row, const Time& time) {
        rows.push_back(row);
        times.push_back(time);
    };
    Lister lister = place_rows<Policy, Q, Time>(stream, max_vertices, keep).lister();
    lister.add({rows.data(), rows.size()});

    Tables tables = tables_with<Policy, Q>(std::move(times));
    tables.rows = RowColumn<Q>(std::move(rows));
    tables.arrivals = std::move(lister.arrivals).finish();
    tables.departures = std::move(lister.departures).finish();
    return tables;
}

/// Makes a stream's rows again, and lists and writes them a few at a time.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
void write_rows(InteractionStream auto& stream, std::size_t max_vertices, RowWidths widths, Lister<Policy, Q>& lister,
                ImageWriter& image) {
    constexpr std::size_t at_once = 2048;
    std::vector<Row<Q>> rows;
    std::vector<char> packed(at_once * sizeof(Row<Q>));
    const auto hand_on = [&] {
        lister.add(rows);
        char* end = packed.data();
        for (const Row<Q>& row : rows) end = widths.pack(row, end);
        image.add<std::byte>({packed.data(), end});
        rows.clear();
    };
    place_rows<Policy, Q, Time>(stream, max_vertices, [&](const Row<Q>& row, const Time& /*time*/) {
        rows.push_back(row);
        if (rows.size() == at_once) hand_on();
    });
    hand_on();
    image.end_column();
}

/// The stream gives the same both times that it is read. Throws `Rejected` or `std::ios_base::failure`.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
void build_image(InteractionStream auto& stream, std::size_t max_vertices, std::ostream& output) {
    Header header{.kind = kind_of_image<Tables<Policy, Q, Time>>()};
    RowGauge<Q> gauge;
    PackedJournal<Time> times;
    const auto measure = [&](const Row<Q>& row, const Time& time) {
        ++header.rows;
        gauge.add(row);
        times.push_back(time);
    };
    Lister lister = place_rows<Policy, Q, Time>(stream, max_vertices, measure).lister();
    Tables tables = tables_with<Policy, Q>(std::move(times));

    header.widths = gauge.widths();
    const auto [in, out] = std::pair(lister.arrivals.sizes(), lister.departures.sizes());
    header.counts = {
        in[0], in[1], in[2], out[0], out[1], out[2], tables.time_frames.size(), tables.time_excesses.size()};
    ImageWriter image(output, header);
    write_rows<Policy, Q, Time>(stream, max_vertices, header.widths, lister, image);

    tables.arrivals = std::move(lister.arrivals).finish();
    tables.departures = std::move(lister.departures).finish();
    for_each_column(tables, [&]<class T>(const Column<T>& column) {
        image.add<T>(column.text());
        image.end_column();
    });
    image.finish();
}

} // namespace tinprov::detail::indexing
