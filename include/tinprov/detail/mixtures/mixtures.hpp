#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/mixtures/cells.hpp>
#include <tinprov/detail/mixtures/mixture_storage.hpp>
#include <tinprov/detail/mixtures/weights.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstddef>
#include <utility>

namespace tinprov::detail {

/// The paper's Algorithm 3, proportional selection. The vector p_v has what v holds of each origin, and e_s has a 1 for
/// the origin s. For a quantity q from s to d:
///
///     f    = min(q / |B_s|, 1)
///     p_d += f p_s + max(q - |B_s|, 0) e_s
///     p_s -= f p_s
///
/// A *mixture* is such a vector up to a factor: an origin's share is its weight over the total weight, of the ledger's
/// balance. So the last line needs no work unless f is 1, and nothing cancels. A vertex that holds one origin has just
/// its label, and an empty one has `unknown_label`.
template <Weights W>
class Mixtures : public MixtureStorage<W> {
    using MixtureStorage<W>::weights;

public:
    using Handle = typename W::Handle;
    using MixtureStorage<W>::MixtureStorage;

    /// As `MixtureStorage::clone`.
    [[nodiscard]] Mixtures clone(std::size_t vertices, std::invocable<VertexId> auto handle_of) const {
        return Mixtures(MixtureStorage<W>::clone(vertices, handle_of));
    }

    /// `from` and `to` are the mixtures of the move's source and destination.
    template <Number Quantity>
    void apply(const Move<Quantity>& move, Handle& from, Handle& to, Label newborn) {
        const auto held = static_cast<double>(move.held);
        const auto relayed = static_cast<double>(move.relayed);
        if (move.relays) relay(from, to, relayed, held, move.drains);
        if (move.bears) bear(to, newborn, static_cast<double>(move.born), held + relayed);
    }

private:
    explicit Mixtures(MixtureStorage<W> storage) : MixtureStorage<W>(std::move(storage)) {}

    /// p_d += (amount / |B_s|) p_s, where d holds `held`. A source that is drained is left empty.
    ///
    /// The last branch is the formula. The first two spare a vector where one side has a single origin.
    void relay(Handle& from, Handle& to, double amount, double held, bool drains) {
        if (!from.is_mixed()) {
            bear(to, from.label(), amount, held);
        } else if (!to.is_mixed()) { // Adding the smaller to the larger comes to the same.
            const Label resident = to.label();
            to = drains ? std::exchange(from, Handle(unknown_label)) : weights().share(from);
            std::swap(amount, held);
            if (amount > 0) pour(to, held, resident, amount);
        } else if (from != to) {
            if (drains && from.size() > to.size()) {
                std::swap(from, to);
                std::swap(amount, held);
            }
            pour(to, held, amount, [&](double weight) { weights().add(to, from, weight / from.total()); });
        }
        if (drains) this->forget(from);
    }

    /// p_d += amount e_label, where d holds `held`.
    void bear(Handle& to, Label label, double amount, double held) {
        if (!to.is_mixed()) {
            if (held == 0) to = Handle(label);
            if (to.label() == label) return;
            to = mixture_of(to.label(), held);
        }
        pour(to, held, label, amount);
    }

    [[gnu::noinline]] Handle mixture_of(Label label, double held) {
        const Cell cell = Cell::of(this->column_of(label), held);
        return weights().make({&cell, 1}, held);
    }

    /// Has `add` give a mixture that stands for `held` the weight of `amount` more.
    void pour(Handle& into, double held, double amount, std::invocable<double> auto add) {
        // The weight of one unit rises whenever a vertex sends. Bring it back to 1 long before anything overflows.
        double total = into.total();
        double unit = total == held ? 1 : total / held;
        if (unit > 0x1p128 || unit * (held + amount) > 0x1p1000) [[unlikely]] {
            weights().scale(into, held / total);
            total = held;
            unit = 1;
        }
        add(unit * amount);
        into.set_total(total + (unit * amount));
    }

    void pour(Handle& into, double held, Label label, double amount) {
        pour(into, held, amount, [&](double weight) { weights().add(into, this->column_of(label), weight); });
    }
};

} // namespace tinprov::detail
