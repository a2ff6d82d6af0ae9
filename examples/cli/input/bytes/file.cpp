#include "input/bytes/file.hpp"

#include "base/errors.hpp"
#include "base/read_ahead.hpp"
#include "base/stop.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

namespace cli {
namespace {

class StoredBytes final : public Source {
public:
    StoredBytes(File& file, std::optional<Checksum> checksum, std::size_t threads)
        : file_(&file), checksum_(std::move(checksum)),
          stream_(file.path() == "-" ? stdin : std::fopen(file.path().c_str(), "rb"),
                  [](std::FILE* stream) { return stream == stdin ? 0 : std::fclose(stream); }) {
        struct stat status{};
        if (!stream_ || fstat(fileno(stream_.get()), &status) != 0) fail();
        if (S_ISREG(status.st_mode)) size_ = static_cast<double>(status.st_size);
        if (threads > 1 && size_ > 2 * ReadAhead::at_once)
            ahead_.emplace([this](std::span<char> room) { return read_now(room); });
    }

    std::size_t read(std::span<char> room) override {
        using namespace std::chrono_literals;
        for (auto patience = 0ms; is_stop_asked() || !has_bytes(patience); patience = 200ms) {
            if (file_->on_wait()) file_->on_wait()();
            check_stop();
        }
        const std::size_t count = ahead_ ? ahead_->read(room) : read_now(room);
        if (count == 0 && has_shrunk()) file_->fail("was cut short while it was being read");
        file_->note_bytes({room.data(), count});
        done_ += count;
        file_->notes().show_progress(fmt::format("reading {:>10}", bytes_text(done_)),
                                     size_ > 0 ? std::optional(static_cast<double>(done_) / size_) : std::nullopt);
        return count;
    }

    /// At a stop, what has been read goes on its way first, since a pipe will not give it again.
    [[nodiscard]] bool is_ready(std::chrono::milliseconds patience) const override {
        return !file_->on_wait() || (!is_stop_asked() && has_bytes(patience));
    }

private:
    [[nodiscard]] std::size_t read_now(std::span<char> room) {
        const ssize_t count = ::read(fileno(stream_.get()), room.data(), room.size());
        if (count < 0) fail();
        if (checksum_) checksum_->add({room.data(), room.data() + count});
        return static_cast<std::size_t>(count);
    }

    /// Whether a regular file is now shorter than it was when opened, or than what has been read of it.
    [[nodiscard]] bool has_shrunk() const {
        struct stat status{};
        return size_ > 0 && fstat(fileno(stream_.get()), &status) == 0 &&
               static_cast<double>(status.st_size) < std::max(size_, static_cast<double>(done_));
    }

    /// Or has ended.
    [[nodiscard]] bool has_bytes(std::chrono::milliseconds patience) const {
        pollfd watched{fileno(stream_.get()), POLLIN, 0};
        return size_ > 0 || poll(&watched, 1, static_cast<int>(patience.count())) > 0;
    }

    [[noreturn]] void fail() const {
        throw InputError(fmt::format("cannot read {}: {}", file_->name(), std::generic_category().message(errno)));
    }

    File* file_;
    std::optional<Checksum> checksum_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
    double size_ = 0; // If known.
    std::size_t done_ = 0;
    std::optional<ReadAhead> ahead_; // Last, so that it ends before the stream does.
};

class MemberBytes final : public Source {
public:
    MemberBytes(File& file, std::optional<Checksum> checksum, std::function<std::size_t(std::span<char>)> read)
        : file_(&file), checksum_(std::move(checksum)), read_(std::move(read)) {}

    std::size_t read(std::span<char> room) override {
        const std::size_t count = read_(room);
        if (checksum_) checksum_->add({room.data(), count});
        file_->note_bytes({room.data(), count});
        return count;
    }

