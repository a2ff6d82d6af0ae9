// The origins of a few vertices under FIFO, with no lots: one pass forwards over the balances, and then backwards.
#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/detail/index/balance_log.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/wanted.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <map>
#include <optional>
#include <ranges>
#include <span>
#include <type_traits>
#include <unordered_map>
#include <vector>

namespace tinprov {

template <detail::indexing::ExactNumber Quantity>
struct Backtrace {
    std::map<VertexId, std::vector<Share<Quantity>>> provenance; ///< Of each holder, in order of origin.
    std::map<VertexId, Account<Quantity>> accounts;              ///< Of each holder and each of those origins.
};

namespace detail::indexing {

/// Follows what the holders have back to its births, by undoing each arrival of some of it.
template <ExactNumber Q>
[[nodiscard]] std::optional<Backtrace<Q>> undo_arrivals(const auto& log, std::span<const VertexId> holders,
                                                        std::size_t visits) {
    std::map<VertexId, std::map<VertexId, Q>> born; // By holder and origin.
    std::unordered_map<VertexId, Wanted<Q>> wanted;
    std::vector<bool> has_wanted(log.vertices()); // Most moves need only this, which stays in the cache.
    const auto want = [&](VertexId v, const Stretch<Q>& depths, VertexId holder) {
        if (depths.empty()) return;
        wanted[v].add(depths, holder);
        has_wanted[v] = true;
    };
    for (const VertexId v : holders)
        if (born.try_emplace(v).second) want(v, {Q{}, log.balance(v)}, v);

    // What a move bears arrives last, so it has the least depths. What it relays lay beyond what stays.
    const auto undo = [&](const Move<Q>& move) {
        Wanted<Q>& pieces = wanted.at(move.destination);
        pieces.take(move.arrives, [&](const Stretch<Q>& depths, VertexId holder) {
            visits -= std::min<std::size_t>(visits, 1);
            want(move.source, depths.lowered(move.born).raised(move.stays), holder);
            if (depths.low >= move.born) return;
            Q& sum = born[holder][move.source];
            sum = plus(sum, excess(std::min(depths.high, move.born), depths.low));
        });
        has_wanted[move.destination] = !pieces.empty();
        if (pieces.empty()) wanted.erase(move.destination);
        return visits > 0 && !wanted.empty();
    };
    log.for_each_backwards([&](VertexId /*source*/, VertexId destination) -> bool { return has_wanted[destination]; },
                           undo);
    if (!wanted.empty()) return std::nullopt;

    Backtrace<Q> found;
    for (const auto& [holder, by_origin] : born) {
        std::vector<Share<Q>>& shares = found.provenance[holder];
        found.accounts[holder] = {};
        for (const auto& [origin, quantity] : by_origin) {
            shares.push_back({Origin::vertex(origin), quantity});
            found.accounts[origin] = {};
        }
    }
    return found;
}

template <ExactNumber Q>
void add_up(const auto& log, std::map<VertexId, Account<Q>>& accounts) {
    std::vector<bool> has_account(log.vertices());
    for (const auto& [v, account] : accounts)
        if (v < log.vertices()) has_account[v] = true;
    const auto add = [&](VertexId v, Q Account<Q>::* total, const Q& more) {
        if (!has_account[v]) return;
        Q& sum = accounts[v].*total;
        if (sum_overflows(sum, more)) reject(Rejected::Reason::overflow, log.processed() - 1);
        sum = plus(sum, more);
    };
    log.for_each_backwards(
        [&](VertexId source, VertexId destination) { return has_account[source] || has_account[destination]; },
        [&](const Move<Q>& move) {
            add(move.source, &Account<Q>::born, move.born);
            if (move.source == move.destination) return true;
            add(move.source, &Account<Q>::sent, move.arrives);
            add(move.destination, &Account<Q>::received, move.arrives);
            return true;
        });
}

} // namespace detail::indexing

/// What `Tracker<Fifo>` would say that `holders` have after the stream, whose quantities are exact. Throws `Rejected`
/// as that tracker would, and where an account does not fit a quantity.
///
/// It costs a pass over the balances, a quantity's memory for each interaction, and a *visit* for each hop of each
/// piece of the answer. It returns nothing if that takes more than `most_visits`.
template <InteractionStream Stream, class Quantity = detail::GivenQuantity<std::ranges::range_value_t<Stream>>>
    requires std::ranges::random_access_range<Stream> && detail::indexing::ExactNumber<Quantity>
[[nodiscard]] std::optional<Backtrace<Quantity>>
backtrace(Stream&& stream, // NOLINT(cppcoreguidelines-missing-std-forward)
          std::span<const VertexId> holders, const Options& options = {},
          std::size_t most_visits = std::numeric_limits<std::size_t>::max()) {
    const detail::indexing::BalanceLog<std::remove_reference_t<Stream>> log(stream, options);
    std::optional<Backtrace<Quantity>> found = detail::indexing::undo_arrivals<Quantity>(log, holders, most_visits);
    if (found) detail::indexing::add_up(log, found->accounts);
    return found;
}

} // namespace tinprov
