#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/memory/cloned.hpp>
#include <tinprov/detail/mixtures/mixtures.hpp>
#include <tinprov/detail/store.hpp>
#include <tinprov/kernels.hpp>

#include <cstddef>
#include <vector>

namespace tinprov::detail {

/// `Mixtures` as a `Store`. The ledger stays in `Quantity`, and shares are doubles.
template <Number Quantity>
class ProportionalStore : public StoreDefaults {
public:
    using Amount = double;

    static constexpr std::size_t vertex_bytes = Mixtures::vertex_bytes;

    ProportionalStore(Layout layout, Kernels kernels) : mixtures_(layout, kernels) {}

    void resize(std::size_t vertices) { mixtures_.resize(vertices); }
    [[nodiscard]] std::size_t bytes() const { return mixtures_.bytes(); }
    [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label newborn) const {
        return mixtures_.growth(move.source, move.destination, newborn);
    }

    void apply(const Move<Quantity>& move, Label newborn, const auto& /*time*/, auto& /*listener*/) {
        const auto held = static_cast<double>(move.held);
        const auto relayed = static_cast<double>(move.relayed);
        if (move.relays) mixtures_.relay(move.source, move.destination, relayed, held, move.drains);
        if (move.bears) mixtures_.bear(move.destination, newborn, static_cast<double>(move.born), held + relayed);
    }

    /// Drawing on a mixture leaves its proportions as they are.
    void discard(const Move<Quantity>& drawn) {
        if (drawn.drains) mixtures_.forget(drawn.source);
    }

    void rename(const Renaming<Quantity>& renaming, Label newborn, const auto& time, auto& listener) {
        discard(renaming.drawn);
        apply(renaming.birth, newborn, time, listener);
    }

    void prefetch_vertex(std::size_t v) const { mixtures_.prefetch_vertex(v); }
    void prefetch_buffers(VertexId source, VertexId destination, const Labels& labels) const {
        constexpr std::size_t lines = 5; // The processor finds the rest of a longer one by itself.
        mixtures_.prefetch_mixture(source, lines);
        mixtures_.prefetch_mixture(destination, lines);
        if (labels.names_all()) mixtures_.columns().prefetch_label(named_label(source));
    }

    [[nodiscard]] std::vector<Labelled<double>> shares(VertexId v, const Quantity& amount) const {
        std::vector<Labelled<double>> parts;
        parts.reserve(mixtures_.size(v));
        mixtures_.for_each(v, static_cast<double>(amount),
                           [&](Label label, double part) { parts.push_back({label, part}); });
        return parts;
    }

    [[nodiscard]] std::vector<Labelled<double>> relayed(const Move<Quantity>& move) const {
        return shares(move.source, move.relayed);
    }

    void save(auto& out, std::size_t vertices) const { mixtures_.save(out, vertices); }
    void load(auto& in, const Ledger<Quantity>& ledger, std::size_t vertices) {
        mixtures_.load(in, vertices, [&](VertexId v) { return ledger.balance(v) > Quantity{}; });
    }

    [[nodiscard]] Mixtures& mixtures() { return mixtures_; }
    [[nodiscard]] const Mixtures& mixtures() const { return mixtures_; }

private:
    Cloned<Mixtures> mixtures_;
};

} // namespace tinprov::detail
