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

/// So much of a vertex's mixture. It needs no copy, as drawing on a mixture leaves its proportions as they are.
struct MixtureParcel {
    VertexId source = 0;
    double amount = 0;
};

/// One mixture for each vertex, as a `Store`. The ledger stays in `Quantity`, and shares are doubles.
template <Number Quantity, Weights W>
class ProportionalStore : public StoreDefaults {
    using Handles = Ledger<Quantity, typename W::Handle>;

public:
    using Parcel = MixtureParcel;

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

    void withdraw(const Move<Quantity>& move, const auto& /*time*/, Changes<double>* /*changes*/,
                  std::invocable<const Parcel&> auto use) {
        use(Parcel{move.source, static_cast<double>(move.relayed)});
        if (move.drains) mixtures_.forget(handles_[move.source]);
    }

    void deposit(const Move<Quantity>& move, const Parcel& parcel, Label newborn, const auto& /*time*/,
                 Changes<double>* /*changes*/) {
        mixtures_.apply(move, handles_[parcel.source], handles_[move.destination], newborn);
    }

    void apply(const Move<Quantity>& move, Label newborn, const auto& time, Changes<double>* changes = nullptr) {
        deposit(move, {move.source}, newborn, time, changes);
    }

    void on_threads(std::size_t threads, std::invocable auto work) { mixtures_.on_threads(threads, work); }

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
    void for_each(const Parcel& parcel, std::invocable<Label, double> auto visit) const {
        for_each(parcel.source, parcel.amount, visit);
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
