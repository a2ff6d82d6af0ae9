#pragma once

#include "input/table/column.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>
#include <tuple>

namespace cli {

/// Some fields of each row, as text. Sorting the rows moves only a number for each.
class Texts {
public:
    /// Starts a row. Each has the same number of fields.
    void add_row() {
        first_fields_.push_back(ends_.size());
        width_ = 0;
    }

    /// Adds one of another table's rows, if that has any.
    void add_row_of(const Texts& other, std::size_t row) {
        if (other.first_fields_.size() > 0) add_row();
        for (std::size_t i = 0; i < other.width_; ++i) add_field(other.field(row, i));
    }

    void add_field(std::string_view text) {
        bytes_.resize(bytes_.size() + text.size());
        std::ranges::copy(text, bytes_.data() + bytes_.size() - text.size());
        ends_.push_back(bytes_.size());
        ++width_;
    }

    [[nodiscard]] std::string_view field(std::size_t row, std::size_t index) const {
        const std::size_t number = first_fields_[row] + index;
        const std::size_t first = number == 0 ? 0 : ends_[number - 1];
        const std::span text = bytes_.slice(first, ends_[number] - first);
        return {text.data(), text.size()};
    }

    [[nodiscard]] std::size_t bytes() const {
        return bytes_.size() + (sizeof(std::size_t) * (ends_.size() + first_fields_.size()));
    }

    void copy_row(std::size_t from, std::size_t to) { first_fields_.copy_row(from, to); }
    void append_copy(std::size_t row) { first_fields_.append_copy(row); }
    void reorder(std::span<const RowIndex> order) { first_fields_.reorder(order); }

    static auto parts(auto& self) { return std::tie(self.bytes_, self.ends_, self.first_fields_, self.width_); }

private:
    Column<char> bytes_;
    Column<std::size_t> ends_;         // By field.
    Column<std::size_t> first_fields_; // By row.
    std::size_t width_ = 0;
};

} // namespace cli
