#pragma once

#include <tinprov/detail/memory/cloned.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/detail/mixtures/lists.hpp>
#include <tinprov/detail/mixtures/proportional_store.hpp>
#include <tinprov/detail/mixtures/shortlist.hpp>
#include <tinprov/detail/move.hpp>
#include <tinprov/detail/priorities.hpp>
#include <tinprov/policies.hpp>
#include <tinprov/rejected.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

namespace tinprov::detail {

/// The paper's budget: a list that outgrows its capacity keeps its best entries, and the rest join `unknown`.
template <Number Quantity>
class BudgetStore : public Cloned<ProportionalStore<Quantity, Lists>> {
    using Base = Cloned<ProportionalStore<Quantity, Lists>>;

public:
    static constexpr std::size_t vertex_bytes = Base::vertex_bytes + sizeof(std::uint32_t);

    BudgetStore(const Budget& policy, Kernels kernels)
        : Base(Lists(Layout::lists, kernels)), capacity_(policy.capacity), kept_(entries_kept(policy)),
          priorities_(policy.priority) {}

    void resize(std::size_t vertices) {
        Base::resize(vertices);
        grow(shrinks_, vertices);
    }

    [[nodiscard]] std::size_t bytes() const {
        return Base::bytes() + bytes_of(shrinks_) + priorities_.bytes() + shortlist_.bytes();
    }

    [[nodiscard]] std::size_t growth(const Move<Quantity>& move, Label newborn) const {
        const std::size_t entries = this->size(move.source) + this->size(move.destination) + 1;
        return Base::growth(move, newborn) + Shortlist::growth(entries);
    }

    void deposit(const Move<Quantity>& move, const MixtureParcel& parcel, Label newborn, const auto& time,
                 Changes<double>* changes) {
        Base::deposit(move, parcel, newborn, time, changes);
        if (this->size(move.destination) <= capacity_ || move.side == Side::input) return;
        shrink(move.destination);
        if (changes != nullptr) note(*changes, ChangeKind::forgot, move.destination);
    }

    void apply(const Move<Quantity>& move, Label newborn, const auto& time, Changes<double>* changes = nullptr) {
        deposit(move, {move.source}, newborn, time, changes);
    }

    void prefetch_vertex(std::size_t v) const { prefetch(shrinks_.data(), v); }

    [[nodiscard]] ShrinkStatistics statistics() const {
        ShrinkStatistics sums;
        double holders = 0;
        for (VertexId v = 0; v < shrinks_.size(); ++v) {
            if (this->ledger().balance(v) == Quantity{}) continue;
            holders += 1;
            sums.mean_shrinks += shrinks_[v];
            sums.fraction_shrunk += shrinks_[v] > 0 ? 1 : 0;
        }
        return holders == 0 ? sums : ShrinkStatistics{sums.mean_shrinks / holders, sums.fraction_shrunk / holders};
    }

    [[nodiscard]] std::size_t priority_growth(VertexId v, double priority) const {
        return priorities_.growth(v, priority);
    }
    void set_priority(VertexId v, double priority) { priorities_.set(v, priority); }

    void save(auto& out, std::size_t vertices) const {
        out.write(capacity_, kept_);
        priorities_.save(out);
        for (VertexId v = 0; v < vertices; ++v) out.write(shrinks_[v]);
        Base::save(out, vertices);
    }

    void load(auto& in, std::size_t vertices) {
        in.read_into(capacity_, kept_);
        in.verify(kept_ > 0 && kept_ < capacity_);
        priorities_.load(in);
        for (VertexId v = 0; v < vertices; ++v) in.read_into(shrinks_[v]);
        Base::load(in, vertices);
        for (VertexId v = 0; v < vertices; ++v) in.verify(this->size(v) <= capacity_);
    }

private:
    static constexpr Column no_column = std::numeric_limits<Column>::max();

    static std::size_t entries_kept(const Budget& policy) {
        expect(policy.capacity >= 2, "Budget: the capacity must be at least 2, for one named entry and unknown");
        expect(policy.keep > 0 && policy.keep < 1, "Budget: the fraction to keep must lie strictly between 0 and 1");
        // A half rounds up even where the product falls just short of it, as 0.7 * 45 does.
        const double entries = policy.keep * static_cast<double>(std::min(policy.capacity, id_limit));
        const auto rounded = static_cast<std::size_t>(std::llround(entries + dust_of(entries)));
        return std::clamp<std::size_t>(rounded, 1, policy.capacity - 1);
    }

    [[nodiscard]] Label label_of(const Cell& cell) { return this->mixtures().columns().label(cell.tag); }

    /// Keeps the greatest named entries: by priority, then by weight, then by the lower label.
    [[gnu::noinline]] void shrink(VertexId v) {
        const std::span<const Cell> cells = this->ledger()[v].cells();
        const Column unknown = this->mixtures().columns().find(unknown_label).value_or(no_column);
        const auto priority = [&](std::size_t i) {
            const Label label = label_of(cells[i]);
            const Origin origin = is_mark(label) ? Origin::mark(label - mark_label(0)) : Origin::vertex(id_of(label));
            return score_of(priorities_.of(origin));
        };
        // The bits of a weight are in its order, since none is negative.
        const auto weight = [&](std::size_t i) { return std::bit_cast<Score>(cells[i].quantity()) + 1; };
        const auto begin_by = [&](auto score) {
            shortlist_.begin(cells.size(), kept_,
                             [&](std::size_t i) { return cells[i].tag == unknown ? Shortlist::out : score(i); });
        };

        if (priorities_.empty()) {
            begin_by(weight);
        } else {
            begin_by(priority);
            shortlist_.break_ties_by(weight);
        }
        shortlist_.break_ties_by([&](std::size_t i) { return Score{~label_of(cells[i])}; });
        this->mixtures().forget_all_but(this->ledger()[v], shortlist_.chosen(), capacity_ + 1);
        if (shrinks_[v] < std::numeric_limits<std::uint32_t>::max()) ++shrinks_[v];
    }

    std::size_t capacity_;
    std::size_t kept_;
    Priorities priorities_;
    Table<std::uint32_t> shrinks_; // By vertex.
    Shortlist shortlist_;
};

} // namespace tinprov::detail
