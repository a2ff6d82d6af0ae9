#pragma once

#include "support/catch.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace test {

using Members = std::vector<std::pair<std::string, std::string>>;

/// The bytes of an archive in one of libarchive's formats, such as "zip", "ustar" or "raw", under one of its filters.
inline std::string packed(const Members& members, const char* format, const char* filter = nullptr) {
    const std::unique_ptr<archive, int (*)(archive*)> writer(archive_write_new(), archive_write_free);
    REQUIRE(archive_write_set_format_by_name(writer.get(), format) == ARCHIVE_OK);
    if (filter != nullptr) REQUIRE(archive_write_add_filter_by_name(writer.get(), filter) == ARCHIVE_OK);
    archive_write_set_bytes_in_last_block(writer.get(), 1);
    std::string bytes(std::size_t{1} << 22U, '\0');
    std::size_t size = 0;
    REQUIRE(archive_write_open_memory(writer.get(), bytes.data(), bytes.size(), &size) == ARCHIVE_OK);
    for (const auto& [name, text] : members) {
        const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(), archive_entry_free);
        archive_entry_set_pathname(entry.get(), name.c_str());
        archive_entry_set_filetype(entry.get(), AE_IFREG);
        archive_entry_set_size(entry.get(), std::ssize(text));
        REQUIRE(archive_write_header(writer.get(), entry.get()) == ARCHIVE_OK);
        REQUIRE(archive_write_data(writer.get(), text.data(), text.size()) == std::ssize(text));
    }
    REQUIRE(archive_write_close(writer.get()) == ARCHIVE_OK);
    return bytes.substr(0, size);
}

} // namespace test
