#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>

#include <cstddef>

namespace tinprov::detail {

/// The balance of each vertex, and beside it what a store keeps there. A move needs both, and on a large network its
/// cost is the number of cache lines that it touches.
template <Number Quantity, class Buffer = Nothing>
class Ledger {
    struct Line { // NOLINT(cppcoreguidelines-pro-type-member-init): trivial, so that a table need not touch it.
        Quantity balance;
        [[no_unique_address]] Buffer buffer;
    };

public:
    static constexpr std::size_t vertex_bytes = sizeof(Line);

    void resize(std::size_t vertices) { grow(lines_, vertices); }
    [[nodiscard]] std::size_t size() const { return lines_.size(); }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(lines_); }

    [[nodiscard]] const Quantity& balance(VertexId v) const { return lines_[v].balance; }
    [[nodiscard]] Party<Quantity> party(VertexId v) const { return {v, balance(v)}; }

    [[nodiscard]] Buffer& operator[](VertexId v) { return lines_[v].buffer; }
    [[nodiscard]] const Buffer& operator[](VertexId v) const { return lines_[v].buffer; }

    /// For any number.
    void prefetch_vertex(std::size_t v) const { prefetch_whole(lines_.data(), v); }

    void set_balance(VertexId v, const Quantity& balance) { lines_[v].balance = balance; }

    void post(const Move<Quantity>& move) {
        lines_[move.source].balance = move.stays;
        lines_[move.destination].balance = static_cast<Quantity>(move.held + move.arrives);
    }

    /// Only the balances.
    void save(auto& out, std::size_t vertices) const {
        for (VertexId v = 0; v < vertices; ++v) out.write(balance(v));
    }

    /// It reads them all before it believes their number.
    void load(auto& in, std::size_t vertices) {
        Table<Quantity> balances;
        while (balances.size() < vertices) balances.push_back(in.template quantity<Quantity>());
        resize(vertices + 1);
        for (VertexId v = 0; v < vertices; ++v) lines_[v].balance = balances[v];
    }

private:
    Table<Line> lines_;
};

} // namespace tinprov::detail
