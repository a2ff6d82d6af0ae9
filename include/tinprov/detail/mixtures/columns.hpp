#pragma once

#include <tinprov/detail/label.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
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
            return of_rare(label);
        return numbers_[label] - 1;
    }

    [[nodiscard]] std::optional<Column> find(Label label) const {
        if (label < numbers_.size() && numbers_[label] != 0) return numbers_[label] - 1;
        const auto mark = marks_.find(label);
        return mark == marks_.end() ? std::nullopt : std::optional(mark->second);
    }

    [[nodiscard]] Label label(Column column) const { return labels_[column]; }
    [[nodiscard]] std::size_t size() const { return labels_.size(); }

    void prefetch_label(std::size_t label) const { prefetch(numbers_.data(), std::min(label, numbers_.size())); }

    /// Costs the number of columns.
    void clear() {
        for (const Label label : labels_)
            if (!is_mark(label)) numbers_[label] = 0;
        marks_.clear();
        labels_.clear();
    }

    [[nodiscard]] std::size_t bytes() const {
        return bytes_of(numbers_) + bytes_of(labels_) + (marks_.size() * node_bytes);
    }

    /// The most that `bytes()` can rise by when these labels get columns.
    [[nodiscard]] std::size_t growth(std::initializer_list<Label> labels) const {
        std::size_t size = 0;
        for (const Label label : labels) size = std::max(size, is_mark(label) ? 0 : std::size_t{label} + 1);
        return growth_of(labels_, labels.size()) + (labels.size() * node_bytes) +
               (size <= numbers_.size() ? 0 : 2 * size * sizeof(Column));
    }

private:
    static constexpr std::size_t node_bytes = 6 * sizeof(void*);

    [[gnu::noinline]] Column of_rare(Label label) {
        if (const auto known = find(label)) return *known;
        const auto column = static_cast<Column>(labels_.size());
        labels_.push_back(label);
        if (is_mark(label)) return marks_[label] = column;
        if (label >= numbers_.size())
            grow(numbers_, std::clamp<std::size_t>(2 * numbers_.size(), std::size_t{label} + 1, mark_label(0)));
        numbers_[label] = column + 1;
        return column;
    }

    Table<Column> numbers_;         // By label: its column plus one, or 0.
    std::map<Label, Column> marks_; // Their labels are too large for that.
    std::vector<Label> labels_;
};

} // namespace tinprov::detail
