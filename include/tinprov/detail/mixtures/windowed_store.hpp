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
/// Each birth is named in only one of them. To the younger, all that came before it is `unknown`. To the older, all
/// that is born since the younger began is `other`. A vertex that a store has not heard of is all `unknown` there, so a
/// reset visits only those that have received something named since the last: at most 2W.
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
        return older_.growth(move, other_label) + younger_.growth(move, newborn) + reset;
    }

    void apply(const Move<Quantity>& move, Label newborn, const auto& time, auto& listener) {
        for (Generation* generation : {&older_, &younger_}) {
            const bool was_unknown = generation->is_unknown(move.destination);
            generation->store.apply(move, generation == &older_ ? other_label : newborn, time, listener);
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
    void prefetch_buffers(VertexId source, VertexId destination, const Labels& labels) const {
        older_.store.mixtures().prefetch_mixture(source, 2);
        older_.store.mixtures().prefetch_mixture(destination, 2);
        younger_.store.prefetch_buffers(source, destination, labels);
    }

    [[nodiscard]] std::vector<Labelled<double>> shares(VertexId v, const Quantity& balance) const {
        std::vector<Labelled<double>> parts;
        parts.reserve(size(v));
        for_each(v, static_cast<double>(balance), [&](Label label, double part) { parts.push_back({label, part}); });
        return parts;
    }
    [[nodiscard]] std::vector<Labelled<double>> relayed(const Move<Quantity>& move) const {
        return shares(move.source, move.relayed);
    }

    /// It reads as `Mixtures` do, through the three members below.
    [[nodiscard]] const WindowedStore& mixtures() const { return *this; }

    [[nodiscard]] std::size_t size(VertexId v) const { return older().size(v) + younger().size(v); }

    [[nodiscard]] double part(VertexId v, double amount, Label label) const {
        return older().part(v, amount, label) + (label == unknown_label ? 0 : younger().part(v, amount, label));
    }

    void for_each(VertexId v, double amount, std::invocable<Label, double> auto visit) const {
        older().for_each(v, amount, [&](Label label, double earlier) {
            if (label == unknown_label) return visit(label, earlier);
            if (label != other_label) visit(label, earlier + younger().part(v, amount, label));
        });
        younger().for_each(v, amount, [&](Label label, double later) {
            if (label != unknown_label && older().part(v, amount, label) == 0) visit(label, later);
        });
    }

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

        [[nodiscard]] bool is_unknown(VertexId v) const { return store.mixtures().is_unknown(v); }
        [[nodiscard]] std::size_t bytes() const { return store.bytes() + bytes_of(reached); }
        [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label newborn) const {
            return store.growth(move, newborn) + growth_of(reached, 1);
        }
    };

    [[nodiscard]] const Mixtures& older() const { return older_.store.mixtures(); }
    [[nodiscard]] const Mixtures& younger() const { return younger_.store.mixtures(); }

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