    [[nodiscard]] bool is_ready(std::chrono::milliseconds /*patience*/) const override { return true; }

private:
    File* file_;
    std::optional<Checksum> checksum_;
    std::function<std::size_t(std::span<char>)> read_;
};

} // namespace

std::string stored_path(const std::string& path) {
    std::error_code ignored;
    for (std::size_t end = path.find('/'); end != std::string::npos; end = path.find('/', end + 1))
        if (std::filesystem::is_regular_file(path.substr(0, end), ignored)) return path.substr(0, end);
    return path;
}

File::File(const std::string& path, Notes& notes, Handling handling)
    : path_(stored_path(path)), part_(path.substr(std::min(path.size(), path_.size() + 1))),
      name_(path_ == "-" ? "standard input" : printable(path_)), notes_(&notes), handling_(std::move(handling)) {}

File::File(const File& archive, std::string_view name, std::string part,
           std::function<std::size_t(std::span<char>)> read)
    : path_(archive.path_), part_(std::move(part)), name_(archive.name_ + '/' + printable(name)),
      notes_(archive.notes_), handling_(archive.handling_), read_member_(std::move(read)), is_packed_(true),
      traits_(archive.traits_) {}

bool File::is_on_disk() const {
    std::error_code ignored;
    return !read_member_ && path_ != "-" && std::filesystem::is_regular_file(path_, ignored);
}

Buffer File::open() {
    if (handling_.sums) checksum_.emplace();
    if (read_member_) return Buffer(std::make_unique<MemberBytes>(*this, checksum_, read_member_));
    return Buffer(std::make_unique<StoredBytes>(*this, checksum_, handling_.threads));
}

void File::note_bytes(std::string_view bytes) {
    is_summed_ = bytes.empty();
    if (!bytes.empty()) ends_in_mid_line_ = bytes.back() != '\n' && bytes.back() != '\r' && bytes.back() != '\0';
}

std::string File::sha256() {
    if (!is_summed_) open().drain();
    return checksum_ ? checksum_->finish() : "";
}

std::string File::gather(Buffer bytes) {
    std::string all;
    for (; !bytes.unread().empty() || bytes.refill(); bytes.take(bytes.unread().size())) {
        hold(2 * bytes.unread().size()); // A string that grows is copied.
        all += bytes.unread();
    }
    return all;
}

void File::hold(std::size_t bytes) {
    held_bytes_ += bytes;
    if (handling_.spare_bytes && held_bytes_ > handling_.spare_bytes()) throw OutOfRoom();
}

void File::add_packing(std::string trait) {
    is_packed_ = true;
    add_trait(std::move(trait));
}

std::string File::place(std::size_t line) const {
    return line == 0 ? "schema" : fmt::format("{} {}", has_lines_ ? "line" : "row", line);
}

void File::add_guess(std::string trait, std::string_view option) {
    notes_->note(fmt::format("{}: {} (to change that, see {})", name_, trait, option));
    add_trait(std::move(trait));
}

void File::fail(std::string_view predicate) const { throw InputError(fmt::format("{} {}", name_, predicate)); }

void File::fail_at(std::size_t line, std::string_view problem) const {
    throw InputError(fmt::format("{}, {}: {}", name_, place(line), problem));
}

void File::ask_for_part(const std::vector<std::string>& tables, std::string_view more_advice) const {
    constexpr std::size_t most_listed = 20;
    if (tables.empty()) fail("holds no table");
    std::vector<std::string> listed;
    for (const std::string& table : std::span(tables).first(std::min(tables.size(), most_listed)))
        listed.push_back(quote(table));
    if (tables.size() > most_listed) listed.push_back(fmt::format("and {} more", tables.size() - most_listed));
    const bool can_name = std::filesystem::is_regular_file(path_) && path_ != "-";
    fail(fmt::format(
        "{}: {}; {}", part_.empty() ? "holds several tables" : fmt::format("has no {}, but only", quote(part_)),
        fmt::join(listed, ", "),
        can_name ? fmt::format("choose one as in {}{}", shell_word(name_ + '/' + tables.front()), more_advice)
                 : "save it as a file, and choose one as in FILE/TABLE"));
}

} // namespace cli
