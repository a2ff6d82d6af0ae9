// The frame of a checkpoint: a signature, a version, and blocks that each end with the checksum of all so far.
#pragma once

#include <tinprov/bad_checkpoint.hpp>
#include <tinprov/detail/checkpoint/crc.hpp>

#include <cstddef>
#include <cstdint>
#include <ios>
#include <istream>
#include <ostream>
#include <string>
#include <string_view>

namespace tinprov::detail {

inline constexpr std::string_view signature = "\x89tinprov";
inline constexpr std::uint32_t format_version = 2;
inline constexpr std::size_t block_bytes = std::size_t{1} << 16U;

class BlockWriter {
public:
    explicit BlockWriter(std::ostream& stream) : stream_(&stream) {
        write(signature);
        write_word(format_version);
    }

    void put(std::uint8_t byte) {
        if (size_ == block_bytes) [[unlikely]]
            end_block();
        block_[size_++] = static_cast<char>(byte);
    }

    /// An empty block is the last.
    void finish() {
        if (size_ > 0) end_block();
        end_block();
        stream_->flush();
        check();
    }

private:
    void check() const {
        if (!*stream_) throw std::ios_base::failure("the checkpoint cannot be written");
    }

    void write(std::string_view bytes) {
        crc_ = crc32(bytes, crc_);
        stream_->write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        check();
    }

    void write_word(std::uint32_t word) {
        std::string bytes(sizeof word, '\0');
        for (std::size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(word >> (8 * i));
        write(bytes);
    }

    [[gnu::noinline]] void end_block() {
        write_word(static_cast<std::uint32_t>(size_));
        write({block_.data(), size_});
        const std::uint32_t crc = crc_;
        write_word(crc);
        crc_ = crc; // Taking in its own value would leave a constant, and so forget the blocks before.
        size_ = 0;
    }

    std::ostream* stream_;
    std::string block_ = std::string(block_bytes, '\0');
    std::size_t size_ = 0;
    std::uint32_t crc_ = 0;
};

/// It returns a byte only once its block has passed the checksum, and reads nothing past the checkpoint's end.
class BlockReader {
    using Reason = BadCheckpoint::Reason;

public:
    explicit BlockReader(std::istream& stream) : stream_(&stream) {
        const std::string start = read_up_to(signature.size());
        if (!signature.starts_with(start)) refuse(Reason::foreign, "it is not a tinprov checkpoint");
        crc_ = crc32(start, 0);
        version_ = read_word();
        if (version_ > format_version)
            throw BadCheckpoint(Reason::newer, "the checkpoint has format version " + std::to_string(version_) +
                                                   ", and this release knows none past " +
                                                   std::to_string(format_version));
        verify(version_ > 0);
    }

    [[nodiscard]] std::uint32_t version() const { return version_; }

    [[nodiscard]] std::uint8_t get() {
        if (next_ == block_.size()) [[unlikely]]
            verify(begin_block());
        return static_cast<std::uint8_t>(block_[next_++]);
    }

    void finish() { verify(next_ == block_.size() && !begin_block()); }

private:
    std::string read_up_to(std::size_t count) {
        std::string bytes(count, '\0');
        try {
            stream_->read(bytes.data(), static_cast<std::streamsize>(count));
        } catch (const std::ios_base::failure&) {
            if (stream_->bad()) throw; // Otherwise it has merely ended, and is set to throw at that.
        }
        bytes.resize(static_cast<std::size_t>(stream_->gcount()));
        return bytes;
    }

    std::string read(std::size_t count) {
        std::string bytes = read_up_to(count);
        if (bytes.size() < count) refuse(Reason::cut_short, "the checkpoint is cut short");
        crc_ = crc32(bytes, crc_);
        return bytes;
    }

    std::uint32_t read_word() {
        std::uint32_t word = 0;
        for (unsigned shift = 0; const char byte : read(sizeof word)) {
            word |= std::uint32_t{static_cast<unsigned char>(byte)} << shift;
            shift += 8;
        }
        return word;
    }

    /// Reads and checks the next block. Returns false for the empty one that ends the checkpoint.
    [[gnu::noinline]] bool begin_block() {
        const std::uint32_t size = read_word();
        verify(size <= block_bytes);
        block_ = read(size);
        next_ = 0;
        const std::uint32_t crc = crc_;
        verify(read_word() == crc);
        crc_ = crc;
        return size > 0;
    }

    std::istream* stream_;
    std::string block_;
    std::size_t next_ = 0;
    std::uint32_t version_ = 0;
    std::uint32_t crc_ = 0;
};

} // namespace tinprov::detail
