#include "output/destination.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

namespace cli {
namespace {

namespace fs = std::filesystem;

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a signal handler takes no other argument.
std::atomic<const char*> open_draft_path = nullptr;

extern "C" void remove_draft_and_end(int signal) {
    if (const char* const path = open_draft_path) unlink(path);
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

int close_file(std::FILE* file) { return file == stdout ? 0 : std::fclose(file); }

/// Those of the file that is replaced, or else what a new one gets.
mode_t permissions_for(const fs::path& target) {
    if (struct stat status{}; stat(target.c_str(), &status) == 0) return status.st_mode & 0777U;
    const mode_t mask = umask(0);
    umask(mask);
    return 0666U & ~mask;
}

/// Follows links, to a file that may not exist yet.
fs::path link_target(fs::path path) {
    std::error_code ignored;
    for (int hops = 0; hops < 40 && fs::is_symlink(path, ignored); ++hops)
        path = path.parent_path() / fs::read_symlink(path);
    return path;
}

} // namespace

Destination::Destination(const std::string& path) : file_(stdout, close_file) {
    // Both become errors that a write returns.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    if (path.empty() || path == "-" || path == "/dev/stdout") return;

    name_ = printable(path);
    std::error_code ignored;
    if (const fs::file_status status = fs::status(path, ignored); fs::exists(status) && !fs::is_regular_file(status)) {
        file_.reset(std::fopen(path.c_str(), "wb"));
        check(file_ != nullptr);
        return;
    }
    target_ = link_target(path);
    check(!fs::exists(target_, ignored) || access(target_.c_str(), W_OK) == 0);
    open_draft();
}

Destination::~Destination() {
    if (is_draft()) unlink(draft_.c_str());
    open_draft_path = nullptr;
}

void Destination::open_draft() {
    std::string path = target_.parent_path() / ".tinprov-XXXXXX";
    const int descriptor = mkstemp(path.data());
    if (descriptor < 0) fail();
    draft_ = std::move(path);
    open_draft_path = draft_.c_str();
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        if (std::signal(signal, remove_draft_and_end) == SIG_IGN) std::signal(signal, SIG_IGN);
    fchmod(descriptor, permissions_for(target_)); // Some file systems have none.
    file_.reset(fdopen(descriptor, "wb"));
    check(file_ != nullptr);
}

void Destination::write(std::string_view text) {
    check(std::fwrite(text.data(), 1, text.size(), file_.get()) == text.size() && std::fflush(file_.get()) == 0);
}

void Destination::commit() {
    if (!is_draft()) return;
    check(fsync(fileno(file_.get())) == 0 && std::fclose(file_.release()) == 0);
    check(std::rename(draft_.c_str(), target_.c_str()) == 0);
    open_draft_path = nullptr;
    draft_.clear();
}

void Destination::check(bool succeeded) const {
    if (!succeeded) fail();
}

void Destination::fail() const {
    if (errno == EPIPE) throw ClosedPipe();
    throw InputError(fmt::format("cannot write {}: {}", name_, std::generic_category().message(errno)));
}

} // namespace cli
