// The stores of the policies that keep no origins.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/policies.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

template <Number Quantity>
struct EmptyStore : StoreDefaults {
    using Amount = Quantity;

    static constexpr std::size_t vertex_bytes = 0;

    static void resize(std::size_t /*vertices*/) {}
    [[nodiscard]] static std::size_t bytes() { return 0; }
    [[nodiscard]] static std::size_t growth(const Move<Quantity>& /*move*/, Label /*newborn*/) { return 0; }
    static void apply(const Move<Quantity>& /*move*/, const auto&... /*birth*/) {}
    static void rename(const Renaming<Quantity>& /*renaming*/, const auto&... /*birth*/) {}

    [[nodiscard]] static std::vector<Labelled<Quantity>> shares(VertexId /*v*/, const Quantity& balance) {
        return {{unknown_label, balance}};
    }
    [[nodiscard]] static std::vector<Labelled<Quantity>> relayed(const Move<Quantity>& move) {
        return {{unknown_label, move.relayed}};
    }

    static void save(auto& /*out*/, std::size_t /*vertices*/) {}
    static void load(auto& /*in*/, const Ledger<Quantity>& /*ledger*/, std::size_t /*vertices*/) {}
};

template <Number Quantity>
class TotalsStore : public EmptyStore<Quantity> {
public:
    static constexpr std::size_t vertex_bytes = sizeof(Account<Quantity>);

    void resize(std::size_t vertices) { grow(accounts_, vertices); }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(accounts_); }

    [[nodiscard]] bool overflows(const Move<Quantity>& move) const {
        const Account<Quantity>& from = accounts_[move.source];
        return sum_overflows(from.born, move.born) || sum_overflows(from.sent, crossing(move)) ||
               sum_overflows(accounts_[move.destination].received, crossing(move));
    }

    void apply(const Move<Quantity>& move, const auto&... /*birth*/) {
        const auto add = [](Quantity& total, const Quantity& more) { total = static_cast<Quantity>(total + more); };
        add(accounts_[move.source].born, move.born);
        add(accounts_[move.source].sent, crossing(move));
        add(accounts_[move.destination].received, crossing(move));
    }

    void rename(const Renaming<Quantity>& renaming, const auto&... /*birth*/) { apply(renaming.move); }

    /// An account may lie across two cache lines.
    void prefetch_vertex(std::size_t v) const {
        prefetch(accounts_.data(), v);
        prefetch(std::bit_cast<const std::byte*>(accounts_.data()), ((v + 1) * vertex_bytes) - 1);
    }

    /// For any vertex, seen or not.
    [[nodiscard]] Account<Quantity> account(VertexId v) const {
        return v < accounts_.size() ? accounts_[v] : Account<Quantity>{};
    }

    [[nodiscard]] std::vector<VertexId> top_origins(std::size_t k) const {
        std::vector<VertexId> generators;
        for (VertexId v = 0; v < accounts_.size(); ++v)
            if (accounts_[v].born > Quantity{}) generators.push_back(v);
        std::ranges::sort(generators, std::greater{}, [this](VertexId v) { return std::pair(accounts_[v].born, ~v); });
        generators.resize(std::min(k, generators.size()));
        return generators;
    }

    void save(auto& out, std::size_t vertices) const {
        for (const auto& [received, sent, born] : std::span(accounts_.data(), vertices))
            out.write(received, sent, born);
    }

    void load(auto& in, const Ledger<Quantity>& /*ledger*/, std::size_t vertices) {
        const auto next = [&] { return in.template quantity<Quantity>(); };
        for (Account<Quantity>& account : std::span(accounts_.data(), vertices)) account = {next(), next(), next()};
    }

private:
    /// A self-transfer counts as neither sent nor received.
    static Quantity crossing(const Move<Quantity>& move) {
        return move.source == move.destination ? Quantity{} : move.arrives;
    }

    Table<Account<Quantity>> accounts_;
};

} // namespace tinprov::detail
