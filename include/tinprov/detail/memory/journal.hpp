#pragma once

#include <tinprov/detail/memory/table.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

namespace tinprov::detail {

/// A type whose bytes are whole words, and all of its value.
template <class T>
concept Packable = std::endian::native == std::endian::little && sizeof(T) % sizeof(std::uint32_t) == 0 &&
                   (std::has_unique_object_representations_v<T> || std::same_as<T, double>);

/// An array that is only added to, and is small where neighbours are alike, as times and serial numbers are.
///
/// An element is one or more words, its *fields*. In each full block of elements, a field is kept as the excess over
/// its least value there, in the bytes that the largest excess needs: none if all are equal. Reading is O(1).
template <Packable T>
class PackedJournal {
    using Word = std::conditional_t<alignof(T) < sizeof(std::uint64_t), std::uint32_t, std::uint64_t>;
    static constexpr std::size_t word_bytes = sizeof(Word);
    static constexpr std::size_t fields = sizeof(T) / word_bytes;
    static constexpr std::size_t block = 64;
    using Fields = std::array<Word, fields>;

public:
    /// One field of one block. Its excesses end where the next frame's start.
    struct Frame {
        std::uint64_t least;
        std::uint64_t start;
    };

    /// A journal to which nothing more is added. A last frame only says where the excesses end.
    struct Closed {
        Table<Frame> frames;
        Table<std::byte> excesses;
        std::size_t excess_bytes = 0; ///< As many as are ever read.
    };

    [[nodiscard]] std::size_t size() const { return size_; }

    [[nodiscard]] T operator[](std::size_t i) const {
        if (i / block == size_ / block) return std::bit_cast<T>(recent_.at(i % block));
        return unpack(
            i, [&](std::size_t frame) { return frame < frames_.size() ? frames_[frame] : Frame{0, end_}; },
            [&](std::size_t start, std::size_t /*count*/) { return excesses_.data() + start; });
    }

    /// Element `i` of any packed blocks. It reads whole words, so that a compiler can drop a call whose result is not
    /// used.
    [[nodiscard]] static T unpack(std::size_t i, std::invocable<std::size_t> auto frame_at,
                                  std::invocable<std::size_t, std::size_t> auto excesses_at) {
        Fields element{};
        for (std::size_t frame = i / block * fields; Word & word : element) {
            const auto [least, start] = frame_at(frame);
            const std::size_t width = (frame_at(++frame).start - start) / block;
            std::memcpy(&word, excesses_at(start + (i % block * width), word_bytes), word_bytes);
            word = static_cast<Word>(least) + (width >= word_bytes ? word : word & ((Word{1} << (8 * width)) - 1));
        }
        return std::bit_cast<T>(element);
    }

    [[nodiscard]] Closed close() && {
        while (size_ % block != 0) push_back((*this)[size_ - 1]);
        frames_.push_back({0, end_});
        return {std::move(frames_), std::move(excesses_), size_ == 0 ? 0 : end_ + word_bytes};
    }

    void push_back(const T& element) {
        recent_.at(size_ % block) = std::bit_cast<Fields>(element);
        if (size_ % block == block - 1) [[unlikely]]
            pack();
        ++size_;
    }

    friend std::size_t bytes_of(const PackedJournal& journal) {
        return bytes_of(journal.frames_) + bytes_of(journal.excesses_);
    }

    /// For up to a block of elements.
    friend std::size_t growth_of(const PackedJournal& journal, std::size_t count) {
        if ((journal.size_ % block) + count < block) return 0;
        return growth_of(journal.frames_, fields) + journal.shortage();
    }

private:
    /// The bytes to add before a block is packed. A long journal grows by an eighth.
    [[nodiscard]] std::size_t shortage() const {
        if (end_ + sizeof(recent_) + word_bytes <= excesses_.size()) return 0;
        return sizeof(recent_) + word_bytes + std::max(std::min(end_, huge_page), end_ / 8);
    }

    /// Each excess is written as a whole word, whose high bytes the next one overwrites.
    [[gnu::noinline]] void pack() {
        grow(excesses_, excesses_.size() + shortage());
        for (std::size_t field = 0; field < fields; ++field) {
            Word least = recent_.front().at(field);
            Word most = least;
            for (const Fields& element : recent_) {
                least = std::min(least, element.at(field));
                most = std::max(most, element.at(field));
            }
            frames_.push_back({least, end_});
            const auto width = static_cast<std::size_t>(std::bit_width(most - least) + 7) / 8;
            if (width == 0) continue;
            std::byte* const out = excesses_.data() + end_;
            for (std::size_t i = 0; i < block; ++i) {
                const Word excess = recent_.at(i).at(field) - least;
                std::memcpy(out + (i * width), &excess, sizeof excess);
            }
            end_ += block * width;
        }
    }

    std::size_t size_ = 0;
    std::array<Fields, block> recent_{}; // The block that is not yet full.
    Table<Frame> frames_;                // By block and field.
    Table<std::byte> excesses_;
    std::size_t end_ = 0; // Of the excesses.
};

template <class T>
struct JournalOf : std::type_identity<Table<T>> {};
template <Packable T>
struct JournalOf<T> : std::type_identity<PackedJournal<T>> {};

/// An array whose elements are added at the end, and never change. They are read by value.
template <class T>
using Journal = typename JournalOf<T>::type;

} // namespace tinprov::detail
