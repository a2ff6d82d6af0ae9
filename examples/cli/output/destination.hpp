#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// Where an answer or a state goes: standard output, or a file that is replaced only when the new one is whole.
///
/// Its members throw `InputError`, or `ClosedPipe` if nobody reads any more.
class Destination {
public:
    enum class Mode : bool { replace, append };

    /// `path` is empty or "-" for standard output. One that is no regular file, such as a pipe, is written directly,
    /// and so is one that the program was started with, such as /dev/stderr.
    explicit Destination(const std::string& path, Mode mode = Mode::replace);
    Destination(const Destination&) = delete;
    Destination(Destination&&) = delete;
    Destination& operator=(const Destination&) = delete;
    Destination& operator=(Destination&&) = delete;
    ~Destination();

    /// Whether what is written stays unseen until `commit`.
    [[nodiscard]] bool is_draft() const { return is_draft_; }

    [[nodiscard]] const std::string& name() const { return name_; }

    /// The first line of the file that it appends to. Nothing if it does not append, or the file is empty.
    [[nodiscard]] const std::optional<std::string>& first_line() const { return first_line_; }

    void write(std::string_view text);

    /// Puts the file in its place, and on the disk. More can be written to it.
    void commit();

    /// As `commit`, but it does not wait for the disk once the file is in its place.
    void publish() {
        if (is_draft_) commit();
    }

private:
    void open_draft();
    void open_at_end();
    void check(bool succeeded) const;
    [[noreturn]] void fail() const;

    std::string name_ = "the answer";
    std::filesystem::path target_;
    std::optional<std::string> first_line_;
    bool lacks_line_end_ = false;
    bool is_draft_ = false;
    std::string draft_; // Its name beside the target, if it has one yet.
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

} // namespace cli
