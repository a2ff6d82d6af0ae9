#pragma once

#include <tinprov/detail/history/step.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tinprov::detail {

/// A hash of each prefix of a log, by which a history tells whether a probe was made from the same steps.
class Digests {
public:
    /// Called with the whole log after each step.
    void extend(std::span<const Step> steps) {
        if (steps.size() % block == 0) [[unlikely]]
            sums_.push_back(with_steps_from(steps.size() - block, steps));
    }

    /// The hash of a prefix of the log.
    [[nodiscard]] std::uint64_t of(std::span<const Step> steps) const {
        return with_steps_from(steps.size() / block * block, steps);
    }

    [[nodiscard]] std::size_t bytes() const { return bytes_of(sums_); }
    [[nodiscard]] std::size_t growth() const { return growth_of(sums_, 1); }

private:
    static constexpr std::size_t block = 256;

    [[gnu::noinline]] [[nodiscard]] std::uint64_t with_steps_from(std::size_t first,
                                                                  std::span<const Step> steps) const {
        std::uint64_t sum = first == 0 ? 0 : sums_[(first / block) - 1];
        for (std::size_t i = first; i < steps.size(); ++i) {
            const std::uint64_t key = (i + 1) * 0x9E37'79B9'7F4A'7C15U;
            const std::uint64_t ends = (std::uint64_t{steps[i].flagged_source} << 32U) | steps[i].destination;
            sum += (ends + key) * ((std::rotl(std::bit_cast<std::uint64_t>(steps[i].value), 32) + key) | 1U);
        }
        return sum;
    }

    std::vector<std::uint64_t> sums_; // At the end of each block.
};

} // namespace tinprov::detail
