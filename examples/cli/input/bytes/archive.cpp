#include "input/bytes/archive.hpp"

#include "base/text.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <new>
#include <utility>

namespace cli {

Archive::Archive(const File& file) : file_(&file), reader_(archive_read_new(), archive_read_free) {
    if (!reader_) throw std::bad_alloc();
}

Archive::Archive(Buffer bytes, const File& file, Kind kind) : Archive(file) {
    bytes_ = std::move(bytes);
    if (kind == Kind::members) {
        for (const auto support : {archive_read_support_format_tar, archive_read_support_format_zip_streamable})
            support(reader_.get());
    } else {
        for (const auto support :
             {archive_read_support_filter_bzip2, archive_read_support_filter_xz, archive_read_support_filter_zstd,
              archive_read_support_format_raw, archive_read_support_format_empty})
            support(reader_.get());
    }
    const auto read_more = [](archive* /*reader*/, void* self, const void** start) -> la_ssize_t {
        return static_cast<Archive*>(self)->lend(start);
    };
    check(archive_read_open(reader_.get(), this, nullptr, read_more, nullptr) == ARCHIVE_OK);
}

Archive::Archive(std::string_view bytes, const File& file) : Archive(file) {
    archive_read_support_format_zip_seekable(reader_.get());
    check(archive_read_open_memory(reader_.get(), bytes.data(), bytes.size()) == ARCHIVE_OK);
}

std::optional<std::string> Archive::next() {
    for (archive_entry* entry = nullptr;;) {
        const int status = archive_read_next_header(reader_.get(), &entry);
        check(status >= ARCHIVE_WARN); // A warning is about a name's encoding or the like.
        if (status == ARCHIVE_EOF) return std::nullopt;
        if (archive_entry_filetype(entry) != AE_IFREG) continue;
        const char* const name = archive_entry_pathname(entry);
        return name == nullptr ? "?" : name;
    }
}

std::size_t Archive::read(std::span<char> room) {
    const la_ssize_t count = archive_read_data(reader_.get(), room.data(), room.size());
    check(count >= 0);
    return static_cast<std::size_t>(count);
}

std::string Archive::compression() const { return archive_filter_name(reader_.get(), 0); }

bool Archive::drain() {
    const bool has_unused = std::cmp_less(archive_filter_bytes(reader_.get(), -1), lent_);
    return (bytes_ && bytes_->drain() > 0) || has_unused;
}

std::ptrdiff_t Archive::lend(const void** start) noexcept {
    try {
        if (!bytes_ || (bytes_->unread().empty() && !bytes_->refill())) return 0;
        const std::string_view piece = bytes_->unread();
        bytes_->take(piece.size());
        lent_ += piece.size();
        *start = piece.data();
        return std::ssize(piece);
    } catch (...) {
        failure_ = std::current_exception();
        return ARCHIVE_FATAL;
    }
}

void Archive::check(bool succeeded) const {
    if (failure_) std::rethrow_exception(failure_);
    if (succeeded) return;
    const char* const reason = archive_error_string(reader_.get());
    file_->fail(fmt::format("is cut short or damaged, or else cannot be unpacked: {}",
                            printable(trimmed(reason == nullptr ? "it ends too soon" : reason))));
}

} // namespace cli
