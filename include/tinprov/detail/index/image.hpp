// An index as bytes that can be used where they lie. docs/index.md has the format.
#pragma once

#include <tinprov/bad_checkpoint.hpp>
#include <tinprov/detail/checkpoint/crc.hpp>
#include <tinprov/detail/checkpoint/kinds.hpp>
#include <tinprov/detail/clock.hpp>
#include <tinprov/detail/index/column.hpp>
#include <tinprov/detail/index/row_lists.hpp>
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
    std::array<std::uint64_t, 9> counts{}; ///< Of each column's items.
    std::uint32_t blocks = 0;
    std::uint32_t checksum_of_blocks = 0; ///< Of the table of their checksums.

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

template <class Tables>
void write_image(std::ostream& stream, const Tables& tables) {
    const auto for_each_block = []<class T>(const Column<T>& column, auto visit) {
        for (std::size_t i = 0; i < Column<T>::blocks_for(column.size()); ++i) visit(column.bytes_of_block(i));
    };
    Header header{.kind = kind_of_image<Tables>()};
    std::vector<std::uint32_t> checksums;
    std::size_t number = 0;
    for_each_column(tables, [&](const auto& column) {
        header.counts.at(number++) = column.size();
        for_each_block(column, [&](std::string_view bytes) { checksums.push_back(crc32(bytes, 0)); });
    });
    header.blocks = static_cast<std::uint32_t>(checksums.size());
    header.checksum_of_blocks = crc32(as_text(std::span(checksums)), 0);
    header.checksum = header.right_checksum();

    std::size_t written = 0;
    const auto put = [&](std::string_view bytes) {
        stream.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        written += bytes.size();
    };
    put(as_text(std::span(&header, 1)));
    put(as_text(std::span(checksums)));
    for_each_column(tables, [&](const auto& column) {
        put(std::string(padding_after(written), '\0'));
        for_each_block(column, put);
    });
    if (!stream.flush()) throw std::ios_base::failure("the index could not be written");
}

/// Hands out the parts of an image in turn.
class ImageReader {
public:
    explicit ImageReader(std::span<const std::byte> bytes) : bytes_(bytes) {}

    template <class T>
    [[nodiscard]] std::span<const T> take(std::uint64_t count) {
        expect(std::bit_cast<std::uintptr_t>(bytes_.data()) % alignof(T) == 0,
               "Index::view: the bytes are not aligned for its numbers");
        const std::size_t first = taken_ + padding_after(taken_);
        if (first > bytes_.size() || count > (bytes_.size() - first) / sizeof(T))
            refuse(BadCheckpoint::Reason::cut_short, "the index is cut short");
        taken_ = first + (count * sizeof(T));
        // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): the bytes are aligned, and T is plain bytes.
        return {reinterpret_cast<const T*>(bytes_.data() + first), count};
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
    std::span<const std::byte> bytes_;
    std::size_t taken_ = 0;
};

/// It reads only the header and the checksums.
template <class Tables>
[[nodiscard]] Tables view_image(std::span<const std::byte> bytes) {
    ImageReader reader(bytes);
    const Header header = reader.take_header(kind_of_image<Tables>());
    std::span checksums = reader.take<std::uint32_t>(header.blocks);
    verify(crc32(as_text(checksums), 0) == header.checksum_of_blocks);

    Tables tables;
    std::size_t number = 0;
    for_each_column(tables, [&]<class T>(Column<T>& column) {
        const std::span items = reader.take<T>(header.counts.at(number++));
        const std::size_t blocks = Column<T>::blocks_for(items.size());
        verify(blocks <= checksums.size());
        column = Column<T>(items, checksums.first(blocks));
        checksums = checksums.subspan(blocks);
    });
    verify(tables.rows.size() <= std::numeric_limits<Position>::max() && tables.vertices() <= id_limit &&
           std::max(tables.arrivals.positions.size(), tables.departures.positions.size()) <= tables.rows.size());
    return tables;
}

} // namespace tinprov::detail::indexing
