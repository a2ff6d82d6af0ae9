#include "input/bytes/compression.hpp"

#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>

#include <array>
#include <bit>
#include <new>
#include <utility>

namespace cli {
namespace {

struct Step {
    std::size_t taken;
    std::size_t written;
    bool ends_stream;
    const char* damage = nullptr;
};

/// The loop that both libraries need.
class Decompressor : public Source {
public:
    Decompressor(Buffer bytes, const File& file) : bytes_(std::move(bytes)), file_(&file) {}

    std::size_t read(std::span<char> room) final {
        for (;;) {
            const bool has_more = !bytes_.unread().empty() || bytes_.refill();
            if (!has_more && is_between_streams_) return 0;
            const Step done = step(bytes_.unread(), room);
            if (done.damage != nullptr) file_->fail(fmt::format("cannot be decompressed: {}", done.damage));
            bytes_.take(done.taken);
            is_between_streams_ = done.ends_stream;
            if (done.written > 0) return done.written;
            if (!has_more && !done.ends_stream) file_->fail("is cut short: its compressed data stops before the end");
        }
    }

    [[nodiscard]] bool is_ready(std::chrono::milliseconds patience) const final { return bytes_.is_ready(patience); }

private:
    virtual Step step(std::string_view in, std::span<char> out) = 0;

    Buffer bytes_;
    const File* file_;
    bool is_between_streams_ = false;
};

class Gzip final : public Decompressor {
public:
    Gzip(Buffer bytes, const File& file) : Decompressor(std::move(bytes), file) {
        constexpr int gzip_only = 16;
        if (inflateInit2(&stream_, MAX_WBITS + gzip_only) != Z_OK) throw std::bad_alloc();
    }

private:
    Step step(std::string_view in, std::span<char> out) override {
        stream_.next_in = std::bit_cast<const Bytef*>(in.data());
        stream_.avail_in = static_cast<uInt>(in.size());
        stream_.next_out = std::bit_cast<Bytef*>(out.data());
        stream_.avail_out = static_cast<uInt>(out.size());
        const int status = inflate(&stream_, Z_NO_FLUSH);
        Step done{in.size() - stream_.avail_in, out.size() - stream_.avail_out, status == Z_STREAM_END};
        if (done.ends_stream)
            inflateReset(&stream_);
        else if (status != Z_OK && status != Z_BUF_ERROR)
            done.damage = stream_.msg != nullptr ? stream_.msg : zError(status);
        return done;
    }

    z_stream stream_{};
    std::unique_ptr<z_stream, int (*)(z_stream*)> ending_{&stream_, inflateEnd};
};

class Zstd final : public Decompressor {
public:
    Zstd(Buffer bytes, const File& file) : Decompressor(std::move(bytes), file) {
        if (!context_) throw std::bad_alloc();
    }

private:
    Step step(std::string_view in, std::span<char> out) override {
        ZSTD_inBuffer from{in.data(), in.size(), 0};
        ZSTD_outBuffer to{out.data(), out.size(), 0};
        const std::size_t status = ZSTD_decompressStream(context_.get(), &to, &from);
        return {from.pos, to.pos, status == 0, ZSTD_isError(status) != 0 ? ZSTD_getErrorName(status) : nullptr};
    }

    std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

bool has_at(std::string_view bytes, std::size_t offset, std::string_view signature) {
    return offset <= bytes.size() && bytes.substr(offset).starts_with(signature);
}

void refuse_other_containers(std::string_view bytes, const File& file) {
    using namespace std::string_view_literals;
    struct Container {
        std::size_t offset;
        std::string_view signature;
        std::string_view advice;
    };
    constexpr std::string_view tar = "is a tar archive; unpack it, or pipe it in through tar xOf, with - for the file";
    constexpr std::array containers{
        Container{0, "PK\x03\x04", "is a zip archive or a workbook; unpack it, or save it as CSV"},
        Container{0, "\xD0\xCF\x11\xE0", "is a workbook; save it as CSV"},
        Container{1, "7zXZ\0"sv, "is compressed with xz; pipe it in through xzcat, with - for the file"},
        Container{4, "1AY&SY", "is compressed with bzip2; pipe it in through bzcat, with - for the file"},
        Container{257, "ustar\0"sv, tar},
        Container{257, "ustar  \0"sv, tar}};
    for (const auto& [offset, signature, advice] : containers)
        if (has_at(bytes, offset, signature)) file.fail(advice);
}

} // namespace

Buffer decompressed(Buffer bytes, File& file) {
    const std::string_view start = bytes.unread();
    if (has_at(start, 0, "\x1F\x8B")) {
        file.add_trait("gzip");
        bytes = Buffer(std::make_unique<Gzip>(std::move(bytes), file));
    } else if (has_at(start, 0, "\x28\xB5\x2F\xFD") || has_at(start, 0, "P*M\x18")) { // Or a skippable frame.
        file.add_trait("zstd");
        bytes = Buffer(std::make_unique<Zstd>(std::move(bytes), file));
    }
    refuse_other_containers(bytes.unread(), file);
    return bytes;
}

} // namespace cli
