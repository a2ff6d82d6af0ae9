#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace tinprov {

/// A stream that `load` refused, or the bytes of an `Index` that are not as it wrote them.
class BadCheckpoint : public std::runtime_error {
public:
    enum class Reason : std::uint8_t {
        foreign,   ///< It is no checkpoint.
        newer,     ///< A later release wrote it, in a format that this one does not know.
        cut_short, ///< It ends too soon, or cannot be read further.
        damaged,   ///< A checksum fails, or it describes no state that there could be.
        mismatch,  ///< It holds another class or policy, or numbers that the type asked for cannot hold.
    };

    BadCheckpoint(Reason reason, const std::string& message) : std::runtime_error(message), reason_(reason) {}

    [[nodiscard]] Reason reason() const noexcept { return reason_; }

private:
    Reason reason_;
};

namespace detail {

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse(BadCheckpoint::Reason reason, const char* message) {
    throw BadCheckpoint(reason, message);
}

/// Guards an invariant of what is being loaded.
inline void verify(bool holds) {
    if (!holds) refuse(BadCheckpoint::Reason::damaged, "the checkpoint is damaged");
}

inline void verify_fit(bool fits) {
    if (!fits) refuse(BadCheckpoint::Reason::mismatch, "the checkpoint has a number that its type here cannot hold");
}

} // namespace detail
} // namespace tinprov
