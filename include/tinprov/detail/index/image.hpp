// An index as bytes that can be used where they lie. docs/index.md has the format.
#pragma once

#include <tinprov/bad_checkpoint.hpp>
#include <tinprov/detail/checkpoint/crc.hpp>
#include <tinprov/detail/checkpoint/kinds.hpp>
#include <tinprov/detail/clock.hpp>
#include <tinprov/detail/index/column.hpp>
#include <tinprov/detail/index/row_column.hpp>
#include <tinprov/detail/label.hpp>
#include <tinprov/rejected.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <ios>
#include <limits>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

namespace tinprov::detail::indexing {

inline constexpr std::array<char, 8> image_magic{'\x89', 'T', 'I', 'N', 'I', 'D', 'X', '\n'};
inline constexpr std::uint32_t image_version = 1;
inline constexpr std::size_t image_alignment = 64; // Of each part, from the first byte.

struct Header {
    std::array<char, 8> magic = image_magic;
    std::uint32_t version = image_version;
    std::uint32_t checksum = 0; ///< Of the header with this at zero.
    std::array<char, 160> kind{};
    std::uint32_t rows = 0;
    RowWidths widths{};
    std::array<std::uint64_t, 8> counts{}; ///< Of each other column's items.

    [[nodiscard]] std::uint32_t right_checksum() const {
        Header blank = *this;
        blank.checksum = 0;
        return crc32(as_text(std::span(&blank, 1)), 0);
    }
};
static_assert(sizeof(Header) == 256);

/// As in "Index<Fifo, integer, integer> of i64 and i64". Unlike a checkpoint, an image suits only one width.
template <class Tables>
[[nodiscard]] auto kind_of_image() {
    using Q = typename Tables::quantity_type;
    using Time = typename Tables::time_type;
    const auto width = []<class T>(const T& least) {
        return (least < T{} ? "i" : "u") + std::to_string(8 * sizeof(T));
    };
    const std::string text = kind_with<typename Tables::policy_type, Q, Time>("Index") + " of " +
                             width(std::numeric_limits<Q>::lowest()) + " and " + width(earliest<Time>());
    decltype(Header::kind) kind{};
    text.copy(kind.data(), kind.size() - 1);
    return kind;
}

template <class Tables>
void for_each_column(Tables& tables, auto visit) {
    std::apply([&](auto&... columns) { (visit(columns), ...); }, Tables::columns_of(tables));
}

[[nodiscard]] constexpr std::size_t padding_after(std::size_t bytes) { return -bytes % image_alignment; }

/// Takes the parts of an image in turn. A column is followed by the checksums of its blocks.
class ImageWriter {
public:
    ImageWriter(std::ostream& stream, Header header) : stream_(&stream) {
        header.checksum = header.right_checksum();
        put(as_text(std::span(&header, 1)));
    }

    /// Some more bytes of a column of `T`.
    template <class T>
    void add(std::string_view bytes) {
        constexpr std::size_t block = Column<T>::block * sizeof(T);
        for (std::string_view rest = bytes; !rest.empty();) {
            const std::string_view some = rest.substr(0, block - in_block_);
            if (in_block_ == 0) checksums_.push_back(0);
            checksums_.back() = crc32(some, checksums_.back());
            in_block_ = (in_block_ + some.size()) % block;
            rest.remove_prefix(some.size());
        }
        put(bytes);
    }

    void end_column() {
        put(std::string(padding_after(written_), '\0'));
        put(as_text(std::span(checksums_)));
        put(std::string(padding_after(written_), '\0'));
        checksums_.clear();
        in_block_ = 0;
    }

    void finish() {
        if (!stream_->flush()) throw std::ios_base::failure("the index could not be written");
    }

private:
    void put(std::string_view bytes) {
        stream_->write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        written_ += bytes.size();
    }

    std::ostream* stream_;
    std::size_t written_ = 0;
    std::size_t in_block_ = 0;
    std::vector<std::uint32_t> checksums_;
};

/// Hands out the parts of an image in turn.
class ImageReader {
public:
    explicit ImageReader(std::span<const std::byte> bytes) : bytes_(bytes) {}

    template <class T>
    [[nodiscard]] std::span<const T> take(std::uint64_t count) {
        expect(std::bit_cast<std::uintptr_t>(bytes_.data()) % alignof(T) == 0,
               "Index::view: the bytes are not aligned for its numbers");
        if (count > bytes_.size() / image_alignment * image_alignment / sizeof(T))
            refuse(BadCheckpoint::Reason::cut_short, "the index is cut short");
        const std::byte* const first = bytes_.data();
        bytes_ = bytes_.subspan((count * sizeof(T)) + padding_after(count * sizeof(T)));
        // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): the bytes are aligned, and T is plain bytes.
        return {reinterpret_cast<const T*>(first), count};
    }

    template <class T>
    [[nodiscard]] Column<T> take_column(std::uint64_t count) {
        const std::span items = take<T>(count);
        return {items, take<std::uint32_t>(Column<T>::blocks_for(items.size()))};
    }

    /// The version is read before the checksum, which a later version may keep elsewhere.
    [[nodiscard]] Header take_header(const decltype(Header::kind)& wanted) {
        const std::string_view start = as_text(bytes_).substr(0, image_magic.size());
        if (start.empty() || !as_text(std::span(image_magic)).starts_with(start))
            refuse(BadCheckpoint::Reason::foreign, "these bytes are no tinprov index");
        Header header;
        std::memcpy(&header, take<std::byte>(sizeof header).data(), sizeof header);
        if (header.version > image_version)
            refuse(BadCheckpoint::Reason::newer, "a later release of tinprov wrote the index");
        verify(header.version == image_version && header.checksum == header.right_checksum());
        if (header.kind == wanted) return header;
        const std::string kind(header.kind.begin(), std::ranges::find(header.kind, '\0'));
        verify(std::ranges::all_of(kind, [](char c) { return c >= ' ' && c <= '~'; }));
        throw BadCheckpoint(BadCheckpoint::Reason::mismatch, "the bytes hold " + kind + ", not " + wanted.data());
    }

private:
    std::span<const std::byte> bytes_; // Those that are left.
};

/// It reads only the header.
template <class Tables>
[[nodiscard]] Tables view_image(std::span<const std::byte> bytes) {
    ImageReader reader(bytes);
    const Header header = reader.take_header(kind_of_image<Tables>());
    verify(header.widths.suit<typename Tables::quantity_type>());

    Tables tables;
    tables.rows = {reader.take_column<std::byte>(std::uint64_t{header.rows} * header.widths.row()), header.widths};
    std::size_t number = 0;
    for_each_column(tables,
                    [&]<class T>(Column<T>& column) { column = reader.take_column<T>(header.counts.at(number++)); });
    verify(tables.vertices() <= id_limit &&
           std::max(tables.arrivals.positions.size(), tables.departures.positions.size()) <= tables.rows.size());
    return tables;
}

} // namespace tinprov::detail::indexing
