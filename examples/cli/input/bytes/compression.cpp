#include "input/bytes/compression.hpp"

#include "base/text.hpp"
#include "input/bytes/archive.hpp"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>

#include <bit>
#include <new>
#include <utility>

namespace cli {
namespace {

/// libarchive reads gzip too, but never compares its checksum, and so would pass damaged rows on.
class Gzip final : public Source {
public:
    Gzip(Buffer bytes, File& file) : bytes_(std::move(bytes)), file_(&file) {
        constexpr int gzip_only = 16;
        if (inflateInit2(&stream_, MAX_WBITS + gzip_only) != Z_OK) throw std::bad_alloc();
        file.add_packing("gzip");
    }

    std::size_t read(std::span<char> room) override {
        for (;;) {
            const bool has_more = !bytes_.unread().empty() || bytes_.refill();
            if (!has_more && is_between_streams_) return 0;
            if (is_between_streams_ && bytes_.unread().front() == '\0') { // Padding, as on a tape.
                bytes_.take(1);
                continue;
            }
            if (const std::size_t count = inflate_into(room); count > 0) return count;
            if (!has_more && !is_between_streams_)
                file_->fail("is cut short: its compressed data stops before the end");
        }
    }

    [[nodiscard]] bool is_ready(std::chrono::milliseconds patience) const override { return bytes_.is_ready(patience); }

private:
    std::size_t inflate_into(std::span<char> room) {
        stream_.next_in = std::bit_cast<const Bytef*>(bytes_.unread().data());
        stream_.avail_in = static_cast<uInt>(bytes_.unread().size());
        stream_.next_out = std::bit_cast<Bytef*>(room.data());
        stream_.avail_out = static_cast<uInt>(room.size());
        const int status = inflate(&stream_, Z_NO_FLUSH);
        is_between_streams_ = status == Z_STREAM_END;
        if (!is_between_streams_ && status != Z_OK && status != Z_BUF_ERROR)
            file_->fail(
                fmt::format("cannot be decompressed: {}", stream_.msg != nullptr ? stream_.msg : zError(status)));
        if (is_between_streams_) inflateReset(&stream_);
        bytes_.take(bytes_.unread().size() - stream_.avail_in);
        return room.size() - stream_.avail_out;
    }

    Buffer bytes_;
    const File* file_;
    z_stream stream_{};
    std::unique_ptr<z_stream, int (*)(z_stream*)> ending_{&stream_, inflateEnd};
    bool is_between_streams_ = false;
};

class Decompressor final : public Source {
public:
    Decompressor(Buffer bytes, File& file)
        : file_(&file), stream_(std::move(bytes), file, Archive::Kind::compressed_stream),
          has_data_(stream_.next().has_value()) {
        file.add_packing(stream_.compression());
    }

    std::size_t read(std::span<char> room) override {
        const std::size_t count = has_data_ ? stream_.read(room) : 0;
        if (count == 0 && stream_.drain()) file_->fail("cannot be decompressed: other data follows its end");
        return count;
    }

    /// libarchive blocks until it has a whole block, so a live file is never ready: its rows so far are used first.
    [[nodiscard]] bool is_ready(std::chrono::milliseconds /*patience*/) const override { return !file_->on_wait(); }

private:
    const File* file_;
    Archive stream_;
    bool has_data_;
};

/// Plain text does not go through libarchive, which would wait for more of a pipe than a row.
bool is_compressed(std::string_view start) {
    const bool is_skippable_frame =
        start.size() > 3 && start[0] >= 'P' && start[0] <= '_' && start.substr(1).starts_with("*M\x18");
    const bool is_bzip2 = start.size() > 3 && start.starts_with("BZh") && is_digit(start[3]);
    return start.starts_with("\x28\xB5\x2F\xFD") || is_skippable_frame || start.starts_with("\3757zX") || is_bzip2;
}

} // namespace

Buffer decompressed(Buffer bytes, File& file) {
    if (bytes.unread().starts_with("\x1F\x8B")) return Buffer(std::make_unique<Gzip>(std::move(bytes), file));
    if (is_compressed(bytes.unread())) return Buffer(std::make_unique<Decompressor>(std::move(bytes), file));
    return bytes;
}

} // namespace cli
