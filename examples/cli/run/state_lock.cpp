#include "run/state_lock.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace cli {

/// The system drops a lock when its run ends in any way, so a file that a kill has left behind stops nobody.
StateLock::StateLock(const std::string& path)
    : path_(std::filesystem::weakly_canonical(std::filesystem::absolute(path))) {
    path_.replace_filename(fmt::format(".{}.lock", path_.filename().string()));
    while (!file_ || !is_still_named()) { // The run before may have removed the file meanwhile.
        file_.reset(std::fopen(path_.c_str(), "a"));
        if (!file_)
            throw InputError(
                fmt::format("cannot write {}: {}", printable(path_.string()), std::generic_category().message(errno)));
        if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
            throw InputError(fmt::format(
                "another run is saving to {}; wait for it to end, or the rows of one would be lost", printable(path)));
    }
}

StateLock::~StateLock() { unlink(path_.c_str()); }

bool StateLock::is_still_named() const {
    struct stat opened{};
    struct stat named{};
    return fstat(fileno(file_.get()), &opened) == 0 && stat(path_.c_str(), &named) == 0 &&
           opened.st_ino == named.st_ino;
}

} // namespace cli
