#include "output/destination.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <tuple>
#include <utility>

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

/// Gives a draft the owner and the permissions of the file that it replaces, or else those of a new one, as far as
/// the user and the file system allow.
void give_permissions(int draft, const fs::path& target) {
    if (struct stat status{}; stat(target.c_str(), &status) == 0) {
        if (fchown(draft, status.st_uid, status.st_gid) != 0) std::ignore = fchown(draft, getuid(), status.st_gid);
        fchmod(draft, status.st_mode & 0777U);
        return;
    }
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(draft, 0666U & ~mask);
}

bool is_in_descriptors(const fs::path& path) {
    std::error_code ignored;
    return fs::equivalent(path.parent_path(), "/dev/fd", ignored);
}

/// Follows links, to a file that may not exist yet, or to an entry of /dev/fd.
fs::path link_target(fs::path path) {
    std::error_code ignored;
    for (int hops = 0; hops < 40 && !is_in_descriptors(path) && fs::is_symlink(path, ignored); ++hops)
        path = path.parent_path() / fs::read_symlink(path);
    return path;
}

/// The program's own descriptor for a file, if the path names one, or the file is where the messages go.
std::optional<int> descriptor_of(const fs::path& target) {
    const std::string name = target.filename();
    if (int number = 0;
        is_in_descriptors(target) && std::from_chars(name.data(), name.data() + name.size(), number).ec == std::errc{})
        return number;
    std::error_code ignored;
    return fs::is_regular_file(target, ignored) && fs::equivalent(target, "/dev/stderr", ignored)
               ? std::optional(STDERR_FILENO)
               : std::nullopt;
}

/// Linux can give a file its name later, so that not even a kill leaves a draft behind. Negative elsewhere.
int open_nameless([[maybe_unused]] const fs::path& folder) {
#ifdef O_TMPFILE
    // NOLINTNEXTLINE(cppcoreguidelines-pro-type-vararg): the mode is a variadic argument.
    if (access("/proc/self/fd", X_OK) == 0) return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
#endif
    return -1;
}

/// Lets the disk work while more is written, so that little is left for `fsync`.
void start_syncing([[maybe_unused]] std::FILE* file) {
#ifdef SYNC_FILE_RANGE_WRITE
    sync_file_range(fileno(file), 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

/// So that a new name outlasts a power cut. Not every file system can.
void sync_folder(const fs::path& folder) {
    if (const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(folder.c_str(), "r"), close_file); file)
        fsync(fileno(file.get()));
}

} // namespace

Destination::Destination(const std::string& path, Mode mode) : file_(stdout, close_file) {
    // With these signals ignored, a closed pipe or too large a file makes a write fail.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    if (path.empty() || path == "-" || path == "/dev/stdout") return;

    name_ = printable(path);
    std::error_code ignored;
    const fs::path target = fs::absolute(link_target(path));
    const std::optional<int> descriptor = descriptor_of(target);
    const bool exists = fs::exists(path, ignored);
    if (descriptor || (exists && !fs::is_regular_file(path, ignored))) {
        const int copy = descriptor ? dup(*descriptor) : -1;
        if (copy >= 0)
            file_.reset(fdopen(copy, "wb"));
        else
            file_.reset(descriptor ? nullptr : std::fopen(path.c_str(), "wb"));
        check(file_ != nullptr);
        return;
    }
    target_ = target;
    check(!exists || access(target_.c_str(), W_OK) == 0);
    if (mode == Mode::append && exists && fs::file_size(target_) > 0)
        open_at_end();
    else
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
    give_permissions(descriptor, target_);
    file_.reset(fdopen(descriptor, "wb"));
    check(file_ != nullptr);
}

void Destination::open_at_end() {
    file_.reset(std::fopen(target_.c_str(), "a+b"));
    check(file_ != nullptr && std::fseek(file_.get(), 0, SEEK_SET) == 0);
    std::string start(std::size_t{1} << 16U, '\0');
    start.resize(std::fread(start.data(), 1, start.size(), file_.get()));
    first_line_ = start.substr(0, start.find_first_of("\r\n"));
    check(std::ferror(file_.get()) == 0 && std::fseek(file_.get(), -1, SEEK_END) == 0);
    lacks_line_end_ = std::fgetc(file_.get()) != '\n';
    check(std::fseek(file_.get(), 0, SEEK_END) == 0);
}

void Destination::write(std::string_view text) {
    if (std::exchange(lacks_line_end_, false)) check(std::fputc('\n', file_.get()) != EOF);
    check(std::fwrite(text.data(), 1, text.size(), file_.get()) == text.size() && std::fflush(file_.get()) == 0);
    if (constexpr std::size_t much = std::size_t{1} << 20U; is_draft_ && text.size() >= much)
        start_syncing(file_.get());
}

void Destination::commit() {
    if (target_.empty()) return;
    const int descriptor = fileno(file_.get());
    check(fsync(descriptor) == 0);
    if (!is_draft_) return;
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

void Destination::check(bool succeeded) const {
    if (!succeeded) fail();
}

void Destination::fail() const {
    if (errno == EPIPE) throw ClosedPipe();
    throw InputError(fmt::format("cannot write {}: {}", name_, std::generic_category().message(errno)));
}

} // namespace cli
