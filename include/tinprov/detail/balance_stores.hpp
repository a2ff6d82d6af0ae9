// The stores of the policies that keep no origins.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/policies.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace tinprov::detail {

template <Number Quantity, class Extra = Nothing>
class BalanceStore : public StoreDefaults {
public:
    using Amount = Quantity;

    static constexpr std::size_t vertex_bytes = Ledger<Quantity, Extra>::vertex_bytes;

    [[nodiscard]] auto& ledger() { return ledger_; }
    [[nodiscard]] const auto& ledger() const { return ledger_; }

    void resize(std::size_t vertices) { ledger_.resize(vertices); }
    [[nodiscard]] std::size_t bytes() const { return ledger_.bytes(); }
    [[nodiscard]] static std::size_t growth(const Move<Quantity>& /*move*/, Label /*newborn*/) { return 0; }
    static void apply(const Move<Quantity>& /*move*/, const auto&... /*birth*/) {}
    template <class Time>
    static void apply(const Event<Quantity, Time>& /*marked*/) {}

    [[nodiscard]] static std::vector<Labelled<Quantity>> shares(VertexId /*v*/, const Quantity& balance) {
        return {{unknown_label, balance}};
    }
    [[nodiscard]] static std::vector<Labelled<Quantity>> relayed(const Move<Quantity>& move) {
        return {{unknown_label, move.relayed}};
    }

    static void save(auto& /*out*/, std::size_t /*vertices*/) {}
    static void load(auto& /*in*/, std::size_t /*vertices*/) {}

private:
    Ledger<Quantity, Extra> ledger_;
};

template <Number Quantity>
class TotalsStore : public BalanceStore<Quantity, Account<Quantity>> {
public:
    [[nodiscard]] bool overflows(const Move<Quantity>& move) const {
        const Account<Quantity>& from = this->ledger()[move.source];
        return sum_overflows(from.born, move.born) || sum_overflows(from.sent, crossing(move)) ||
               sum_overflows(this->ledger()[move.destination].received, crossing(move));
    }

    /// Conservative: it tests each leg's account as if the transaction's whole total went through it.
    [[nodiscard]] bool overflows_in(const Posting<Quantity>& posting) const {
        const Quantity& paid = posting.paid();
        const Quantity& got = posting.got();
        return std::ranges::any_of(posting.legs(), [&](const auto& leg) {
            const auto& [received, sent, born] = this->ledger()[leg.vertex];
            return sum_overflows(sent, paid) || sum_overflows(received, got) ||
                   sum_overflows(born, std::max(paid, got));
        });
    }

    void apply(const Move<Quantity>& move, const auto&... /*birth*/) {
        const auto add = [](Quantity& total, const Quantity& more) { total = static_cast<Quantity>(total + more); };
        if (move.side == Side::output) {
            add(this->ledger()[move.destination].born, move.born);
            add(this->ledger()[move.destination].received, move.relayed);
            return;
        }
        add(this->ledger()[move.source].born, move.born);
        add(this->ledger()[move.source].sent, crossing(move));
        if (move.side == Side::none) add(this->ledger()[move.destination].received, crossing(move));
    }

    /// A mark changes no account.
    template <class Time>
    void apply(const Event<Quantity, Time>& marked) {
        apply(marked.move);
    }

    /// For any vertex, seen or not.
    [[nodiscard]] Account<Quantity> account(VertexId v) const {
        return v < this->ledger().size() ? this->ledger()[v] : Account<Quantity>{};
    }

    [[nodiscard]] std::vector<VertexId> top_origins(std::size_t k) const {
        std::vector<VertexId> generators;
        for (VertexId v = 0; v < this->ledger().size(); ++v)
            if (this->ledger()[v].born > Quantity{}) generators.push_back(v);
        std::ranges::sort(generators, std::greater{},
                          [this](VertexId v) { return std::pair(this->ledger()[v].born, ~v); });
        generators.resize(std::min(k, generators.size()));
        return generators;
    }

    void save(auto& out, std::size_t vertices) const {
        for (VertexId v = 0; v < vertices; ++v) out.write(account(v).received, account(v).sent, account(v).born);
    }

    void load(auto& in, std::size_t vertices) {
        const auto next = [&] { return in.template quantity<Quantity>(); };
        for (VertexId v = 0; v < vertices; ++v) this->ledger()[v] = {next(), next(), next()};
    }

private:
    /// A self-transfer counts as neither sent nor received.
    static Quantity crossing(const Move<Quantity>& move) {
        return move.source == move.destination ? Quantity{} : move.arrives;
    }
};

} // namespace tinprov::detail
