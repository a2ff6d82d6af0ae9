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

    /// With `most`, it is only a part of that.
    explicit RunMemory(const Dataset& data, std::size_t most = ~std::size_t{0}) : data_(&data), most_(most) {}

    [[nodiscard]] std::size_t spare_bytes() const {
        const std::size_t all = std::min(data_->spare_bytes(), most_);
        return all - std::min(all, claimed_);
    }

private:
    const Dataset* data_;
    std::size_t most_;
    std::size_t claimed_ = 0;
};

} // namespace cli
