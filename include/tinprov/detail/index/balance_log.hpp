#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/detail/balance_stores.hpp>
#include <tinprov/detail/host.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/interaction.hpp>

#include <concepts>
#include <cstddef>
#include <ranges>
#include <vector>

namespace tinprov::detail::indexing {

/// Notes what the source of each move held before it.
template <Number Q>
class BalanceLogStore : public BalanceStore<Q> {
public:
    [[nodiscard]] std::size_t bytes() const { return BalanceStore<Q>::bytes() + bytes_of(before_); }
    [[nodiscard]] std::size_t growth(const Move<Q>& /*move*/, Label /*newborn*/) const { return growth_of(before_, 1); }

    void apply(const Move<Q>& move, const auto&... /*birth*/) {
        before_.push_back(static_cast<Q>(move.stays + move.relayed));
    }

    [[nodiscard]] const Table<Q>& before() const { return before_; }

private:
    Table<Q> before_;
};

/// A pass over a stream that keeps one balance for each interaction, so that its moves can be read backwards.
template <std::ranges::random_access_range Stream, Interaction I = std::ranges::range_value_t<Stream>>
class BalanceLog : Host<BalanceLogStore<GivenQuantity<I>>, GivenQuantity<I>, GivenTime<I>> {
    using Q = GivenQuantity<I>;
    using Base = Host<BalanceLogStore<Q>, Q, GivenTime<I>>;
    using Traits = InteractionTraits<I>;

public:
    using Base::balance;
    using Base::processed;
    using Base::vertices;

    /// Throws `Rejected`. A stream that computes its interactions goes in blocks, which can be read ahead.
    BalanceLog(Stream& stream, const Options& options) : Base({}, options), stream_(&stream) {
        if constexpr (CanReadAhead<Stream>) {
            this->process(stream);
        } else {
            constexpr std::size_t block_size = 2048;
            std::vector<I> block;
            for (auto&& interaction : stream) {
                block.push_back(interaction);
                if (block.size() < block_size) continue;
                this->process(block);
                block.clear();
            }
            this->process(block);
        }
    }

    /// From the last to the first, and for as long as it returns true, gives `use` the moves whose ends are `chosen`.
    void for_each_backwards(std::predicate<VertexId, VertexId> auto chosen,
                            std::predicate<const Move<Q>&> auto use) const {
        const Table<Q>& before = this->core().store().before();
        auto next = std::ranges::begin(*stream_) + static_cast<std::ptrdiff_t>(this->processed());
        for (std::size_t index = before.size(); index > 0;) {
            const I& interaction = *--next;
            const Q quantity = Traits::quantity(interaction);
            if (quantity == Q{}) continue;
            --index;
            const auto source = static_cast<VertexId>(Traits::source(interaction));
            const auto destination = static_cast<VertexId>(Traits::destination(interaction));
            if (chosen(source, destination) &&
                !use(move_between<Q>({source, before[index]}, {destination, {}}, quantity,
                                     this->core().terminals().contains(source))))
                return;
        }
    }

private:
    Stream* stream_;
};

} // namespace tinprov::detail::indexing
