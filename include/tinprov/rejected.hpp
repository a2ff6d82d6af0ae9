#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace tinprov {

/// An interaction that a tracker refused. The tracker is as it was before that interaction, and stays usable.
class Rejected : public std::runtime_error {
public:
    enum class Reason : std::uint8_t {
        bad_quantity, ///< Negative, infinite or NaN; or a conversion's outputs are no multiple of its `unit`.
        out_of_order, ///< Earlier than the one before, at a time that is NaN, or an opening after an interaction.
        overflow,     ///< A sum would not fit the tracker's `Quantity`, or the time its `Time`.
        overdraft,    ///< A shortfall under `Options::strict`.
        vertex_limit, ///< An id is negative, or not below `Options::max_vertices`; or a mark's is 2^29 or more.
        memory_limit, ///< It could take the tracker past `Options::max_bytes`.
        count_limit,  ///< The tracker has numbered all the births or hops that it can.
        unbalanced,   ///< A transaction leaves something over and has no `fees`, or converts from or into nothing.
    };

    Rejected(Reason reason, std::uint64_t position)
        : std::runtime_error("interaction " + std::to_string(position) + " rejected: " + describe(reason)),
          reason_(reason), position_(position) {}

    [[nodiscard]] Reason reason() const noexcept { return reason_; }

    /// The number of interactions that the tracker had accepted before: the index in the stream, from 0.
    [[nodiscard]] std::uint64_t position() const noexcept { return position_; }

private:
    static const char* describe(Reason reason) {
        switch (reason) {
        case Reason::bad_quantity: return "its quantity is negative, infinite or not a number";
        case Reason::out_of_order: return "it is earlier than the last, at a time that is NaN, or an opening after one";
        case Reason::overflow: return "a sum would overflow the Quantity type, or its time the Time type";
        case Reason::overdraft: return "its source holds less than it sends, and Options::strict is set";
        case Reason::vertex_limit: return "an id is negative, or past Options::max_vertices or the limit on marks";
        case Reason::memory_limit: return "it could take the tracker past Options::max_bytes";
        case Reason::count_limit: return "the tracker cannot number more than 2^32 births or hops";
        case Reason::unbalanced: return "it leaves something over and names no fees, or converts from or into nothing";
        }
        return "no reason";
    }

    Reason reason_;
    std::uint64_t position_;
};

namespace detail {

/// Why an interaction is refused, or nothing if it is not. GCC passes a `std::optional` through memory, which would
/// slow every interaction.
class Verdict {
public:
    Verdict() = default;
    Verdict(Rejected::Reason reason) : code_(static_cast<int>(reason)) {}

    explicit operator bool() const { return code_ != none; }
    [[nodiscard]] Rejected::Reason operator*() const { return static_cast<Rejected::Reason>(code_); }

    [[nodiscard]] std::optional<Rejected::Reason> reason() const {
        return *this ? std::optional(**this) : std::nullopt;
    }

private:
    static constexpr int none = -1;

    int code_ = none;
};

[[noreturn, gnu::cold, gnu::noinline]] inline void reject(Rejected::Reason reason, std::uint64_t position) {
    throw Rejected(reason, position);
}

/// Guards a setting.
inline void expect(bool holds, const char* rule) {
    if (!holds) throw std::invalid_argument(rule);
}

} // namespace detail
} // namespace tinprov
