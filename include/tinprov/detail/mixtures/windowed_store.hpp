#pragma once

#include <tinprov/detail/mixtures/proportional_store.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The paper's windowing: two stores see every move, and every W moves the one that is older forgets everything.
///
/// A vertex that a store has not heard of is all `unknown` there, so a reset visits only those that have received
/// something named since the last: at most 2W.
template <Number Quantity>
class WindowedStore : public StoreDefaults {
public:
    using Amount = double;

    static constexpr std::size_t vertex_bytes = 2 * Mixtures::vertex_bytes;

    WindowedStore(const Windowed& policy, Kernels kernels)
        : older_{{Layout::adaptive, kernels}, {}}, younger_(older_), length_(policy.length) {
        expect(length_ > 0, "Windowed: the window must be at least 1 interaction long");
    }

    void resize(std::size_t vertices) {
        older_.store.resize(vertices);
        younger_.store.resize(vertices);
    }

    [[nodiscard]] std::size_t bytes() const { return older_.bytes() + younger_.bytes(); }

    /// A reset adds an index entry or two for each mixture that it frees.
    [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label newborn) const {
        const std::size_t reset = age_ + 1 < length_ ? 0 : 4 * sizeof(void*) * older_.reached.size();
        return older_.growth(move, newborn) + younger_.growth(move, newborn) + reset;
    }

    void apply(const Move<Quantity>& move, Label newborn, const auto& time, auto& listener) {
        for (Generation* generation : {&older_, &younger_}) {
            const bool was_unknown = generation->is_unknown(move.destination);
            generation->store.apply(move, newborn, time, listener);
            if (was_unknown && !generation->is_unknown(move.destination))
                generation->reached.push_back(move.destination);
        }
        if (!move.opens && ++age_ == length_) [[unlikely]]
            reset(listener);
    }

    void rename(const Renaming<Quantity>& renaming, Label newborn, const auto& time, auto& listener) {
        older_.store.discard(renaming.drawn);
        younger_.store.discard(renaming.drawn);
        apply(renaming.birth, newborn, time, listener);
    }

    void prefetch_vertex(std::size_t v) const {
        older_.store.prefetch_vertex(v);
        younger_.store.prefetch_vertex(v);
    }
    void prefetch_headers(VertexId source, VertexId destination, const Labels& labels) const {
        older_.store.prefetch_headers(source, destination, labels);
        younger_.store.prefetch_headers(source, destination, labels);
    }

    [[nodiscard]] std::vector<Labelled<double>> shares(VertexId v, const Quantity& balance) const {
        return older_.store.shares(v, balance);
    }
    [[nodiscard]] std::vector<Labelled<double>> relayed(const Move<Quantity>& move) const {
        return older_.store.relayed(move);
    }
    [[nodiscard]] const Mixtures& mixtures() const { return older_.store.mixtures(); }

    void save(auto& out, std::size_t vertices) const {
        out.write(length_, age_);
        older_.store.save(out, vertices);
        younger_.store.save(out, vertices);
    }

    void load(auto& in, const Ledger<Quantity>& ledger, std::size_t vertices) {
        in.read_into(length_, age_);
        in.verify(age_ < length_);
        for (Generation* generation : {&older_, &younger_}) {
            generation->store.load(in, ledger, vertices);
            for (VertexId v = 0; v < vertices; ++v)
                if (!generation->is_unknown(v)) generation->reached.push_back(v);
        }
    }

private:
    struct Generation {
        ProportionalStore<Quantity> store;
        std::vector<VertexId> reached; // Every vertex that is not all unknown, and some that have been drained since.

        [[nodiscard]] bool is_unknown(VertexId v) const { return store.mixtures().sole_label(v) == unknown_label; }
        [[nodiscard]] std::size_t bytes() const { return store.bytes() + bytes_of(reached); }
        [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label newborn) const {
            return store.growth(move, newborn) + growth_of(reached, 1);
        }
    };

    [[gnu::noinline]] void reset(auto& listener) {
        for (const VertexId v : older_.reached) {
            older_.store.mixtures().forget(v);
            listener.replaced(v);
        }
        older_.reached.clear();
        older_.store.mixtures().reuse_columns();
        std::swap(older_, younger_);
        age_ = 0;
    }

    Generation older_;
    Generation younger_;
    std::uint64_t length_;
    std::uint64_t age_ = 0; // Of the younger.
};

} // namespace tinprov::detail
