#include "input/bytes/file.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace cli {
namespace {

class StoredBytes final : public Source {
public:
    explicit StoredBytes(const File& file)
        : file_(&file), stream_(file.path() == "-" ? stdin : std::fopen(file.path().c_str(), "rb"),
                                [](std::FILE* stream) { return stream == stdin ? 0 : std::fclose(stream); }) {
        struct stat status{};
        if (!stream_ || fstat(fileno(stream_.get()), &status) != 0) fail();
        if (S_ISREG(status.st_mode)) size_ = static_cast<double>(status.st_size);
    }

    std::size_t read(std::span<char> room) override {
        const std::size_t count = std::fread(room.data(), 1, room.size(), stream_.get());
        if (std::ferror(stream_.get()) != 0) fail();
        done_ += count;
        file_->notes().show_progress(fmt::format("reading {:>10}", bytes_text(done_)),
                                     size_ > 0 ? std::optional(static_cast<double>(done_) / size_) : std::nullopt);
        return count;
    }

private:
    [[noreturn]] void fail() const {
        throw InputError(fmt::format("cannot read {}: {}", file_->name(), std::generic_category().message(errno)));
    }

    const File* file_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
    double size_ = 0; // If known.
    std::size_t done_ = 0;
};

} // namespace

File::File(std::string path, Notes& notes)
    : path_(std::move(path)), name_(path_ == "-" ? "standard input" : printable(path_)), notes_(&notes) {}

Buffer File::open() const { return Buffer(std::make_unique<StoredBytes>(*this)); }

void File::add_guess(std::string trait, std::string_view option) {
    notes_->note(fmt::format("{}: {} (to change that, see {})", name_, trait, option));
    add_trait(std::move(trait));
}

void File::fail(std::string_view predicate) const { throw InputError(fmt::format("{} {}", name_, predicate)); }

void File::fail_at(std::size_t line, std::string_view problem) const {
    throw InputError(fmt::format("{}, line {}: {}", name_, line, problem));
}

} // namespace cli
