#pragma once

#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/lots/leg_hops.hpp>
#include <tinprov/detail/lots/line.hpp>
#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/posting.hpp>
#include <tinprov/lot.hpp>

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace tinprov::detail {

/// A transaction's hub under a lot policy. Its lots wait in a line and not in a buffer, and with paths each makes one
/// hop, from its input to its output. For each leg in turn, call `begin_input` or `begin_output`.
template <class Recorder>
class Hub {
    using Lot = typename Recorder::Lot;
    using Quantity = QuantityOf<Lot>;
    static constexpr bool has_paths = Recorder::has_paths;

public:
    [[nodiscard]] Line<Lot, has_paths>& line() { return line_; }
    [[nodiscard]] auto& hops() { return hops_; }
    [[nodiscard]] const auto& hops() const { return hops_; }

    void begin_transaction() {
        line_.clear();
        legs_ = 0;
        if constexpr (has_paths) hops_.begin_transaction();
    }

    /// Adds the lots that an input gives to the line. The caller then adds the input's newborn lot, if any.
    void begin_input(VertexId v, const Walk<Lot>& given) {
        line_.turn_to({v, legs_++});
        for (std::size_t i = 0; i < given.size(); ++i) line_.add(given[i]);
    }

    void convert(const Posting<Quantity>& posting) {
        line_.scale(*posting.scaling());
        if constexpr (has_paths) hops_.convert(posting.paid(), posting.got());
    }

    /// With paths, the lots just taken from the line make their hops, and the hop of any newborn lot begins.
    void begin_output([[maybe_unused]] const Move<Quantity>& move, [[maybe_unused]] const Walk<Lot>& taken,
                      [[maybe_unused]] const Recorder& recorder) {
        if constexpr (has_paths) {
            for (std::size_t i = 0; i < taken.size(); ++i) {
                const auto [input, leg] = line_.giver_of(i);
                if (i == 0 || leg != line_.giver_of(i - 1).leg) begin_hop(input, leg, recorder);
                recorder.renumber(taken[i]);
            }
            if (move.bears && !move.relays && move.source != move.destination) // A mark renames what the inputs gave.
                begin_hop(line_.giver_of(0).vertex, hops_.no_leg, recorder);
            else if (move.bears)
                recorder.paths->begin_hop(move.destination, move.destination, *recorder.time);
        }
        ++legs_;
    }

private:
    void begin_hop(VertexId input, std::uint32_t input_leg, const Recorder& recorder) {
        hops_.add(recorder.paths->begin_leg_hop(input, recorder.destination, *recorder.time), input_leg, legs_);
    }

    Line<Lot, has_paths> line_;
    std::uint32_t legs_ = 0; // How many legs have begun.
    [[no_unique_address]] std::conditional_t<has_paths, LegHops<Quantity>, Nothing> hops_;
};

} // namespace tinprov::detail
