#pragma once

#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/detail/memory/pages.hpp>

#include <cstddef>
#include <span>

namespace tinprov::detail::indexing {

/// Lists the rows of a stream by vertex.
template <ReceiptOrder Policy, ExactNumber Q>
struct Lister {
    RowListsBuilder<Q> arrivals;
    RowListsBuilder<Q> departures;
    Position listed = 0;

    /// The stream's next rows.
    void add(std::span<const Row<Q>> rows) {
        constexpr std::size_t soon = 16;
        constexpr std::size_t later = 3 * soon;
        const Position first = listed;
        listed += static_cast<Position>(rows.size());
        if (arrivals.is_empty()) return;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (i + later < rows.size()) {
                prefetch(rows.data(), i + (3 * later));
                arrivals.prefetch_vertex(rows[i + later].destination);
                departures.prefetch_vertex(rows[i + later].source);
                arrivals.prefetch_slot(rows[i + soon].destination);
                departures.prefetch_slot(rows[i + soon].source);
            }
            const Row<Q>& row = rows[i];
            const auto position = static_cast<Position>(first + i);
            if (row.quantity != Q{}) arrivals.add(row.destination, position, row.to);
            if (row.moves()) departures.add(row.source, position, departure_of<Policy>(row).low);
        }
    }
};

} // namespace tinprov::detail::indexing
