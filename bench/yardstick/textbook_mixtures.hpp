// The paper's Algorithm 3, over vectors or sorted lists, and its windows and budgets.
#pragma once

#include "textbook.hpp"

#include <utility>

namespace yardstick::textbook {

/// Dense, selective and grouped differ only in the column that a vertex's births go to.
class Columns {
public:
    Columns(std::vector<std::uint32_t> column_of, std::vector<std::uint32_t> origin_of)
        : column_of_(std::move(column_of)), origin_of_(std::move(origin_of)),
          balances_(static_cast<std::uint32_t>(column_of_.size())), cells_(column_of_.size() * origin_of_.size()) {}

    void step(const Row& row) {
        const std::size_t width = origin_of_.size();
        double* __restrict from = &cells_[row.source * width];
        double* __restrict to = &cells_[row.destination * width];
        const double held = balances_.of(row.source);
        const double fraction = balances_.fraction(row);
        if (held > 0) {
            for (std::size_t i = 0; i < width; ++i) {
                const double moved = from[i] * fraction;
                to[i] += moved;
                from[i] -= moved;
            }
        }
        if (row.quantity > held) to[column_of_[row.source]] += row.quantity - held;
        balances_.step(row);
    }

    [[nodiscard]] Origins origins(std::uint32_t v) const {
        Origins sums;
        for (std::size_t i = 0; i < origin_of_.size(); ++i)
            if (const double quantity = cells_[(v * origin_of_.size()) + i]; quantity > 0)
                sums[origin_of_[i]] = quantity;
        return sums;
    }

private:
    std::vector<std::uint32_t> column_of_;
    std::vector<std::uint32_t> origin_of_;
    Balances balances_;
    std::vector<double> cells_;
};

/// Lists in order of origin. One that outgrows the budget shrinks to 0.7 of that.
class Sparse {
public:
    explicit Sparse(std::uint32_t vertices, std::size_t budget = std::numeric_limits<std::size_t>::max())
        : lists_(vertices), balances_(vertices), budget_(budget) {}

    void step(const Row& row) {
        List& from = lists_[row.source];
        List& to = lists_[row.destination];
        const double held = balances_.of(row.source);
        if (!from.empty()) {
            relay(from, to, balances_.fraction(row));
            if (row.quantity >= held) from = List();
        }
        if (row.quantity > held) add(to, {row.source, row.quantity - held});
        if (to.size() > budget_) shrink(to);
        balances_.step(row);
    }

    void forget() {
        for (std::size_t v = 0; v < lists_.size(); ++v) {
            lists_[v].clear();
            if (balances_.of(v) > 0) lists_[v].push_back({unnamed, balances_.of(v)});
        }
    }

    [[nodiscard]] Origins origins(std::uint32_t v) const {
        Origins sums;
        for (const Lot lot : lists_[v]) sums[lot.origin] = lot.quantity;
        return sums;
    }

private:
    using List = std::vector<Lot>;

    void relay(List& from, List& to, double fraction) {
        merged_.clear();
        auto kept = to.begin();
        for (Lot& lot : from) {
            for (; kept != to.end() && kept->origin < lot.origin; ++kept) merged_.push_back(*kept);
            const double moved = lot.quantity * fraction;
            const bool is_in_both = kept != to.end() && kept->origin == lot.origin;
            merged_.push_back({lot.origin, moved + (is_in_both ? kept++->quantity : 0)});
            lot.quantity -= moved;
        }
        merged_.insert(merged_.end(), kept, to.end());
        to = merged_;
    }

    static void add(List& list, Lot lot) {
        const auto at = std::ranges::partition_point(list, [&](Lot other) { return other.origin < lot.origin; });
        if (at != list.end() && at->origin == lot.origin)
            at->quantity += lot.quantity;
        else
            list.insert(at, lot);
    }

    void shrink(List& list) const {
        const auto end_of_named = list.end() - (list.back().origin == unnamed ? 1 : 0);
        const auto cut = list.begin() + static_cast<std::ptrdiff_t>(budget_ * 7 / 10);
        std::nth_element(list.begin(), cut, end_of_named, [](Lot a, Lot b) {
            return a.quantity != b.quantity ? a.quantity > b.quantity : a.origin < b.origin;
        });
        double lost = 0;
        for (auto lot = cut; lot != list.end(); ++lot) lost += lot->quantity;
        list.erase(cut, list.end());
        std::ranges::sort(list, [](Lot a, Lot b) { return a.origin < b.origin; });
        list.push_back({unnamed, lost});
    }

    std::vector<List> lists_;
    Balances balances_;
    List merged_;
    std::size_t budget_;
};

/// Two sets of lists, which take turns to forget.
class Windowed {
public:
    Windowed(std::uint32_t vertices, std::size_t window) : even_(vertices), odd_(vertices), window_(window) {}

    void step(const Row& row) {
        even_.step(row);
        odd_.step(row);
        if (++seen_ % window_ == 0) (is_odd() ? odd_ : even_).forget();
    }

    [[nodiscard]] Origins origins(std::uint32_t v) const { return (is_odd() ? even_ : odd_).origins(v); }

private:
    [[nodiscard]] bool is_odd() const { return seen_ / window_ % 2 == 1; }

    Sparse even_;
    Sparse odd_;
    std::size_t window_;
    std::size_t seen_ = 0;
};

} // namespace yardstick::textbook
