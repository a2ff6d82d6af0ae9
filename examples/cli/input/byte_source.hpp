#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <span>
#include <string>

namespace cli {

/// The bytes of a file, or of standard input for "-".
class ByteSource {
public:
    /// Throws `InputError`, as `read` does.
    explicit ByteSource(const std::string& path);

    /// What messages call it.
    [[nodiscard]] const std::string& name() const { return name_; }

    /// Fills as much of `buffer` as there are bytes left.
    std::size_t read(std::span<char> buffer);

private:
    [[noreturn]] void fail() const;

    std::string name_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

} // namespace cli
