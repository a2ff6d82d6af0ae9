// An index's rows: whole in memory, and without their high zeros where they are stored.
#pragma once

#include <tinprov/detail/index/column.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/memory/table.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <type_traits>
#include <utility>

namespace tinprov::detail::indexing {

/// It has no padding, and a row, which has three of them, fits under one checksum.
template <class Q>
concept PackableQuantity = std::has_unique_object_representations_v<Q> && (sizeof(Q) <= 256);

/// How many bytes of each member a stored row has. In all rows of its stream, the further ones are zero.
struct RowWidths {
    std::uint32_t quantity = 0;
    std::uint32_t place = 0;
    std::uint32_t vertex = 1;

    [[nodiscard]] std::size_t row() const { return quantity + (std::size_t{2} * (place + vertex)); }

    template <PackableQuantity Q>
    [[nodiscard]] bool suit() const {
        return quantity <= sizeof(Q) && place <= sizeof(Q) && vertex > 0 && vertex <= sizeof(VertexId);
    }

    /// Calls `visit` with each member of a row, and with its width here.
    void for_each_member(auto& row, auto visit) const {
        visit(row.quantity, quantity);
        visit(row.from, place);
        visit(row.to, place);
        visit(row.source, vertex);
        visit(row.destination, vertex);
    }

    /// Returns the packed row's end. It may write to as many bytes as the whole row has.
    template <PackableQuantity Q>
    char* pack(const Row<Q>& row, char* out) const {
        for_each_member(row, [&](const auto& member, std::size_t width) {
            std::memcpy(std::exchange(out, out + width), &member, sizeof member);
        });
        return out;
    }

    template <PackableQuantity Q>
    [[nodiscard]] Row<Q> unpack(const std::byte* packed) const {
        Row<Q> row{};
        for_each_member(row, [&]<class T>(T& member, std::size_t width) {
            std::array<std::byte, sizeof(T)> bytes{};
            std::memcpy(bytes.data(), std::exchange(packed, packed + width), width);
            member = std::bit_cast<T>(bytes);
        });
        return row;
    }
};

/// Finds the least widths for some rows.
template <PackableQuantity Q>
class RowGauge {
public:
    void add(const Row<Q>& row) {
        quantities_.add(row.quantity);
        places_.add(row.from);
        places_.add(row.to);
        vertices_.add(row.source | row.destination);
    }

    [[nodiscard]] RowWidths widths() const {
        return {quantities_.width(), places_.width(), std::max(vertices_.width(), 1U)};
    }

private:
    /// Each bit that any value has set.
    template <class T>
    class Bits {
    public:
        void add(const T& value) {
            std::ranges::transform(words_, std::bit_cast<Words>(value), words_.begin(), std::bit_or());
        }

        [[nodiscard]] std::uint32_t width() const {
            const auto bytes = std::bit_cast<std::array<std::byte, sizeof(T)>>(words_);
            std::uint32_t width = sizeof(T);
            while (width > 0 && bytes.at(width - 1) == std::byte{}) --width;
            return width;
        }

    private:
        // A byte at a time would double the time of the pass that measures the rows.
        using Words = std::conditional_t<sizeof(T) % 4 == 0, std::array<std::uint32_t, sizeof(T) / 4>,
                                         std::array<std::byte, sizeof(T)>>;
        Words words_{};
    };

    Bits<Q> quantities_;
    Bits<Q> places_;
    Bits<VertexId> vertices_;
};

template <ExactNumber Q>
class RowColumn {
public:
    RowColumn() = default;
    explicit RowColumn(Table<Row<Q>> rows) : whole_(std::move(rows)), size_(whole_.size()) {}
    RowColumn(Column<std::byte> packed, RowWidths widths)
        : packed_(std::move(packed)), widths_(widths), size_(packed_.size() / widths.row()) {}

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool is_stored() const { return packed_.is_stored(); }
    [[nodiscard]] std::size_t bytes() const { return (whole_.size() * sizeof(Row<Q>)) + packed_.bytes(); }

    [[nodiscard]] Row<Q> operator[](std::size_t i) const {
        if constexpr (PackableQuantity<Q>)
            if (is_stored()) return unpacked(i);
        return whole_[i];
    }

private:
    [[nodiscard, gnu::noinline]] Row<Q> unpacked(std::size_t i) const {
        return widths_.unpack<Q>(packed_.slice(i * widths_.row(), widths_.row()).data());
    }

    Table<Row<Q>> whole_;
    Column<std::byte> packed_;
    RowWidths widths_;
    std::size_t size_ = 0;
};

} // namespace tinprov::detail::indexing
