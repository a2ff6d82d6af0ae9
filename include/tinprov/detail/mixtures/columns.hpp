#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace tinprov::detail {

using Column = std::uint32_t;

/// Numbers labels in the order in which they first mix. A row then needs no cell for a vertex that gives no birth, and
/// a new origin goes at the end of every row and list.
class Columns {
public:
    [[nodiscard]] Column of(Label label) {
        if (label >= numbers_.size() || numbers_[label] == 0) [[unlikely]]
            add(label);
        return numbers_[label] - 1;
    }

    [[nodiscard]] std::optional<Column> find(Label label) const {
        if (label >= numbers_.size() || numbers_[label] == 0) return std::nullopt;
        return numbers_[label] - 1;
    }

    [[nodiscard]] Label label(Column column) const { return labels_[column]; }
    [[nodiscard]] std::size_t size() const { return labels_.size(); }

    void prefetch_label(std::size_t label) const { prefetch(numbers_.data(), std::min(label, numbers_.size())); }

    /// Costs the number of columns.
    void clear() {
        for (const Label label : labels_) numbers_[label] = 0;
        labels_.clear();
    }

    [[nodiscard]] std::size_t bytes() const { return bytes_of(numbers_) + bytes_of(labels_); }

    /// The most that `bytes()` can rise by when three labels up to `largest` get columns.
    [[nodiscard]] std::size_t growth(Label largest) const {
        return growth_of(labels_, 3) +
               (largest < numbers_.size() ? 0 : 2 * (std::size_t{largest} + 1) * sizeof(Column));
    }

private:
    [[gnu::noinline]] void add(Label label) {
        if (label >= numbers_.size()) grow(numbers_, std::max(std::size_t{label} + 1, 2 * numbers_.size()));
        labels_.push_back(label);
        numbers_[label] = static_cast<Column>(labels_.size());
    }

    Table<Column> numbers_; // By label: its column plus one, or 0.
    std::vector<Label> labels_;
};

} // namespace tinprov::detail
