#pragma once

#include "base/errors.hpp"
#include "base/text.hpp"

#include <cstddef>
#include <string>

namespace cli {

/// The memory that a run may take, and how much of it lookup tables and lists have taken.
class Allowance {
public:
    Allowance() = default;
    Allowance(std::size_t limit, bool is_given) : limit_(limit), is_given_(is_given) {}

    /// "the 2 GiB of --max-memory".
    [[nodiscard]] std::string text() const {
        return "the " + bytes_text(limit_) + (is_given_ ? " of --max-memory" : " that the machine can spare");
    }

    [[nodiscard]] std::size_t limit() const { return limit_; }
    [[nodiscard]] std::size_t left() const { return limit_ - taken_; }

    /// Throws `OutOfRoom`.
    void take(std::size_t bytes) {
        if (bytes > left()) throw OutOfRoom();
        taken_ += bytes;
    }

    /// For an entry of a lookup table or a list. Its text counts twice, since a hash table holds it too.
    void take_entry(std::size_t text_bytes) { take((2 * text_bytes) + 256); }

private:
    std::size_t limit_ = ~std::size_t{0};
    bool is_given_ = false;
    std::size_t taken_ = 0;
};

} // namespace cli
