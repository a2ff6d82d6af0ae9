#pragma once

#include "base/errors.hpp"
#include "input/dataset.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace cli {

/// Too little memory, found while the state is still whole.
struct OutOfMemory : InputError {
    using InputError::InputError;
};

/// What the rows and the analyses leave of a run's memory.
class RunMemory {
public:
    /// One analysis's part, for as long as this object lives.
    class Claim {
    public:
        explicit Claim(RunMemory& memory) : memory_(&memory) {}
        Claim(const Claim&) = delete;
        Claim(Claim&&) = delete;
        Claim& operator=(const Claim&) = delete;
        Claim& operator=(Claim&&) = delete;
        ~Claim() { set(0); }

        [[nodiscard]] std::size_t bytes() const { return bytes_; }
        void set(std::size_t bytes) { memory_->claimed_ += bytes - std::exchange(bytes_, bytes); }

    private:
        RunMemory* memory_;
        std::size_t bytes_ = 0;
    };

    explicit RunMemory(const Dataset& data) : data_(&data) {}

    [[nodiscard]] std::size_t spare_bytes() const {
        return data_->spare_bytes() - std::min(data_->spare_bytes(), claimed_);
    }

private:
    const Dataset* data_;
    std::size_t claimed_ = 0;
};

} // namespace cli
