#include "output/spool.hpp"

#include "base/errors.hpp"

#include <cerrno>
#include <system_error>

namespace cli {
namespace {

[[noreturn]] void fail_to_hold() {
    throw InputError("cannot write the answer to a temporary file: " + std::generic_category().message(errno));
}

} // namespace

void Spool::end_line() {
    text_ += '\n';
    if (text_.size() >= (holds_ ? most_in_memory : std::size_t{BUFSIZ})) flush();
}

void Spool::release() {
    holds_ = false;
    if (!held_) return;
    std::string block(most_in_memory, ' ');
    if (std::fseek(held_.get(), 0, SEEK_SET) != 0) fail_to_hold();
    while (std::feof(held_.get()) == 0) {
        const std::size_t size = std::fread(block.data(), 1, block.size(), held_.get());
        if (std::ferror(held_.get()) != 0) fail_to_hold();
        destination_->write({block.data(), size});
    }
    held_.reset();
}

void Spool::flush() {
    if (holds_ && !held_) held_ = {std::tmpfile(), [](std::FILE* file) { return std::fclose(file); }};
    if (!holds_)
        destination_->write(text_);
    else if (!held_ || std::fwrite(text_.data(), 1, text_.size(), held_.get()) != text_.size())
        fail_to_hold();
    text_.clear();
}

} // namespace cli
