#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace cli {

/// Where the answer goes: standard output, or a file that is replaced only when the answer is whole.
///
/// Its members throw `InputError`, or `ClosedPipe` if nobody reads any more.
class Destination {
public:
    /// `path` is empty or "-" for standard output. One that is no regular file, such as a pipe, is written directly.
    explicit Destination(const std::string& path);
    Destination(const Destination&) = delete;
    Destination(Destination&&) = delete;
    Destination& operator=(const Destination&) = delete;
    Destination& operator=(Destination&&) = delete;
    ~Destination();

    /// Whether what is written stays unseen until `commit`.
    [[nodiscard]] bool is_draft() const { return !draft_.empty(); }

    void write(std::string_view text);
    void commit();

private:
    void open_draft();
    void check(bool succeeded) const;
    [[noreturn]] void fail() const;

    std::string name_ = "the answer";
    std::filesystem::path target_;
    std::string draft_; // A file beside the target.
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

} // namespace cli
