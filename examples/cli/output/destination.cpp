#include "output/destination.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fcntl.h>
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

/// Linux can give a file its name later, so that not even a kill leaves a draft behind. Negative elsewhere.
int open_nameless([[maybe_unused]] const fs::path& folder) {
#ifdef O_TMPFILE
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-vararg): the mode is a variadic argument.
    if (access("/proc/self/fd", X_OK) == 0) return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
#endif
    return -1;
}

/// So that a new name outlasts a power cut. Not every file system can.
void sync_folder(const fs::path& folder) {
    if (const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(folder.c_str(), "r"), close_file); file)
        fsync(fileno(file.get()));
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
    target_ = fs::absolute(link_target(path));
    check(!fs::exists(target_, ignored) || access(target_.c_str(), W_OK) == 0);
    open_draft();
}

Destination::~Destination() {
    if (draft_.empty()) return;
    open_draft_path = nullptr;
    unlink(draft_.c_str());
}

void Destination::open_draft() {
    int descriptor = open_nameless(target_.parent_path());
    if (descriptor < 0) {
        std::string path = target_.parent_path() / ".tinprov-XXXXXX";
        descriptor = mkstemp(path.data());
        if (descriptor < 0) fail();
        draft_ = std::move(path);
        open_draft_path = draft_.c_str();
        for (const int signal : {SIGINT, SIGTERM, SIGHUP})
            if (const auto before = std::signal(signal, remove_draft_and_end); before != SIG_DFL)
                std::signal(signal, before);
    }
    is_draft_ = true;
    fchmod(descriptor, permissions_for(target_)); // Some file systems have none.
    file_.reset(fdopen(descriptor, "wb"));
    check(file_ != nullptr);
}

void Destination::write(std::string_view text) {
    check(std::fwrite(text.data(), 1, text.size(), file_.get()) == text.size() && std::fflush(file_.get()) == 0);
}

void Destination::publish() {
    if (!is_draft_) return;
    const int descriptor = fileno(file_.get());
    check(fsync(descriptor) == 0);
    for (int attempt = 0; draft_.empty(); ++attempt) {
        const std::string path = target_.parent_path() / fmt::format(".tinprov-{}-{}", getpid(), attempt);
        const std::string nameless = fmt::format("/proc/self/fd/{}", descriptor);
        if (linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0) draft_ = path;
        check(!draft_.empty() || errno == EEXIST);
    }
    check(std::rename(draft_.c_str(), target_.c_str()) == 0);
    open_draft_path = nullptr;
    draft_.clear();
    is_draft_ = false;
    sync_folder(target_.parent_path());
}

void Destination::commit() {
    if (target_.empty()) return;
    is_draft_ ? publish() : check(fsync(fileno(file_.get())) == 0);
}

void Destination::check(bool succeeded) const {
    if (!succeeded) fail();
}

void Destination::fail() const {
    if (errno == EPIPE) throw ClosedPipe();
    throw InputError(fmt::format("cannot write {}: {}", name_, std::generic_category().message(errno)));
}

} // namespace cli
