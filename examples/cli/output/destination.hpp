#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace cli {

/// Where an answer or a state goes: standard output, or a file that is replaced only when the new one is whole.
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
    [[nodiscard]] bool is_draft() const { return is_draft_; }

    void write(std::string_view text);

    /// Puts the file in its place, and on the disk. After `publish`, more can be written to it.
    void publish();
    void commit();

private:
    void open_draft();
    void check(bool succeeded) const;
    [[noreturn]] void fail() const;

    std::string name_ = "the answer";
    std::filesystem::path target_;
    bool is_draft_ = false;
    std::string draft_; // Its name beside the target, if it has one yet.
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

} // namespace cli
