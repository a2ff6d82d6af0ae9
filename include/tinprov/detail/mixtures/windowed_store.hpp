#pragma once

#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/mixtures/lists.hpp>
#include <tinprov/detail/mixtures/proportional_store.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The paper's windowing: two generations of mixtures see every move, and every W moves the older forgets everything.
///
/// Each birth is named in only one of them. To the younger, all that came before it is `unknown`. To the older, all
/// that is born since the younger began is `other`. A vertex that a generation has not heard of is all `unknown` there,
/// so a reset visits only those that have received something named since the last: at most 2W.
template <Number Quantity>
class WindowedStore : public StoreDefaults {
    using Pair = std::array<Lists::Handle, 2>;
    using Handles = Ledger<Quantity, Pair>;

public:
    using Parcel = MixtureParcel;

    static constexpr std::size_t vertex_bytes = Handles::vertex_bytes;

    WindowedStore(const Windowed& policy, Kernels kernels)
        : older_{Mixtures<Lists>(Lists(Layout::adaptive, kernels)), false, {}},
          younger_{Mixtures<Lists>(Lists(Layout::adaptive, kernels)), true, {}}, length_(policy.length) {
        expect(length_ > 0, "Windowed: the window must be at least 1 interaction long");
    }

    [[nodiscard]] WindowedStore clone() const { return WindowedStore(handles_, *this); }

    [[nodiscard]] Handles& ledger() { return handles_; }
    [[nodiscard]] const Handles& ledger() const { return handles_; }

    void resize(std::size_t vertices) { handles_.resize(vertices); }
    [[nodiscard]] std::size_t bytes() const { return handles_.bytes() + older_.bytes() + younger_.bytes(); }

    /// A reset adds a few index entries for each huge page that it frees.
    [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label newborn) const {
        const std::size_t reset = age_ + 1 < length_ ? 0 : older_.bytes() / 1024;
        const Pair& from = handles_[move.source];
        const Pair& to = handles_[move.destination];
        return older_.growth(from, to, other_label) + younger_.growth(from, to, newborn) + reset;
    }

    void withdraw(const Move<Quantity>& move, const auto& /*time*/, Changes<double>* /*changes*/,
                  std::invocable<const Parcel&> auto use) {
        use(Parcel{move.source, static_cast<double>(move.relayed)});
        if (move.drains)
            for (Generation* generation : {&older_, &younger_}) generation->forget(handles_[move.source]);
    }

    void deposit(const Move<Quantity>& move, const Parcel& parcel, Label newborn, const auto& /*time*/,
                 Changes<double>* changes) {
        older_.apply(move, handles_[parcel.source], handles_[move.destination], other_label);
        younger_.apply(move, handles_[parcel.source], handles_[move.destination], newborn);
        if (!move.opens && !move.continues && ++age_ == length_) [[unlikely]]
            reset(changes);
    }

    void apply(const Move<Quantity>& move, Label newborn, const auto& time, Changes<double>* changes = nullptr) {
        deposit(move, {move.source}, newborn, time, changes);
    }

    void prefetch_buffers(VertexId source, VertexId destination, const Labels& /*labels*/) const {
        for (const VertexId v : {source, destination})
            for (const Lists::Handle handle : handles_[v]) younger_.mixtures.prefetch_weights(handle, 2);
        younger_.mixtures.columns().prefetch_label(named_label(source));
    }

    /// These three read as those of a `ProportionalStore` do.
    [[nodiscard]] std::size_t size(VertexId v) const { return older_.size(handles_[v]) + younger_.size(handles_[v]); }

    [[nodiscard]] double part(VertexId v, double amount, Label label) const {
        const Pair& held = handles_[v];
        return older_.part(held, amount, label) + (label == unknown_label ? 0 : younger_.part(held, amount, label));
    }

    void for_each(VertexId v, double amount, std::invocable<Label, double> auto visit) const {
        const Pair& held = handles_[v];
        older_.mixtures.for_each(older_.own(held), amount, [&](Label label, double earlier) {
            if (label == unknown_label) return visit(label, earlier);
            if (label != other_label) visit(label, earlier + younger_.part(held, amount, label));
        });
        younger_.mixtures.for_each(younger_.own(held), amount, [&](Label label, double later) {
            if (label != unknown_label && older_.part(held, amount, label) == 0) visit(label, later);
        });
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

    void save(auto& out, std::size_t vertices) const {
        out.write(length_, age_);
        for (const Generation* generation : {&older_, &younger_})
            generation->mixtures.save(out, vertices, generation->handle_in(handles_));
    }

    void load(auto& in, std::size_t vertices) {
        in.read_into(length_, age_);
        in.verify(age_ < length_);
        for (Generation* generation : {&older_, &younger_}) {
            generation->mixtures.load(in, vertices, generation->handle_in(handles_),
                                      [&](VertexId v) { return handles_.balance(v) > Quantity{}; });
            for (VertexId v = 0; v < vertices; ++v)
                if (!generation->is_unknown(handles_[v])) generation->reached.push_back(v);
        }
    }

private:
    struct Generation {
        Mixtures<Lists> mixtures;
        bool is_second = false;        // Of the handles in a pair.
        std::vector<VertexId> reached; // Every vertex that is not all unknown, and some that have been drained since.

        [[nodiscard]] auto& own(auto& pair) const { return is_second ? pair.back() : pair.front(); }
        [[nodiscard]] auto handle_in(auto& handles) const {
            return [this, &handles](VertexId v) -> auto& { return own(handles[v]); };
        }
        [[nodiscard]] Generation clone(Handles& copies) const {
            return {mixtures.clone(copies.size(), handle_in(copies)), is_second, reached};
        }

        [[nodiscard]] std::size_t bytes() const { return mixtures.bytes() + bytes_of(reached); }
        [[nodiscard]] std::size_t growth(const Pair& from, const Pair& to, Label newborn) const {
            return mixtures.growth(own(from), own(to), newborn) + growth_of(reached, 1);
        }

        [[nodiscard]] bool is_unknown(const Pair& held) const { return Mixtures<Lists>::is_unknown(own(held)); }
        [[nodiscard]] std::size_t size(const Pair& held) const { return Mixtures<Lists>::size(own(held)); }
        [[nodiscard]] double part(const Pair& held, double amount, Label label) const {
            return mixtures.part(own(held), amount, label);
        }

        void forget(Pair& held) { mixtures.forget(own(held)); }

        void apply(const Move<Quantity>& move, Pair& from, Pair& to, Label newborn) {
            const bool was_unknown = is_unknown(to);
            mixtures.apply(move, own(from), own(to), newborn);
            if (was_unknown && !is_unknown(to)) reached.push_back(move.destination);
        }
    };

    WindowedStore(Handles handles, const WindowedStore& original)
        : handles_(std::move(handles)), older_(original.older_.clone(handles_)),
          younger_(original.younger_.clone(handles_)), length_(original.length_), age_(original.age_) {}

    [[gnu::noinline]] void reset(Changes<double>* changes) {
        for (const VertexId v : older_.reached) {
            older_.own(handles_[v]) = Lists::Handle(unknown_label);
            if (changes != nullptr) note(*changes, ChangeKind::forgot, v);
        }
        older_.reached.clear();
        older_.mixtures.clear();
        std::swap(older_, younger_);
        age_ = 0;
    }

    Handles handles_;
    Generation older_;
    Generation younger_;
    std::uint64_t length_;
    std::uint64_t age_ = 0; // Of the younger.
};

} // namespace tinprov::detail
