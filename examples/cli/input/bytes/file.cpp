#include "input/bytes/file.hpp"

#include "base/errors.hpp"
#include "base/stop.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace cli {
namespace {

class StoredBytes final : public Source {
public:
    explicit StoredBytes(File& file)
        : file_(&file), stream_(file.path() == "-" ? stdin : std::fopen(file.path().c_str(), "rb"),
                                [](std::FILE* stream) { return stream == stdin ? 0 : std::fclose(stream); }) {
        struct stat status{};
        if (!stream_ || fstat(fileno(stream_.get()), &status) != 0) fail();
        if (S_ISREG(status.st_mode)) size_ = static_cast<double>(status.st_size);
    }

    std::size_t read(std::span<char> room) override {
        using namespace std::chrono_literals;
        for (auto patience = 0ms; is_stop_asked() || !has_bytes(patience); patience = 200ms) {
            if (file_->on_wait()) file_->on_wait()();
            check_stop();
        }
        const ssize_t result = ::read(fileno(stream_.get()), room.data(), room.size());
        if (result < 0) fail();
        const auto count = static_cast<std::size_t>(result);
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
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
    double size_ = 0; // If known.
    std::size_t done_ = 0;
};

} // namespace

File::File(std::string path, Notes& notes, Handling handling)
    : path_(std::move(path)), name_(path_ == "-" ? "standard input" : printable(path_)), notes_(&notes),
      handling_(std::move(handling)) {}

Buffer File::open() {
    if (handling_.sums) checksum_.emplace();
    return Buffer(std::make_unique<StoredBytes>(*this));
}

void File::note_bytes(std::string_view bytes) {
    if (checksum_) checksum_->add(bytes);
    is_summed_ = bytes.empty();
    if (!bytes.empty()) ends_in_mid_line_ = bytes.back() != '\n' && bytes.back() != '\r' && bytes.back() != '\0';
}

std::string File::sha256() {
    if (!is_summed_)
        for (Buffer bytes = open(); !bytes.is_last(); bytes.refill()) bytes.take(bytes.unread().size());
    return checksum_ ? checksum_->finish() : "";
}

void File::add_guess(std::string trait, std::string_view option) {
    notes_->note(fmt::format("{}: {} (to change that, see {})", name_, trait, option));
    add_trait(std::move(trait));
}

void File::fail(std::string_view predicate) const { throw InputError(fmt::format("{} {}", name_, predicate)); }

void File::fail_at(std::size_t line, std::string_view problem) const {
    throw InputError(fmt::format("{}, line {}: {}", name_, line, problem));
}

} // namespace cli
