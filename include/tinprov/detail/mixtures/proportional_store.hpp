#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/mixtures/mixtures.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/store.hpp>

#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The parts of `amount` by the proportions at `v`.
[[nodiscard]] std::vector<Labelled<double>> parts_at(const auto& store, VertexId v, const Number auto& amount) {
    std::vector<Labelled<double>> parts;
    parts.reserve(store.size(v));
    store.for_each(v, static_cast<double>(amount), [&](Label label, double part) { parts.push_back({label, part}); });
    return parts;
}

/// One mixture for each vertex, as a `Store`. The ledger stays in `Quantity`, and shares are doubles.
template <Number Quantity, Weights W>
class ProportionalStore : public StoreDefaults {
    using Handles = Ledger<Quantity, typename W::Handle>;

public:
    using Amount = double;

    static constexpr std::size_t vertex_bytes = Handles::vertex_bytes;

    explicit ProportionalStore(W weights) : mixtures_(std::move(weights)) {}

    [[nodiscard]] ProportionalStore clone() const { return ProportionalStore(handles_, mixtures_); }

    [[nodiscard]] Handles& ledger() { return handles_; }
    [[nodiscard]] const Handles& ledger() const { return handles_; }

    void resize(std::size_t vertices) { handles_.resize(vertices); }
    [[nodiscard]] std::size_t bytes() const { return handles_.bytes() + mixtures_.bytes(); }
    [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label newborn) const {
        return mixtures_.growth(handles_[move.source], handles_[move.destination], newborn);
    }

    void apply(const Move<Quantity>& move, Label newborn, const auto& /*time*/, auto& /*listener*/) {
        mixtures_.apply(move, handles_[move.source], handles_[move.destination], newborn);
    }

    /// Drawing on a mixture leaves its proportions as they are.
    void discard(const Move<Quantity>& drawn) {
        if (drawn.drains) mixtures_.forget(handles_[drawn.source]);
    }

    void rename(const Renaming<Quantity>& renaming, Label newborn, const auto& time, auto& listener) {
        discard(renaming.drawn);
        apply(renaming.birth, newborn, time, listener);
    }

    void prefetch_buffers(VertexId source, VertexId destination, const Labels& labels) const {
        constexpr std::size_t lines = 5; // The processor finds the rest of a longer one by itself.
        mixtures_.prefetch_weights(handles_[source], lines);
        mixtures_.prefetch_weights(handles_[destination], lines);
        if (labels.names_all()) mixtures_.columns().prefetch_label(named_label(source));
    }

    /// These three are those of `Mixtures`, by vertex.
    [[nodiscard]] std::size_t size(VertexId v) const { return Mixtures<W>::size(handles_[v]); }
    [[nodiscard]] double part(VertexId v, double amount, Label label) const {
        return mixtures_.part(handles_[v], amount, label);
    }
    void for_each(VertexId v, double amount, std::invocable<Label, double> auto visit) const {
        mixtures_.for_each(handles_[v], amount, visit);
    }

    [[nodiscard]] std::vector<Labelled<double>> shares(VertexId v, const Quantity& balance) const {
        return parts_at(*this, v, balance);
    }
    [[nodiscard]] std::vector<Labelled<double>> relayed(const Move<Quantity>& move) const {
        return parts_at(*this, move.source, move.relayed);
    }

    void save(auto& out, std::size_t vertices) const { mixtures_.save(out, vertices, handle_in(handles_)); }
    void load(auto& in, std::size_t vertices) {
        mixtures_.load(in, vertices, handle_in(handles_), [&](VertexId v) { return handles_.balance(v) > Quantity{}; });
    }

protected:
    [[nodiscard]] Mixtures<W>& mixtures() { return mixtures_; }

private:
    ProportionalStore(Handles handles, const Mixtures<W>& original)
        : handles_(std::move(handles)), mixtures_(original.clone(handles_.size(), handle_in(handles_))) {}

    static auto handle_in(auto& handles) {
        return [&handles](VertexId v) -> auto& { return handles[v]; };
    }

    Handles handles_;
    Mixtures<W> mixtures_;
};

} // namespace tinprov::detail
