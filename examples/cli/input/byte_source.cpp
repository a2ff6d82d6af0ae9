#include "input/byte_source.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <system_error>

namespace cli {

ByteSource::ByteSource(const std::string& path)
    : name_(path == "-" ? "standard input" : printable(path)),
      file_(path == "-" ? stdin : std::fopen(path.c_str(), "rb"),
            [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); }) {
    if (!file_) fail();
}

std::size_t ByteSource::read(std::span<char> buffer) {
    const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file_.get());
    if (std::ferror(file_.get()) != 0) fail();
    return count;
}

void ByteSource::fail() const {
    throw InputError(fmt::format("cannot read {}: {}", name_, std::generic_category().message(errno)));
}

} // namespace cli
