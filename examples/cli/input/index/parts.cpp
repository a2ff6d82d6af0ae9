#include "input/index/parts.hpp"

#include "base/errors.hpp"
#include "base/sink_stream.hpp"
#include "base/text.hpp"
#include "input/index/signature.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <utility>

namespace cli {
namespace {

constexpr std::uint32_t index_version = 1;
constexpr std::size_t part_alignment = 64;

/// The end of the file. The checksums and then the catalogue lie just before it.
struct Trailer {
    std::uint64_t checked_size = 0; ///< The bytes from the start that have those checksums.
    std::uint64_t checksums = 0;    ///< Where they start.
    std::uint64_t size = 0;         ///< Of the file.
    std::uint64_t checksum = 0;     ///< Of the three above.

    [[nodiscard]] std::uint32_t right_checksum() const {
        return CheckedBytes::checksum(std::as_bytes(std::span(this, 1)).first(offsetof(Trailer, checksum)));
    }
};

std::string_view as_chars(std::span<const std::byte> bytes) {
    return {std::bit_cast<const char*>(bytes.data()), bytes.size()};
}

template <class T>
T value_in(std::span<const std::byte> bytes) {
    T value{};
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
}

} // namespace

PartWriter::PartWriter(Sink sink) : sink_(std::move(sink)) {
    write(std::as_bytes(std::span(index_signature)));
    write(std::as_bytes(std::span(&index_version, 1)));
}

void PartWriter::write(std::span<const std::byte> bytes) {
    constexpr std::size_t at_once = 64 * CheckedBytes::block; // It is still in the cache when it is written.
    while (!bytes.empty()) {
        const std::span piece = bytes.first(std::min(bytes.size(), at_once));
        for (std::size_t done = 0; done < piece.size() && !checked_size_;) {
            const std::size_t filled = (size_ + done) % CheckedBytes::block;
            const std::span in_block = piece.subspan(done, std::min(piece.size() - done, CheckedBytes::block - filled));
            if (filled == 0) checksums_.push_back(0);
            checksums_.back() = CheckedBytes::checksum(in_block, checksums_.back());
            done += in_block.size();
        }
        sink_(as_chars(piece));
        size_ += piece.size();
        bytes = bytes.subspan(piece.size());
    }
}

void PartWriter::align() {
    constexpr std::array<std::byte, part_alignment> zeros{};
    write(std::span(zeros).first(-size_ % part_alignment));
}

RowRange PartWriter::add_column(std::span<const std::byte> bytes) {
    align();
    write(bytes);
    return {size_ - bytes.size(), size_};
}

RowRange PartWriter::add_image(const std::function<void(std::ostream&)>& write_image) {
    align();
    checked_size_ = checked_size_.value_or(size_);
    const std::size_t first = size_;
    stream_to([this](std::string_view bytes) { write(std::as_bytes(std::span(bytes))); }, write_image);
    return {first, size_};
}

std::size_t PartWriter::finish() {
    align();
    Trailer trailer{.checked_size = checked_size_.value_or(size_), .checksums = size_};
    checked_size_ = trailer.checked_size;
    write(std::as_bytes(std::span(checksums_)));
    write(std::as_bytes(std::span(catalogue_.view())));
    trailer.size = size_ + sizeof trailer;
    trailer.checksum = trailer.right_checksum();
    write(std::as_bytes(std::span(&trailer, 1)));
    return size_;
}

bool PartFile::is_at(const std::string& path) {
    if (std::error_code ignored; path == "-" || !std::filesystem::is_regular_file(path, ignored)) return false;
    std::string start(index_signature.size(), '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    return start == index_signature;
}

PartFile::PartFile(const std::string& path) : name_(printable(path)) {
    map(path);
    read_layout();
}

void PartFile::map(const std::string& path) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
    struct stat status{};
    const bool is_open = file && fstat(fileno(file.get()), &status) == 0;
    const auto size = static_cast<std::size_t>(status.st_size);
    void* const start =
        is_open ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_NORESERVE, fileno(file.get()), 0)
                : MAP_FAILED;
    if (start == MAP_FAILED)
        throw InputError(fmt::format("cannot read {}: {}", name_, std::generic_category().message(errno)));
    mapping_ = {start, [size](void* mapped) { munmap(mapped, size); }};
    bytes_ = {static_cast<std::byte*>(start), size};
}

/// The version comes first, since a later one may end otherwise.
void PartFile::read_layout() {
    const std::size_t head_size = index_signature.size() + sizeof index_version;
    if (value_in<std::uint32_t>(bytes({index_signature.size(), head_size})) > index_version) fail_as_newer();
    const std::size_t end = bytes_.size() - std::min(bytes_.size(), sizeof(Trailer));
    const auto trailer = value_in<Trailer>(bytes({end, end + sizeof(Trailer)}));
    if (trailer.checksum != trailer.right_checksum() || trailer.size != bytes_.size() ||
        trailer.checked_size < head_size || trailer.checksums < trailer.checked_size || trailer.checksums > end ||
        trailer.checksums % part_alignment != 0)
        fail_as_damaged();

    checked_size_ = trailer.checked_size;
    const std::size_t blocks = CheckedBytes::blocks_for(checked_size_);
    catalogue_ = bytes({trailer.checksums + (blocks * sizeof(std::uint32_t)), end});
    const std::span checksums(std::bit_cast<const std::uint32_t*>(bytes_.data() + trailer.checksums), blocks);
    checked_ = std::make_unique<const CheckedBytes>(bytes_.first(checked_size_), checksums, complaint());
    checked_->check(bytes_.first(head_size));
}

std::span<std::byte> PartFile::bytes(RowRange range) const {
    if (range.first > range.end || range.end > bytes_.size()) fail_as_damaged();
    return bytes_.subspan(range.first, range.end - range.first);
}

std::string PartFile::complaint() const {
    return fmt::format("{} is an index that is damaged or cut short; make it again with tinprov index", name_);
}

void PartFile::fail_as_damaged() const { throw InputError(complaint()); }

void PartFile::fail_as_newer() const {
    throw InputError(fmt::format("{} is an index from a newer release of tinprov, or a damaged one", name_));
}

PartReader::PartReader(const PartFile& file) : file_(&file), catalogue_(std::string(as_chars(file.catalogue_))) {}

std::span<std::byte> PartReader::next_column() {
    const auto range = tinprov::load<RowRange>(catalogue_);
    verify_loaded(range.first % part_alignment == 0 && range.end <= file_->checked_size_);
    return file_->bytes(range);
}

} // namespace cli
